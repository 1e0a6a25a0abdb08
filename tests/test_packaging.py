"""What ships: the layers, the zip in real Blenders, and the Python package."""

import ast
import json
import os
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
MANIFEST = tomllib.loads((ROOT / "blender_manifest.toml").read_text("utf-8"))
# Pythons that have a bpy and no pydantic. .ci/run makes them.
BLENDERS = [python for python in os.environ.get("SUNCLAD_TEST_BLENDERS", "").split(os.pathsep) if python]
UV = (sys.executable, "-m", "uv", "--quiet", "pip")
slow = pytest.mark.skipif(not BLENDERS, reason="downloads packages and needs SUNCLAD_TEST_BLENDERS: run .ci/run")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def imports(package):
    """(file, top-level name) of every import that leaves the package. A relative one gives the folder it reaches."""
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name.split(".")[0]) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and (not node.level or path.parents[node.level - 1] == ROOT):
                yield path.name, ("." if node.level else "") + (node.module or "").split(".")[0]


def test_core_needs_only_numpy_and_pydantic():
    allowed = {*sys.stdlib_module_names, "numpy", "pydantic"}
    assert [found for found in imports("core") if found[1] not in allowed] == []


def test_the_add_on_needs_only_what_blender_and_the_zip_bring():
    blender = {"bpy", "bpy_extras", "bmesh", "mathutils", "blf", "gpu", "gpu_extras", "_cycles", "numpy"}
    allowed = {*sys.stdlib_module_names, *blender, "pydantic", ".core", "ifcopenshell"}  # the last only for .ifc files
    assert [found for found in imports("addon") if found[1] not in allowed] == []


def test_the_zip_and_the_package_have_one_version():
    assert MANIFEST["version"] == PROJECT["project"]["version"]


def tracked_sources():
    return set(run("git", "ls-files", "-z", "__init__.py", "addon", "core", cwd=ROOT).split("\0")[:-1])


@pytest.fixture(scope="module")
def extension(tmp_path_factory):
    out = tmp_path_factory.mktemp("zip")
    run(sys.executable, ROOT / "tools" / "build_zip.py", "--out", out)
    return next(out.glob("*.zip"))


def in_blender(python, folder, *arguments):
    """Runs installed_zip.py with a Blender profile of its own."""
    profile = {**os.environ, "BLENDER_USER_RESOURCES": str(folder / "profile"), "PYTHONPATH": ""}
    (folder / "profile").mkdir(parents=True)
    output = run(python, "-I", ROOT / "tests" / "installed_zip.py", *arguments, cwd=folder, env=profile)
    assert "Traceback" not in output and "policy" not in output.lower(), output
    return json.loads((folder / "figures.json").read_text())


@pytest.fixture(scope="module")
def saved(extension, tmp_path_factory):
    """For each Blender: the file in which it pressed both buttons, and the figures it saw."""
    folders = [tmp_path_factory.mktemp("blender") for _ in BLENDERS]
    return [(f / "saved.blend", in_blender(python, f, extension)) for python, f in zip(BLENDERS, folders, strict=True)]


@slow
def test_the_zip_has_pydantic_for_every_platform_and_no_numpy(extension):
    with zipfile.ZipFile(extension) as archive:
        wheels = tomllib.loads(archive.read("blender_manifest.toml").decode())["wheels"]
        assert {f"./{name}" for name in archive.namelist() if name.endswith(".whl")} == set(wheels)
    for python in ("cp311", "cp313"):
        for system, chip in (("-win", "amd64"), ("macosx", "arm64"), ("macosx", "x86_64"), ("manylinux", "x86_64")):
            assert sum(all(part in name for part in ("pydantic_core", python, system, chip)) for name in wheels) == 1
    releases = {tuple(name.split("-")[:2]) for name in wheels}
    assert len(releases) == len(dict(releases))
    assert not any("numpy" in name for name in wheels)


@slow
def test_the_zip_has_every_source_file_and_table(extension):
    with zipfile.ZipFile(extension) as archive:
        assert tracked_sources() <= set(archive.namelist())
        assert not any("__pycache__" in name for name in archive.namelist())


@slow
def test_both_buttons_work_from_the_zip_in_each_blender(saved):
    first = saved[0][1]
    assert first["panels"] == first["panel_objects"] > 0
    for _, figures in saved:
        assert figures == pytest.approx(first, rel=1e-3)


@slow
def test_a_file_saved_in_one_blender_gives_the_same_numbers_in_another(extension, saved, tmp_path):
    for index, python in enumerate(BLENDERS):
        # Blender 4.2 cannot open the files of 5.0 and later, so the oldest gets one from its neighbour.
        file, figures = saved[0 if index else min(1, len(saved) - 1)]
        assert in_blender(python, tmp_path / str(index), extension, file) == pytest.approx(figures, rel=1e-6)


@slow
@pytest.mark.parametrize("python, numpy", [("3.11", "1."), ("3.13", "2.")])
def test_uv_chooses_the_numpy_that_bpy_is_built_against(python, numpy):
    output = run(*UV, "compile", ROOT / "pyproject.toml", "--extra", "blender", "--python-version", python)
    assert f"\nnumpy=={numpy}" in output and "\nbpy==" in output


@slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_works_outside_the_checkout(source, tmp_path):
    """pip puts the wheel beside the oldest Blender, and uv the repository beside the newest."""
    site = tmp_path / "site"
    python = BLENDERS[0 if source == "wheel" else -1]
    if source == "wheel":
        run(sys.executable, "-m", "build", "--installer", "uv", "--outdir", tmp_path, ROOT)  # by way of the sdist
        run(python, "-m", "pip", "install", "--no-deps", "--target", site, next(tmp_path.glob("*.whl")))
        assert [name for name in tracked_sources() if not (site / "sunclad" / name).exists()] == []
    else:
        run(*UV, "install", "--python", python, "--no-deps", "--target", site, f"git+{ROOT.as_uri()}")
    run(*UV, "install", "--python", python, "--target", site, "pydantic")
    (tmp_path / "wall.obj").write_text("v 0 0 0\nv 6 0 0\nv 6 0 4\nv 0 0 4\nf 1 2 3 4\n")
    command = ["design", "wall.obj", "--up", "z", "--lat", "35", "--lon", "36", "--grid", "2", "--no-preview"]
    environment = {**os.environ, "PYTHONPATH": str(site)}
    output = run(python, site / "bin" / "sunclad", *command, "--out", "out", cwd=tmp_path, env=environment)
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["panel_count"] > 0
    # Error text would come last, as run() puts it after the rest.
    assert output.startswith("Site: ") and output.rstrip().splitlines()[-1].startswith("Written to out")
