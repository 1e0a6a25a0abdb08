"""The modelled building, turned through a full circle among neighbours that stay where they are."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..errors import InputError
from ..geometry.frames import turn
from ..irradiance.engine import simulate_steps
from ..rays.obstacles import Obstacles
from ..steps import Steps, stage
from ..study import Study
from .advice import AZIMUTHS_DEG
from .building import building_objects
from .seasons import OrientationSettings, season_notes, useful_sun_weights

PV_EFFICIENCY = 0.16  # modules of 20 % at a performance ratio of 0.8
_MOST_SENSORS = 1200
_BURIED_SHARE = 0.01  # of the outside surface: with more inside a neighbour, the building does not fit
_WORTH_TURNING = 0.005  # of all the sun received: a smaller gain is within the calculation's error


@dataclass(frozen=True, eq=False)
class Turn:
    """Sunlight on the analysed outside surfaces at each angle, clockwise seen from above; 0 is as modelled."""

    settings: OrientationSettings
    angles_deg: Floats
    winter_gain_kwh: Floats  # received in cold times
    summer_load_kwh: Floats  # received in hot times
    pv_potential_kwh: Floats  # from the sunnier half of the surface that may take panels, at PV_EFFICIENCY
    clashes: Bools  # the building runs into a neighbour
    pivot: Floats  # (3,) a point on the vertical axis it turns about
    object_names: tuple[str, ...]  # what turns: the analysed objects, and windows or balconies attached to them
    notes: list[str]

    @property
    def useful_kwh(self) -> Floats:
        return self.winter_gain_kwh - self.summer_load_kwh

    @property
    def best_step(self) -> int:
        """The most useful sun without a clash. Of equals, the least turn; for a slight gain, no turn."""
        score = np.where(self.clashes, -np.inf, self.useful_kwh)
        slight = _WORTH_TURNING * (self.winter_gain_kwh[0] + self.summer_load_kwh[0])
        if score.max() - score[0] <= slight:
            return 0
        equals = np.flatnonzero(score >= score.max() - slight / 2)
        return int(equals[np.argmin(np.minimum(self.angles_deg, 360 - self.angles_deg)[equals])])

    @property
    def best_deg(self) -> float:
        return float(self.angles_deg[self.best_step])

    @property
    def best_label(self) -> str:
        """'30° anticlockwise', or 'as modelled'."""
        angle = self.best_deg
        if not angle:
            return "as modelled"
        return f"{angle:g}° clockwise" if angle <= 180 else f"{360 - angle:g}° anticlockwise"


def turn_steps(study: Study, settings: OrientationSettings) -> Steps[Turn]:
    """Turn the building in steps of 15 degrees, and trace a sample of its cells each time."""
    model, cells = study.model, study.cells
    objects = building_objects(study)
    pivot = model.pivot(objects)
    sample, area_m2 = _sample(study)
    cold = useful_sun_weights(study.weather, settings) > 0
    free = np.bincount(cells.piece_cell, cells.piece_area_m2 * ~model.face_no_panels[cells.piece_face], len(cells))
    panel_m2 = area_m2 * free[sample] / cells.area_m2[sample]
    lit = study.result.sky_view_factor[sample] > 0.1

    rows = []
    for step, angle in enumerate(AZIMUTHS_DEG):
        points, normals = pivot + turn(cells.points[sample] - pivot, angle), turn(cells.normals[sample], angle)
        obstacles = Obstacles.of(model.turned(angle, objects), study.envelope.triangle_shows)
        tracing = simulate_steps(points, normals, obstacles, study.weather, study.engine_settings, draft=True)
        result = yield from stage(tracing, step / len(AZIMUTHS_DEG), (step + 1) / len(AZIMUTHS_DEG))
        gain, load = (result.irradiation_kwh_m2(times, settings.direct_only) @ area_m2 for times in (cold, ~cold))
        buried_m2 = area_m2[lit & (result.sky_view_factor == 0)].sum()
        rows.append((gain, load, pv_potential_kwh(result.total_kwh_m2, panel_m2), buried_m2 / area_m2.sum()))

    gain, load, potential, buried = np.array(rows).T
    clashes = buried > _BURIED_SHARE
    notes = season_notes(study.weather, settings)
    if clashes.any():
        notes.append(
            f"At {clashes.sum()} of the {len(clashes)} angles the turned building runs into its neighbours or the "
            "modelled ground. Those angles are never advised."
        )
    names = tuple(model.object_names[each] for each in objects)
    return Turn(settings, AZIMUTHS_DEG.copy(), gain, load, potential, clashes, pivot, names, notes)


def pv_potential_kwh(irradiation_kwh_m2: Floats, area_m2: Floats) -> float:
    order = np.argsort(-irradiation_kwh_m2)
    covered_m2 = np.diff(np.minimum(np.cumsum(area_m2[order]), area_m2.sum() / 2), prepend=0)
    return float(PV_EFFICIENCY * irradiation_kwh_m2[order] @ covered_m2)


def _sample(study: Study) -> tuple[Ints, Floats]:
    """Outside cells and the area each stands for, drawn evenly over the ways they face and how much sky they see."""
    cells = study.cells
    outside = np.flatnonzero(study.facades.outside[cells.facade])
    if not len(outside):
        raise InputError("The analysis has no outside walls or roofs to turn. Select the building and analyse again.")
    if len(outside) <= _MOST_SENSORS:
        return outside, cells.area_m2[outside]
    facing = np.rint(cells.normals[outside] * 2).T
    ordered = outside[np.lexsort((study.result.sky_view_factor[outside], *facing))]
    reach_m2 = np.cumsum(cells.area_m2[ordered])
    share_m2 = reach_m2[-1] / _MOST_SENSORS
    drawn = ordered[np.searchsorted(reach_m2, (np.arange(_MOST_SENSORS) + 0.5) * share_m2)]
    sample, times = np.unique(drawn, return_counts=True)
    return sample, times * share_m2
