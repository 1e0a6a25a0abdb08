"""One run of the engine, which takes from the run before it whatever an edit has not reached."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Floats, Ints
from ..rays.clusters import Clusters, Sensors, sensors_steps
from ..rays.fan import Masks, any_set, as_masks, bit_counts
from ..rays.kernel import pick
from ..rays.landings import surfaces_of
from ..rays.obstacles import Obstacles
from ..rays.placing import Frame, placed_steps
from ..rays.workers import in_parallel, slices
from ..settings import AnalysisSettings
from ..steps import Steps, stage
from ..weather.series import Weather
from .changes import changed_steps, same_sensors
from .indirect import reflected_steps
from .plan import SKY, Plan, plan_steps
from .quality import BRIGHTNESS_BOUNDS, Quality
from .reflection import Transport
from .result import Result
from .shadows import Bytes, bits_steps, facing_steps
from .sky import DIFFUSE_SOURCES
from .sky_view import sky_factors_steps
from .sun_view import SunView

# What changes also throws shade round it, and shows below the horizon. This much of its size counts, seen or not.
UNSEEN_CHANGE = 0.15
MOST_STALE = 0.1  # when edits have changed more of its view than this, a sensor's reflected light is traced again


@dataclass(frozen=True, eq=False)
class _Memory:
    """What a result was made from. It is not stored, so a result read from a file lends nothing."""

    plan: Plan
    settings: AnalysisSettings
    ground_z: float
    points: Floats
    normals: Floats
    obstacles: Obstacles
    stale: Floats  # the share of each sensor's view that all edits have changed since its reflected light was found


_MEMORIES: WeakKeyDictionary[Result, _Memory] = WeakKeyDictionary()


def run_steps(
    points: Floats,
    normals: Floats,
    obstacles: Obstacles,
    weather: Weather,
    settings: AnalysisSettings,
    quality: Quality,
    before: Result | None,
) -> Steps[Result]:
    frame, count = Frame.of_model(points, obstacles, settings), len(points)
    scene, *placed = yield from stage(placed_steps(points, normals, obstacles, settings, frame), 0, 0.02)
    sensors = yield from stage(sensors_steps(*placed), 0.02, 0.03)
    plan = yield from stage(plan_steps(weather, settings, len(scene.translucent) > 0, quality), 0.03, 0.05)
    asked = yield from stage(facing_steps(plan, sensors.normals), 0.05, 0.06)
    transport = Transport(scene, surfaces_of(scene), plan, settings.horizon)
    memory = _Memory(plan, settings, frame.ground_z, points, normals, obstacles, np.full(count, np.inf, np.float32))
    result = _blank(weather, plan, transport, sensors)
    bits, lent = result.sun_view.bits, before is not None and _may_lend(before, result, memory)
    if before is not None and lent:
        yield from stage(_carried_steps(before, result, memory, frame, sensors, asked), 0.06, 0.1)

    found = yield from stage(bits_steps(scene, plan, sensors, asked), 0.1, 0.5)
    which = np.arange(count)
    if lent:
        found |= bits & ~asked.view(np.uint8).reshape(count, 1, plan.octets)
        flipped = _masks(np.bitwise_or.reduce(found ^ bits, axis=1))
        memory.stale[:] += bit_counts(flipped & as_masks(plan.kind[None] == SKY)).sum(1) / np.sum(plan.kind == SKY)
        which = np.flatnonzero(any_set(flipped).any(1) | (memory.stale > MOST_STALE))
    bits[:] = found
    del found, asked
    yield 0.5
    viewing = sky_factors_steps(plan, settings.horizon, result.sun_view, result.normals, which)
    result.sky_factors[which], outlook = yield from stage(viewing, 0.5, 0.52)
    yield from stage(_add_up_steps(result, which), 0.52, 0.55)

    due = memory.stale[which] > MOST_STALE
    which = which[due]
    if len(which) and (transport.bounces() or scene.albedo):
        direct = result.parts_kwh_m2[:2, which].sum(0)
        brightness = np.digitize(direct, np.multiply(BRIGHTNESS_BOUNDS, weather.ghi_kwh_m2))
        into = [result.reflected_factors, result.reflected_sun_factors]
        yield from stage(
            reflected_steps(transport, sensors, which, outlook[due].T.copy(), brightness, into), 0.55, 0.98
        )
        weight = np.full(len(plan.row_season), weather.step_hours / 1000)
        for part in slices(len(which), 100_000):
            result.parts_kwh_m2[2, which[part]] = np.maximum(result.weighted_reflected(weight, which[part]), 0)
            yield 1.0
    memory.stale[which] = 0
    _MEMORIES[result] = memory
    return result


def _blank(weather: Weather, plan: Plan, transport: Transport, sensors: Sensors) -> Result:
    count, planes = len(sensors), 8 if len(transport.scene.translucent) else 1
    view = SunView(
        plan.row_direction, np.zeros((count, planes, plan.octets), np.uint8), plan.directions, plan.part_direction
    )
    broad_sun_w_m2 = plan.broad_suns.w_m2 if transport.bounces() else plan.broad_suns.w_m2[:0]
    sky, reflected = (np.zeros((count, DIFFUSE_SOURCES * plan.seasons), np.float32) for _ in range(2))
    factors = sky, reflected, np.zeros((count, len(broad_sun_w_m2)), np.float16)
    normals = np.ascontiguousarray(sensors.normals.T)
    return Result(weather, plan.sky, normals, view, plan.row_season, *factors, broad_sun_w_m2, np.zeros((3, count)))


def _may_lend(before: Result, result: Result, memory: _Memory) -> bool:
    old = _MEMORIES.get(before)
    if old is None or (old.settings, old.ground_z, old.plan.quality) != (
        memory.settings,
        memory.ground_z,
        memory.plan.quality,
    ):
        return False
    pairs = [
        (old.plan.directions, memory.plan.directions),
        (before.broad_sun_w_m2, result.broad_sun_w_m2),
        (before.season, result.season),
        *((getattr(before.sky, name), getattr(result.sky, name)) for name in ("sun", "beam", "circumsolar", "diffuse")),
    ]
    return bool(memory.plan.quality.fan_steps) and all(np.array_equal(*pair) for pair in pairs)


def _carried_steps(
    before: Result, result: Result, memory: _Memory, frame: Frame, sensors: Sensors, asked: Masks
) -> Steps[None]:
    """Copies the sensors that stayed into `result`, and asks of them only the directions that the edit can reach."""
    last = _MEMORIES[before]
    old = same_sensors(memory.points, memory.normals, last.points, last.normals)
    kept = np.flatnonzero(old >= 0)
    old = old[kept]
    yield 0.2
    for name in ("sky_factors", "reflected_factors", "reflected_sun_factors"):
        getattr(result, name)[kept] = pick(getattr(before, name), old, axis=0)
    result.parts_kwh_m2[:, kept] = before.parts_kwh_m2[:, old]
    bits = result.sun_view.bits[kept] = pick(before.sun_view.bits, old, axis=0)
    came, went = yield from stage(changed_steps(memory.obstacles, last.obstacles, frame), 0.3, 0.6)
    memory.stale[kept] = (
        last.stale[old] + UNSEEN_CHANGE * (came.view_share(sensors.points) + went.view_share(sensors.points))[kept]
    )
    clusters = Clusters.of(sensors.points, sensors.normals, sensors.members)
    view = memory.plan.fan, clusters, sensors.members, len(sensors)
    # What came can only darken, and what went can only brighten.
    reached = (yield from stage(came.towards_steps(*view), 0.6, 0.8))[kept] & _masks(np.bitwise_or.reduce(bits, axis=1))
    reached |= (yield from stage(went.towards_steps(*view), 0.8, 1))[kept] & ~_masks(
        np.bitwise_and.reduce(bits, axis=1)
    )
    asked[kept] &= reached


def _masks(octets: Bytes) -> Masks:
    return octets.view(np.uint64).reshape(len(octets), octets.shape[1] // 32, 4)


def _add_up_steps(result: Result, which: Ints) -> Steps[None]:
    weight = np.full(len(result.season), result.weather.step_hours / 1000)

    def add_up(part: slice) -> None:
        result.parts_kwh_m2[:, which[part]] = result.weighted_parts(weight, which[part])

    yield from in_parallel(add_up, slices(len(which), 12_000 // result.sun_view.bits.shape[1]))
