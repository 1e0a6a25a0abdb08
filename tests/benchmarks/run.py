"""Sunclad beside Ladybug and Radiance: time, memory and error. Run it on an idle machine; see docs/validation.md."""

import argparse
import sys
import time
from functools import partial
from importlib.util import find_spec
from itertools import product
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import districts
import numpy as np
import pvlib
import references
import shapes
from conftest import DATA
from sunclad.core import read_weather, simulate
from sunclad.core.envelope.survey import survey_steps
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps
from timing import command_seconds, measured, timed

DENVER = DATA / "weather" / "denver_tmy3.epw"
WEATHER = DENVER if DENVER.exists() else Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
REFLECTIONS = {"albedo": 0.2, "reflectance": 0.3}
NONE = {"albedo": 0, "reflectance": 0}
PLOTS = 7
GRIDS_M = {"canyon": 1, "district": 1, "downtown": 4, "engel_house": 0.5}


class Absent(Exception):
    """Why a case is skipped."""


def find(name):
    if not (DATA / name).exists():
        raise Absent(f"reference file {name} is absent: set SUNCLAD_TEST_DATA to its folder")
    return DATA / name


def analysis(polygons, grid_m, light, context=()):
    settings = AnalysisSettings(grid_m=grid_m, ground_z=0, **light)
    return partial(analyse_steps, shapes.model_of(polygons, context), read_weather(WEATHER), settings)


def sunclad(*scene):
    """From faces to a value in every cell, facades and grid included."""
    steps = analysis(*scene)

    def work():
        study = finish(steps())
        return study.result.total_kwh_m2, study.cells.points, study.cells.normals

    return work


def cost_text(seconds, cpu=None, memory=None):
    return f"{seconds:6.1f} s" + ("" if cpu is None else f" ({cpu:5.1f} s of CPU) {memory:6.0f} MB")


def error_text(values, expected):
    return "nRMSE {:.1f} %, bias {:+.1f} %, p95 {:.1f} %".format(*references.errors_percent(values, expected))


def stored(name, _):
    result, case = references.radiance_case(find, name)
    sun = references.errors_percent(result.sun_kwh_m2, case["sun"])[0]
    lit = references.errors_percent(result.sun_kwh_m2 + result.sky_kwh_m2, case["sun"] + case["sky"])[0]
    print(f"  {error_text(result.total_kwh_m2, case['total'])}; sun {sun:.2f} %; sun + sky {lit:.1f} %")
    # So few sensors get the full quality. Among a model's cells they are treated as those are.
    settings = AnalysisSettings(grid_m=GRIDS_M[name], ground_z=0)
    cells = finish(survey_steps(shapes.model_of(case["triangles"]), settings)).cells
    sensors = np.vstack([case["points"], cells.points]), np.vstack([case["normals"], cells.normals])
    total = simulate(*sensors, case["triangles"], result.weather, **REFLECTIONS).total_kwh_m2[: len(case["total"])]
    print(f"  among {len(cells):,} cells: {error_text(total, case['total'])}")


def side_by_side(polygons, grid_m, options, race=True, command=False):
    triangles = districts.triangles(polygons)
    (total, points, normals), *cost = measured(sunclad, polygons, grid_m, REFLECTIONS)
    print(f"  {len(total):,} cells at {grid_m} m, {len(triangles):,} triangles")
    has_peers = find_spec("pyradiance") and find_spec("ladybug_radiance")
    if has_peers:
        import peers

        year = peers.read_year(WEATHER)
    elif options.checked or options.ladybug:
        print('  Radiance and Ladybug skipped: they come with pip install ".[benchmark]"')
    rows, light = [("Sunclad", cost, total, 3)], None  # a row ends with how many of sun, sky and reflected it has
    if race:
        (black, *_), *cost = measured(sunclad, polygons, grid_m, NONE)
        rows.append(("Sunclad, no reflections", cost, black, 2))
    if command and find_spec("bpy"):
        for name, surfaces in (("sunclad analyse", REFLECTIONS), ("  with no reflections", NONE)):
            rows.append((name, [command_seconds(polygons, grid_m, surfaces, WEATHER)], None, 0))
    if raced := race and has_peers and options.ladybug:
        theirs, *cost = measured(
            lambda: partial(peers.ladybug, points, normals, triangles, year, REFLECTIONS["albedo"])
        )
        rows.append(("Ladybug, 577 patches", cost, theirs, 3))
    if has_peers and options.checked:
        some = np.random.default_rng(0).choice(len(total), min(options.checked, len(total)), replace=False)
        light = peers.radiance(points[some], normals[some], triangles, year, **REFLECTIONS)
    for name, cost, values, parts in rows:
        speed = f"{rows[-1][1][0] / cost[0]:5.1f} x" if raced else ""
        error = error_text(values[some], sum(light[:parts])) if light and parts else ""
        print(f"  {name:24} {cost_text(*cost):37} {speed}   {error}".rstrip(), flush=True)


def sample_model(name, options, race=True):
    side_by_side(np.load(find(f"radiance/{name}.npz"))["triangles"], GRIDS_M[name], options, race)


def at_scale(polygons, context=()):
    (total, *_), *cost = measured(sunclad, polygons, 1, REFLECTIONS, context)
    print(f"  {len(total):,} cells, {len(districts.triangles(polygons)) + len(context):,} triangles {cost_text(*cost)}")
    return cost[0]


def ten_districts(options):
    polygons, side_m = districts.district(options.plots), options.plots * districts.PLOT_M
    copies = [face + side_m * np.array(place) for place in product(range(5), range(2), [0]) for face in polygons]
    one, ten = at_scale(polygons), at_scale(copies)
    print(f"  {ten / one:.1f} times the time")


def against_full(polygons, grid_m, context=()):
    standard, full = (
        finish(analysis(polygons, grid_m, {**REFLECTIONS, "quality": name}, context)()).result.total_kwh_m2
        for name in ("standard", "full")
    )
    worst = abs(standard - full).max()
    print(f"  {len(full):,} cells at {grid_m} m: {error_text(standard, full)}, worst {worst:.0f} kWh/m2")


def cluttered_wall(_):
    wall, things = districts.cluttered_wall()
    for grid_m in (0.4, 0.2):
        against_full(wall, grid_m, things)


def moved_building(options):
    """Buildings along the district's diagonal, each moved by 5 m."""
    steps = analysis(districts.district(options.plots), 1, REFLECTIONS)
    before = finish(steps())
    for plot in sorted({0, options.plots // 4, options.plots // 2}):
        moved = districts.district(options.plots, moved=(plot, plot, 0))
        steps = partial(analyse_steps, shapes.model_of(moved), before.weather, before.settings)
        (fresh, full_s, longest_s), (updated, update_s, _) = timed(steps()), timed(steps(before))
        error = error_text(updated.result.total_kwh_m2, fresh.result.total_kwh_m2)
        share = f"{update_s:.1f} s of {full_s:.1f} s, {update_s / full_s:.0%}"
        print(f"  plot {plot}: {share}; {error}; longest step {longest_s:.2f} s")
    again = finish(steps())
    print("  two runs are identical:", np.array_equal(again.result.parts_kwh_m2, fresh.result.parts_kwh_m2))


def first_colours(_):
    """The demo's coarse and fine analysis, without reading the scene or painting it."""
    if not find_spec("bpy"):
        raise Absent("bpy is not installed")

    def work():
        import bpy
        from sunclad.addon import demo, registration
        from sunclad.addon.reading.scene import read_model_steps

        registration.register()
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        model = finish(read_model_steps(bpy.context, demo.build(bpy.context.scene)))
        steps = partial(analyse_steps, model, read_weather(WEATHER), AnalysisSettings())
        return [(name, *timed(steps(coarse=name == "coarse"))[1:]) for name in ("fine", "coarse")]

    for name, seconds, longest_s in measured(lambda: work)[0]:
        print(f"  {name:7} {seconds:.2f} s, longest step {longest_s:.2f} s")


def new_period(options):
    polygons, weather = districts.district(options.plots), read_weather(WEATHER)
    result = simulate(*districts.sensors(polygons, 1), districts.triangles(polygons), weather)
    print(f"  {len(result.normals):,} sensors")
    for title, work in (
        ("The year", lambda: result.irradiation_kwh_m2(weather.month > 0)),
        ("A month", lambda: result.irradiation_kwh_m2(weather.month == 7)),
        ("An hour", lambda: result.irradiance_w_m2(4020)),
    ):
        start = time.perf_counter()
        work()
        print(f"  {title:10} {time.perf_counter() - start:.3f} s")


# Each case is called with the command line's options.
GROUPS = {
    "accuracy": {
        **{f"stored_{name}": partial(stored, name) for name in references.RADIANCE_CASES},
        "cluttered_wall": cluttered_wall,
        "ashrae_140": lambda _: print("kWh/m2", references.ashrae_140(find).round(0), sep="\n"),
        "holzkirchen": lambda _: print("%", references.holzkirchen(find).round(1), sep="\n"),
    },
    "speed": {
        "district": lambda options: side_by_side(districts.district(options.plots), 1, options, command=True),
        "downtown": partial(sample_model, "downtown"),
        "engel_house": partial(sample_model, "engel_house", race=False),
        "canyon": partial(sample_model, "canyon", race=False),
    },
    "scale": {
        "ten_districts": ten_districts,
        "large_district": lambda options: at_scale(districts.district(round(options.plots * 10**0.5))),
        "city": lambda options: at_scale(districts.tower(), districts.city(options.plots)),
        "leaves": lambda options: at_scale(districts.tower(), districts.wood(2000 * options.plots**2 // PLOTS**2)),
    },
    "reuse": {"new_period": new_period, "moved_building": moved_building, "first_colours": first_colours},
}
CASES = {name: case for group in GROUPS.values() for name, case in group.items()}


def run_case(name, options):
    try:
        CASES[name](options)
    except Absent as reason:
        print(f"  skipped: {reason}")
    sys.stdout.flush()


def main():
    listing = "\n".join(f"  {group:10} {' '.join(cases)}" for group, cases in GROUPS.items())
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=f"groups and cases:\n{listing}", formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="cases or groups to run (default: all)")
    parser.add_argument("--only", action="append", default=[], help=argparse.SUPPRESS)
    parser.add_argument(
        "--plots", type=int, default=PLOTS, help="buildings along a district's side; sizes all made scenes"
    )
    parser.add_argument("--checked", type=int, default=300, help="cells checked by Radiance; 0 runs Sunclad alone")
    parser.add_argument("--ladybug", action="store_true", help="race Ladybug even with --checked 0")
    options = parser.parse_args()
    options.ladybug |= options.checked > 0
    chosen = [case for name in options.names + options.only or GROUPS for case in GROUPS.get(name, [name])]
    if unknown := [name for name in chosen if name not in CASES]:
        parser.error(f"there is no case {', '.join(unknown)}. Choose from:\n{listing}")
    if options.plots < 1 or options.checked < 0:
        parser.error("--plots must be 1 or more, and --checked 0 or more")
    print("Weather of the timed cases:", "Denver" if WEATHER == DENVER else "Greensboro, as Denver's file is absent")
    for name in dict.fromkeys(chosen):
        print(f"\n{name}", flush=True)
        # In a process of its own, or later cases would reuse its memory and seem to need none.
        measured(partial, run_case, name, options)


if __name__ == "__main__":
    main()
