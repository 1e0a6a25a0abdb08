"""Settings of a sunlight analysis, filled alike by the sidebar and the command line."""

from typing import Literal

from pydantic import Field

from .validated import Validated

SkyModel = Literal["perez", "isotropic"]
QualityName = Literal["standard", "full"]


class Horizon(Validated):
    """Far terrain: its altitude at azimuths clockwise from true north, joined by straight lines."""

    azimuth_deg: tuple[float, ...]
    altitude_deg: tuple[float, ...]
    from_equator: bool = False  # its file counts from the equator's side, and it stands as for a northern site

    def at(self, latitude: float) -> "Horizon":
        """As it stands round a site. In the south, such a file is mirrored: east and west keep their signs."""
        points = zip(self.azimuth_deg, self.altitude_deg, strict=True)
        is_mirrored = self.from_equator and latitude < 0
        azimuth, altitude = zip(*sorted(((180 - a) % 360 if is_mirrored else a, h) for a, h in points), strict=True)
        return Horizon(azimuth_deg=azimuth, altitude_deg=altitude)


class AnalysisSettings(Validated):
    north_deg: float = Field(default=0.0, title="North")
    grid_m: float | None = Field(default=None, ge=0.01, le=1000, title="Grid size")  # None adapts to the model
    albedo: float = Field(default=0.2, ge=0, le=1, title="Ground albedo")
    reflectance: float = Field(default=0.2, ge=0, le=1, title="Surface reflectance")
    ground_z: float | None = Field(default=None, title="Ground level")  # None is found from the model
    sky: SkyModel = "perez"
    horizon: Horizon | None = None
    # Months 1 to 12 with bare trees. None is November to March, or May to September south of the equator.
    leaf_off_months: tuple[int, ...] | None = None
    quality: QualityName = Field(default="standard", title="Quality")
