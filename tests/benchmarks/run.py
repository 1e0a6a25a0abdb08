"""Sunclad beside Ladybug and Radiance: time, memory and error. Run it on an idle machine; see docs/validation.md."""

import argparse
import multiprocessing
import resource
import sys
import time
from functools import partial
from importlib.util import find_spec
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import districts
import numpy as np
import pvlib
import references
import shapes
from conftest import DATA
from sunclad.core import read_weather, simulate
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps

DENVER = DATA / "weather" / "denver_tmy3.epw"
WEATHER = DENVER if DENVER.exists() else Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
REFLECTIONS = {"albedo": 0.2, "reflectance": 0.3}
NONE = {"albedo": 0, "reflectance": 0}
PLOTS = 7


class Absent(Exception):
    """Why a case is skipped."""


def find(name):
    if not (DATA / name).exists():
        raise Absent(f"reference file {name} is absent: set SUNCLAD_TEST_DATA to its folder")
    return DATA / name


def sunclad(polygons, grid_m, light, context=()):
    """From faces to a value in every cell, facades and grid included."""
    model = shapes.model_of(polygons, context)
    weather, settings = read_weather(WEATHER), AnalysisSettings(grid_m=grid_m, ground_z=0, **light)

    def work():
        study = finish(analyse_steps(model, weather, settings))
        return study.result.total_kwh_m2, study.cells.points, study.cells.normals

    return work


def cpu_seconds():
    return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))


def measured(prepare, *arguments):
    """(answer, seconds, CPU seconds, added MB) of the work that `prepare` returns, in a process of its own."""

    def child(pipe):
        work = prepare(*arguments)
        resident = int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()
        Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
        start, cpu = time.perf_counter(), cpu_seconds()
        answer = work()
        seconds, cpu = time.perf_counter() - start, cpu_seconds() - cpu
        peak_kb = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
        pipe.send((answer, seconds, cpu, (peak_kb * 1024 - resident) / 1e6))

    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=child, args=(theirs,))
    process.start()
    theirs.close()
    result = ours.recv()
    process.join()
    return result


def cost_text(seconds, cpu, memory):
    return f"{seconds:6.1f} s ({cpu:5.1f} s of CPU) {memory:6.0f} MB"


def error_text(values, expected):
    return "nRMSE {:.1f} %, bias {:+.1f} %, p95 {:.1f} %".format(*references.errors_percent(values, expected))


def stored(name, _):
    result, case = references.radiance_case(find, name)
    sun = references.errors_percent(result.sun_kwh_m2, case["sun"])[0]
    lit = references.errors_percent(result.sun_kwh_m2 + result.sky_kwh_m2, case["sun"] + case["sky"])[0]
    print(f"  {error_text(result.total_kwh_m2, case['total'])}; sun {sun:.2f} %; sun + sky {lit:.1f} %")


def side_by_side(polygons, grid_m, options, race=True):
    triangles = districts.triangles(polygons)
    (total, points, normals), *cost = measured(sunclad, polygons, grid_m, REFLECTIONS)
    print(f"  {len(total):,} cells at {grid_m} m, {len(triangles):,} triangles")
    if not options.checked or not (find_spec("pyradiance") and find_spec("ladybug_radiance")):
        print(f"  {'Sunclad':24} {cost_text(*cost)}")
        if options.checked:
            print('  Radiance and Ladybug skipped: they come with pip install ".[benchmark]"')
        return
    import peers

    year = peers.read_year(WEATHER)
    some = np.random.default_rng(0).choice(len(total), min(options.checked, len(total)), replace=False)
    sun, sky, reflected = peers.radiance(points[some], normals[some], triangles, year, **REFLECTIONS)
    rows = [("Sunclad", cost, error_text(total[some], sun + sky + reflected))]
    if race:
        (black, *_), *cost = measured(sunclad, polygons, grid_m, NONE)
        rows.append(("Sunclad, no reflections", cost, error_text(black[some], sun + sky) + " of sun + sky"))
        ladybug = partial(peers.ladybug, points, normals, triangles, year, REFLECTIONS["albedo"])
        theirs, *cost = measured(lambda: ladybug)
        rows.append(("Ladybug, 577 patches", cost, error_text(theirs[some], sun + sky + reflected)))
    for name, cost, error in rows:
        print(f"  {name:24} {cost_text(*cost)} {rows[-1][1][0] / cost[0]:5.1f} x   {error}")


def sample_model(name, grid_m, options, race=True):
    side_by_side(np.load(find(f"radiance/{name}.npz"))["triangles"], grid_m, options, race)


def at_scale(polygons, context=()):
    (total, *_), *cost = measured(sunclad, polygons, 1, REFLECTIONS, context)
    print(f"  {len(total):,} cells, {len(districts.triangles(polygons)) + len(context):,} triangles {cost_text(*cost)}")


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
        "ashrae_140": lambda _: print("kWh/m2", references.ashrae_140(find).round(0), sep="\n"),
        "holzkirchen": lambda _: print("%", references.holzkirchen(find).round(1), sep="\n"),
    },
    "speed": {
        "district": lambda options: side_by_side(districts.district(options.plots), 1, options),
        "downtown": partial(sample_model, "downtown", 4),
        "engel_house": partial(sample_model, "engel_house", 0.5, race=False),
    },
    "scale": {
        "ten_districts": lambda options: at_scale(districts.district(round(options.plots * 10**0.5))),
        "city": lambda options: at_scale(districts.tower(), districts.city(options.plots)),
        "leaves": lambda options: at_scale(districts.tower(), districts.wood(2000 * options.plots**2 // PLOTS**2)),
    },
    "reuse": {"new_period": new_period},
}
CASES = {name: case for group in GROUPS.values() for name, case in group.items()}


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
    options = parser.parse_args()
    chosen = [case for name in options.names + options.only or GROUPS for case in GROUPS.get(name, [name])]
    if unknown := [name for name in chosen if name not in CASES]:
        parser.error(f"there is no case {', '.join(unknown)}. Choose from:\n{listing}")
    if options.plots < 1 or options.checked < 0:
        parser.error("--plots must be 1 or more, and --checked 0 or more")
    print("Weather of the timed cases:", "Denver" if WEATHER == DENVER else "Greensboro, as Denver's file is absent")
    for name in dict.fromkeys(chosen):
        print(f"\n{name}", flush=True)
        try:
            CASES[name](options)
        except Absent as reason:
            print(f"  skipped: {reason}")


if __name__ == "__main__":
    main()
