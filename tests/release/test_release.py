"""A program written against commit 23bcaa3 keeps working. These tests touch only what such a program could."""

import hashlib
import json
import tomllib
from pathlib import Path

import pytest
from release.compare import breaks
from release.from_command import sunclad
from release.record import OBSERVERS, RECORDS, WITHOUT_BLENDER, observe
from sunclad.core import InputError, read_weather

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("name", OBSERVERS)
def test_what_was_released_is_still_offered(name, tmp_path):
    if name not in WITHOUT_BLENDER:
        pytest.importorskip("bpy")
    found = breaks(json.loads((RECORDS / f"{name}.json").read_text()), observe(name, tmp_path))
    assert not found, "\n".join(found)


def test_bad_input_raises_input_error(tmp_path):
    with pytest.raises(InputError):
        read_weather(tmp_path / "absent.epw")


def parsing_raises(error):
    return f"import argparse\ndef fail(*_): raise {error}\nargparse.ArgumentParser.parse_known_args = fail"


@pytest.mark.parametrize(
    ("before", "code"), [("", 2), (parsing_raises("KeyboardInterrupt"), 130), (parsing_raises("ZeroDivisionError"), 1)]
)
def test_a_failed_run_keeps_its_exit_code(before, code, tmp_path):
    done = sunclad(tmp_path, "orient --weather absent.epw --out out", before)
    assert (done.returncode, done.stdout, "Traceback" in done.stderr) == (code, "", code == 1)
    assert done.stderr and not (tmp_path / "out").exists()


def test_it_installs_under_the_same_names():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert (project["name"], project["scripts"]["sunclad"]) == ("sunclad", "sunclad.addon.cli:main")
    assert {"blender", "ifc"} <= set(project["optional-dependencies"])
    assert tomllib.loads((ROOT / "blender_manifest.toml").read_text("utf-8"))["id"] == "sunclad"


def test_the_file_of_format_1_is_never_rewritten():
    digest = hashlib.sha256((ROOT / "tests" / "addon" / "format_1.blend").read_bytes()).hexdigest()
    assert digest == "262cc3705a5d46f333c9d58db483a0c94b3da5604cf355f944b51275c88f9cf9"


@pytest.mark.parametrize(
    ("released", "kept", "broken"),
    [
        ({"a": {}}, {"a": {"b": 1}, "c": 2}, {"b": {}}),
        ({"columns": ["a", "b"]}, {"columns": ["a", "b", "c"]}, {"columns": ["a", "c", "b"]}),
        ({"accepts": ["a", "b"]}, {"accepts": ["c", "b", "a"]}, {"accepts": ["a", "c"]}),
        ({"min": 0, "max": 1}, {"min": -1}, {"min": 0, "max": 0.9}),
        ({"type": "INT"}, {"type": "INT"}, {"type": "INT", "min": 0}),
        ({"count": 500}, {"count": 500}, {"count": 501}),
        ({"gap_m": 0.02}, {"gap_m": 0.02}, {"gap_m": 0.0201}),
        ({"energy_kwh": [100.0]}, {"energy_kwh": [101.0]}, {"energy_kwh": [102.0]}),
        ({"energy_kwh": 100.0}, {"energy_kwh": 99}, {"energy_kwh": float("nan")}),
        ({"sun_hours": 100.0}, {"sun_hours": 104.0}, {"sun_hours": 107.0}),
    ],
)
def test_the_rule_lets_additions_pass_and_nothing_else(released, kept, broken):
    assert not breaks(released, kept) and breaks(released, broken)
