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


class AnalysisSettings(Validated):
    north_deg: float = Field(default=0.0, title="North")
    grid_m: float | None = Field(default=None, ge=0.01, le=1000, title="Grid size")  # None adapts to the model
    albedo: float = Field(default=0.2, ge=0, le=1, title="Ground albedo")
    reflectance: float = Field(default=0.2, ge=0, le=1, title="Surface reflectance")
    ground_z: float | None = Field(default=None, title="Ground level")  # None is the model's lowest point
    sky: SkyModel = "perez"
    horizon: Horizon | None = None
    # Months 1 to 12 with bare trees. None is November to March, or May to September south of the equator.
    leaf_off_months: tuple[int, ...] | None = None
    quality: QualityName = Field(default="standard", title="Quality")
