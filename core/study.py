"""A model's sunlight: from triangles to a value in every cell, face and facade."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Bools, Floats, Ints, expand_ranges
from .envelope.envelope import Envelope
from .envelope.facades import facades_steps
from .geometry.cells import Cells, cells_steps
from .geometry.checks import check_triangle_count, covered_notes, geometry_notes
from .geometry.facades import Facades
from .geometry.grid import check_grid_roughly, choose_grid
from .geometry.groups import means, sums
from .geometry.model import Model
from .geometry.names import facade_names
from .irradiance.engine import simulate_steps
from .irradiance.result import Result
from .rays.obstacles import Obstacles
from .settings import AnalysisSettings
from .steps import Steps, stage
from .weather.series import Weather


@dataclass(frozen=True, eq=False)
class Study:
    model: Model
    settings: AnalysisSettings  # as given
    ground_z: float
    facades: Facades
    cells: Cells
    result: Result  # a sensor for each cell
    facade_names: tuple[str, ...]
    notes: list[str]
    found_envelope: Envelope | None = None  # format 1 has none

    @cached_property
    def envelope(self) -> Envelope:
        return self.found_envelope or Envelope.plain(self.model, self.facades, self.ground_z)

    @property
    def weather(self) -> Weather:
        return self.result.weather

    @cached_property
    def obstacles(self) -> Obstacles:
        return Obstacles.of(self.model)

    @property
    def engine_settings(self) -> AnalysisSettings:
        return self.settings.model_copy(update={"ground_z": self.ground_z})

    @cached_property
    def face_area_m2(self) -> Floats:
        """The area analysed on each face: none on context or a duplicate, so that sums count a surface once."""
        return sums(self.cells.piece_face, self.cells.piece_area_m2, len(self.model.face_object))

    @cached_property
    def face_normal(self) -> Floats:
        """Towards the side that was analysed."""
        return np.where(self.facades.face_flipped[:, None], -self.model.face_normal, self.model.face_normal)

    @cached_property
    def _face_shares(self) -> tuple[Ints, Ints, Floats]:
        cells = self.cells
        return (
            np.concatenate([cells.piece_face, cells.covered_face]),
            np.concatenate([cells.piece_cell, cells.covered_cell]),
            np.concatenate([cells.piece_area_m2, cells.covered_area_m2]),
        )

    def face_mean(self, cell_values: Floats) -> Floats:
        """By area, for each of the model's faces; 0 for context and for faces with no area."""
        face, cell, area = self._face_shares
        return means(face, cell_values[cell], area, len(self.model.face_object))

    @cached_property
    def _shown_area_m2(self) -> Floats:
        """By cell; none for the covered part of a facade that shows elsewhere."""
        cells, lit = self.cells, _is_lit(self.result)
        all_dark = sums(cells.facade, lit * 1.0, len(self.facades)) == 0
        return np.where(lit | all_dark[cells.facade], cells.area_m2, 0.0)

    @cached_property
    def facade_area_m2(self) -> Floats:
        """Without what runs on indoors or behind a neighbour."""
        return sums(self.cells.facade, self._shown_area_m2, len(self.facades))

    def facade_mean(self, cell_values: Floats) -> Floats:
        """Over `facade_area_m2`."""
        return means(self.cells.facade, cell_values, self._shown_area_m2, len(self.facades))

    def main_facades(self, most: int) -> Ints:
        """The largest walls and roofs that are outdoors, largest first."""
        facades = self.facades
        shown = np.flatnonzero(facades.outside & (facades.tilt_deg < 135))
        if not len(shown):
            shown = np.flatnonzero(~facades.interior)
        return shown.take(np.argsort(-np.round(self.facade_area_m2[shown], 3), kind="stable")[:most])

    def facade_hourly_w_m2(self, facades: Ints) -> Floats:
        """(facades, rows of weather), each the mean by area."""
        return self._hourly_w_m2(facades, self.cells.facade, np.arange(len(self.cells)), self._shown_area_m2)

    def face_hourly_w_m2(self, faces: Ints) -> Floats:
        """(faces, rows of weather), each the mean by area."""
        return self._hourly_w_m2(faces, *self._face_shares)

    def _hourly_w_m2(self, wanted: Ints, owner: Ints, cell: Ints, area: Floats) -> Floats:
        order = np.flatnonzero(np.isin(owner, wanted))
        order = order[np.argsort(owner[order], kind="stable")]
        first, last = (np.searchsorted(owner[order], wanted, side) for side in ("left", "right"))
        group, member = expand_ranges(first, last - first)
        return self.result.mean_hourly_w_m2(cell[order[member]], group, area[order[member]], len(wanted))


def _is_lit(result: Result) -> Bools:
    return result.total_kwh_m2 > 1e-3 * result.weather.ghi_kwh_m2


def analyse_steps(
    model: Model, weather: Weather, settings: AnalysisSettings, before: Study | None = None, coarse: bool = False
) -> Steps[Study]:
    """`before` lends what an edit has not reached. A `coarse` study is a quick first look, and no result to keep."""
    check_triangle_count(len(model.triangles))
    check_grid_roughly(model, settings.grid_m)
    yield 0.0
    ground_z = settings.ground_z if settings.ground_z is not None else model.ground_z
    if ground_z is None:
        ground_z = float(model.vertices[:, 2][model.triangles].min(initial=np.inf))
    facades = yield from stage(facades_steps(model, settings.north_deg, ground_z), 0, 0.15)
    cells = yield from stage(cells_steps(model, facades, choose_grid(facades, settings.grid_m)), 0.15, 0.2)
    notes = [*model.notes, *geometry_notes(model, facades, cells, ground_z)]
    yield 0.2
    grounded = settings.model_copy(update={"ground_z": ground_z})
    earlier = before.result if before else None
    tracing = simulate_steps(cells.points, cells.normals, Obstacles.of(model), weather, grounded, coarse, earlier)
    result = yield from stage(tracing, 0.2, 1)
    notes += [*covered_notes(facades, cells, ~_is_lit(result)), *weather.notes]
    return Study(model, settings, ground_z, facades, cells, result, facade_names(facades), notes)
