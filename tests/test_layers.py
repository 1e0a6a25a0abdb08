"""Which folder may import which."""

import ast
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# From the bottom up. A part may import those on earlier lines, and none on its own or later ones.
# A file belongs to the longest name that it starts with, so "core" and "addon" stand for their loose files.
LAYERS = """
    core
    core/geometry core/tables
    core/rays core/weather
    core/envelope core/irradiance core/period
    core/study core/__init__
    core/curves core/orientation core/pv
    core/export
    core/report
    addon
    addon/reading addon/storage
    addon/inputs
    addon/showing addon/storage/freshness
    addon/workflow addon/demo
    addon/properties addon/sidebar
    addon/operators
    addon/registration
    addon/cli
"""
LEVEL = {part: level for level, line in enumerate(LAYERS.splitlines()) for part in line.split()}


def part_of(path):
    names = path.relative_to(ROOT).with_suffix("").parts
    return next(part for end in range(len(names), 0, -1) if (part := "/".join(names[:end])) in LEVEL)


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            source = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            yield from (source / alias.name for alias in node.names)


def test_imports_point_down():
    backwards = {
        f"{path.relative_to(ROOT)} imports {part_of(target)}"
        for top in ("core", "addon")
        for path in (ROOT / top).rglob("*.py")
        for target in imported(path)
        if part_of(target) != part_of(path) and LEVEL[part_of(target)] >= LEVEL[part_of(path)]
    }
    assert sorted(backwards) == []


def test_every_folder_has_a_layer():
    folders = {path.parent.relative_to(ROOT).as_posix() for path in ROOT.glob("[ac]*/*/__init__.py")}
    assert folders - set(LEVEL) == set()


def test_the_add_on_has_few_loose_files():
    assert len(list((ROOT / "addon").glob("*.py"))) <= 10
