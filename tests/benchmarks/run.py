"""Sunclad beside Ladybug and Radiance: time, memory and error. Run it on an idle machine; see docs/validation.md."""

import argparse
import multiprocessing
import resource
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import numpy as np
import references
import shapes
from conftest import DATA
from sunclad.core import read_weather, simulate
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps

WEATHER = DATA / "weather" / "denver_tmy3.epw"
PEERS = DATA.parent / "tools"  # scenes.py makes the districts, and reference.py runs Radiance and Ladybug
REFLECTIONS = {"albedo": 0.2, "reflectance": 0.3}
NONE = {"albedo": 0, "reflectance": 0}
CHECKED_CELLS = 300

if not (WEATHER.exists() and (PEERS / "reference.py").exists()):
    sys.exit("The benchmark needs the reference files: set SUNCLAD_TEST_DATA to their folder.")
sys.path.insert(0, str(PEERS))

import reference  # noqa: E402
import scenes  # noqa: E402


def find(name):
    return DATA / name


def sunclad(polygons, grid_m, light, context=()):
    """From faces to a value in every cell, facades and grid included."""
    model = shapes.model_of(polygons, context)
    weather, settings = read_weather(WEATHER), AnalysisSettings(grid_m=grid_m, ground_z=0, **light)

    def work():
        study = finish(analyse_steps(model, weather, settings))
        return study.result.total_kwh_m2, study.cells.points, study.cells.normals

    return work


def ladybug(*arrays):
    return lambda: reference.ladybug(*arrays, WEATHER)


def measured(prepare, *arguments):
    """(answer, seconds, added MB) of the work that `prepare` returns, in a process of its own."""

    def child(pipe):
        work = prepare(*arguments)
        resident = int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()
        Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
        start = time.perf_counter()
        answer = work()
        seconds = time.perf_counter() - start
        peak_kb = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
        pipe.send((answer, seconds, (peak_kb * 1024 - resident) / 1e6))

    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=child, args=(theirs,))
    process.start()
    theirs.close()
    result = ours.recv()
    process.join()
    return result


def error_text(values, expected):
    return "nRMSE {:.1f} %, bias {:+.1f} %, p95 {:.1f} %".format(*references.errors_percent(values, expected))


def side_by_side(title, polygons, grid_m, race=True):
    triangles = scenes.triangles(polygons)
    (total, points, normals), seconds, memory = measured(sunclad, polygons, grid_m, REFLECTIONS)
    print(f"\n{title}: {len(total):,} cells at {grid_m} m, {len(triangles):,} triangles")
    some = np.random.default_rng(0).choice(len(total), CHECKED_CELLS, replace=False)
    sun, sky, reflected = reference.radiance(
        points[some], normals[some], triangles, WEATHER, rays=20_000, **REFLECTIONS
    )
    rows = [("Sunclad", seconds, memory, error_text(total[some], sun + sky + reflected))]
    if race:
        (black, *_), *cost = measured(sunclad, polygons, grid_m, NONE)
        rows.append(("Sunclad, no reflections", *cost, error_text(black[some], sun + sky) + " of sun + sky"))
        theirs, *cost = measured(ladybug, points, normals, triangles)
        rows.append(("Ladybug, 577 patches", *cost, error_text(theirs[some], sun + sky + reflected)))
    for name, seconds, memory, error in rows:
        print(f"  {name:24} {seconds:6.1f} s {rows[-1][1] / seconds:5.1f} x {memory:6.0f} MB   {error}")


def accuracy():
    print("Against Radiance's stored results")
    for name in references.RADIANCE_CASES:
        result, case = references.radiance_case(find, name)
        sun = references.errors_percent(result.sun_kwh_m2, case["sun"])[0]
        lit = references.errors_percent(result.sun_kwh_m2 + result.sky_kwh_m2, case["sun"] + case["sky"])[0]
        print(f"  {name:12} {error_text(result.total_kwh_m2, case['total'])}; sun {sun:.2f} %; sun + sky {lit:.1f} %")
    print("\nASHRAE 140 case 600, kWh/m2", references.ashrae_140(find).round(0), sep="\n")
    print("\nHolzkirchen's measured walls, %", references.holzkirchen(find).round(1), sep="\n")


def speed():
    side_by_side("District", scenes.district(7, 1), 1)
    side_by_side("Downtown", np.load(find("radiance/downtown.npz"))["triangles"], 4)
    side_by_side("Engel House", np.load(find("radiance/engel_house.npz"))["triangles"], 0.5, race=False)


def scale():
    plot, tower = scenes.triangles(scenes.district(7, 1)), shapes.box((40, 40, 52), (80, 80, 0))[:5]
    city = [plot + np.array([224 * i, 224 * j, 0]) for i in range(-10, 10) for j in range(-10, 10) if i or j]
    rng = np.random.default_rng(0)
    trunks = np.array([100, 100, 7]) + rng.uniform(-150, 150, (520, 3)) * (1, 1, 0)
    trunks = trunks[np.abs(trunks[:, :2] - 100).max(1) > 28][:500, None, None]
    leaves = trunks + rng.normal(0, 1.5, (500, 2000, 1, 3)) + rng.normal(0, 0.06, (500, 2000, 3, 3))
    print("\nScale, with reflections")
    for title, polygons, context in (
        ("District", scenes.district(7, 1), ()),
        ("Ten times the district", scenes.district(22, 1), ()),
        ("A tower in a city of 1,000,000 triangles", tower, np.concatenate(city)),
        ("A tower among 1,000,000 leaves", tower, leaves.reshape(-1, 3, 3)),
    ):
        (total, *_), seconds, memory = measured(sunclad, polygons, 1, REFLECTIONS, context)
        print(f"  {title:42} {len(total):8,} cells {seconds:6.1f} s {memory:6.0f} MB")


def reuse():
    polygons, weather = scenes.district(7, 1), read_weather(WEATHER)
    result = simulate(*scenes.grid(polygons, 1), scenes.triangles(polygons), weather)
    print(f"\nA new period on {len(result.normals):,} cells")
    for title, work in (
        ("The year", lambda: result.irradiation_kwh_m2(weather.month > 0)),
        ("A month", lambda: result.irradiation_kwh_m2(weather.month == 7)),
        ("An hour", lambda: result.irradiance_w_m2(4020)),
    ):
        start = time.perf_counter()
        work()
        print(f"  {title:10} {time.perf_counter() - start:.3f} s")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (accuracy, speed, scale, reuse)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for part in [parts[only]] if only else parts.values():
        part()
