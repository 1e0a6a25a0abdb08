"""A model's sunlight: from triangles to a value in every cell, face and facade."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .arrays import Bools, Floats, Ints, expand_ranges
from .envelope.envelope import Envelope
from .envelope.names import compass_names, facade_names
from .envelope.survey import survey_steps
from .geometry.cells import Cells
from .geometry.checks import check_triangle_count
from .geometry.facades import Facades
from .geometry.grid import check_grid_roughly
from .geometry.groups import highest, means, sums
from .geometry.kinds import Kind
from .geometry.model import Model
from .irradiance.engine import simulate_steps
from .irradiance.result import Result
from .notes import plain, subjects
from .rays.obstacles import Obstacles
from .settings import AnalysisSettings
from .steps import Steps, stage
from .weather.series import Weather

_LEAST_LISTED_M2 = 1
_ROOM_SKY_VIEW = 0.1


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
    note_faces: dict[str, Ints] = field(default_factory=dict)  # of the notes that are about some faces

    @cached_property
    def envelope(self) -> Envelope:
        if self.found_envelope:
            return self.found_envelope
        sky_view = highest(self.cells.facade, self.result.sky_view_factor, len(self.facades))
        return Envelope.plain(self.model, self.facades, self.ground_z, rooms=sky_view < _ROOM_SKY_VIEW)

    @property
    def weather(self) -> Weather:
        return self.result.weather

    @cached_property
    def obstacles(self) -> Obstacles:
        return Obstacles.of(self.model, self.envelope.triangle_shows)

    @property
    def engine_settings(self) -> AnalysisSettings:
        return self.settings.model_copy(update={"ground_z": self.ground_z})

    @cached_property
    def face_area_m2(self) -> Floats:
        """The area analysed on each face: none on context or a duplicate, so that sums count a surface once.

        A face that is partly covered has the area that shows, and one that is hidden has its own.
        """
        model, analysed = self.model, sums(self.cells.piece_face, self.cells.piece_area_m2, len(self.model.face_object))
        hidden = model.face_analysed & (self.envelope.face_kind == Kind.INTERIOR) & (analysed == 0)
        return np.where(hidden, model.face_area_m2, analysed)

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
    def face_lead(self) -> Ints:
        """The facade under which each face is listed; -1 for none."""
        return np.append(self.envelope.facade_lead, -1)[self.facades.face_facade]

    @cached_property
    def _cell_lead(self) -> Ints:
        return self.envelope.facade_lead[self.cells.facade]

    @cached_property
    def facade_area_m2(self) -> Floats:
        """What shows. The area of a smooth surface's facets goes to those that stand for them in lists."""
        return sums(self._cell_lead, self._shown_area_m2, len(self.facades))

    def facade_mean(self, cell_values: Floats) -> Floats:
        """Over `facade_area_m2`. A facet has the mean of the facade that stands for it."""
        return means(self._cell_lead, cell_values, self._shown_area_m2, len(self.facades))[self.envelope.facade_lead]

    def main_facades(self, most: int) -> Ints:
        """The largest sunlit walls and roofs, and glazing on their scale, largest first."""
        kind, area = self.envelope.facade_kind, self.facade_area_m2
        lit = (area > 0) & (self.facade_mean(_is_lit(self.result) * 1.0) > 0)
        largest = area[lit & self.facades.outside].max(initial=0)
        main = self.envelope.takes_panels & (area >= min(_LEAST_LISTED_M2, largest / 20))
        main |= (kind == Kind.OPENING) & (area >= largest / 10)
        choices = (main & lit, self.facades.outside & lit, ~self.facades.interior & lit)
        shown = np.flatnonzero(next((each for each in choices if each.any()), choices[-1]))
        return shown.take(np.argsort(-np.round(area[shown], 3), kind="stable")[:most])

    @cached_property
    def facade_spellings(self) -> list[tuple[str, int]]:
        """All names by which a facade may be asked for, its own first."""
        lead = self.envelope.facade_lead.tolist()
        return [*zip(self.facade_names, lead, strict=True), *zip(compass_names(self.facades), lead, strict=True)]

    def facade_hourly_w_m2(self, facades: Ints) -> Floats:
        """(facades, rows of weather), each the mean by area."""
        wanted = self.envelope.facade_lead[facades]
        return self._hourly_w_m2(wanted, self._cell_lead, np.arange(len(self.cells)), self._shown_area_m2)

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
    survey = yield from stage(survey_steps(model, settings), 0, 0.2)
    facades, cells, envelope = survey.facades, survey.cells, survey.envelope
    ground_z, obstacles = envelope.terrain.level_m, Obstacles.of(model, envelope.triangle_shows)
    grounded = settings.model_copy(update={"ground_z": ground_z})
    earlier = before.result if before else None
    tracing = simulate_steps(cells.points, cells.normals, obstacles, weather, grounded, coarse, earlier)
    result = yield from stage(tracing, 0.2, 1)
    names = facade_names(facades, envelope, sums(cells.facade, cells.area_m2, len(facades)))
    notes = [*model.notes, *survey.notes, *weather.notes]
    return Study(model, settings, ground_z, facades, cells, result, names, plain(notes), envelope, subjects(notes))
