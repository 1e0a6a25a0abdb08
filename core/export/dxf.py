"""Dimensioned elevations of a design, on one sheet."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..geometry.groups import highest, lowest, row_numbers
from ..phrases import counted
from ..pv.cladding.schedule import Schedule
from ..pv.results import Design
from ..rays.workers import slices
from ..steps import Steps, stage
from ..study import Study
from .dxf_file import TEXT_M, DxfFile
from .elevations import Elevation, elevations_steps

_LAYERS = {
    "PANELS-FILL": (151, 0),
    "FILLERS-FILL": (254, 0),
    "OPENINGS": (8, 13),
    "FILLERS": (8, 13),
    "PANELS": (157, 18),
    "FACADES": (7, 35),
    "MARKS": (250, 13),
    "DIMENSIONS": (7, 13),
    "TEXT": (7, 18),
}
_AROUND_M = np.array([[2.5, 4.0], [3.5, 1.0]])  # kept for dimensions and titles: left and below, right and above
_CHAIN_M, _OVERALL_M = 0.7, 1.3
_SHORTEST_DIMENSION_M = 0.08  # a shorter gap is a joint
_TITLE_M, _LETTER = 0.4, 0.62  # a letter's width over its height
_PATHS_A_FILL = 100
_ROW_M, _COLUMN_M = 0.4, 1.5  # of the table of types


def dxf_steps(design: Design, study: Study, title: str) -> Steps[str]:
    schedule, file = Schedule.of(design), DxfFile(_LAYERS)
    drawings = yield from stage(elevations_steps(study, schedule.pieces), 0, 0.3)
    drawings.sort(key=lambda drawing: (drawing.level_m is None, -round(np.log2(np.ptp(_box(drawing)[:, 1])))))
    _heading(file, design, title, int((schedule.pieces.facade < 0).sum()))
    _type_table(file, schedule)
    for done, (drawing, shift) in enumerate(_arranged(drawings)):
        _draw(file, drawing, shift, schedule, design)
        yield 0.3 + 0.7 * done / len(drawings)
    return file.written()


def _box(drawing: Elevation) -> Floats:
    return np.array([drawing.edges.min(axis=(0, 1)), drawing.edges.max(axis=(0, 1))])


def _arranged(drawings: list[Elevation]) -> Iterator[tuple[Elevation, Floats]]:
    """In rows from the origin downwards, each standing on its row's foot, with the shift that takes it there."""
    sizes = np.array([np.ptp(_box(each), axis=0) + _AROUND_M.sum(axis=0) for each in drawings]).reshape(-1, 2)
    sizes[:, 0] = np.maximum(sizes[:, 0], [max(_LETTER * _TITLE_M * len(each.name), 9) + 3 for each in drawings])
    width, top, first = 1.4 * np.sqrt(sizes.prod(axis=1).sum()), 0.0, 0
    while first < len(drawings):
        ends = np.cumsum(sizes[first:, 0])
        last = first + max(1, int(np.searchsorted(ends, width)))
        top -= sizes[first:last, 1].max()
        for drawing, left in zip(drawings[first:last], ends - sizes[first:, 0], strict=False):
            yield drawing, np.array([left, top]) + _AROUND_M[0] - _box(drawing)[0]
        first = last


def _draw(file: DxfFile, drawing: Elevation, shift: Floats, schedule: Schedule, design: Design) -> None:
    shapes, (low, high) = drawing.shapes, _box(drawing) + shift
    corners, active = shapes.corners + shift, schedule.active[drawing.pieces]
    boxes = np.stack([end(shapes.owner, corners, len(shapes)) for end in (lowest, highest)], axis=1)
    outlines = np.split(corners, shapes.start[1:])
    for layer, some in (("PANELS-FILL", active), ("FILLERS-FILL", ~active)):
        numbers = np.flatnonzero(some)
        for part in slices(len(numbers), _PATHS_A_FILL):
            file.fill(layer, [outlines[number] for number in numbers[part]])
    file.lines("OPENINGS", drawing.openings + shift)
    file.lines("FACADES", drawing.edges + shift)
    middles, room = shapes.centroid + shift, np.abs(shapes.width)
    for number, piece in enumerate(drawing.pieces.tolist()):
        file.outline("PANELS" if active[number] else "FILLERS", outlines[number])
        mark = str(piece + 1) if design.fillers is None else schedule.type_names[schedule.type[piece]]
        if (height := min(TEXT_M, 1.1 * room[number] / len(mark))) >= 0.03:
            file.text("MARKS", mark, middles[number], height, centred=True)
    square = np.abs(shapes.area) > 0.98 * (boxes[:, 1] - boxes[:, 0]).prod(axis=1)
    square &= schedule.pieces.is_rectangle[drawing.pieces] & (square.mean() > 0.2)  # none in a dome's rings
    for axis in (0, 1):
        edge = low[1 - axis] - 0.15
        for ends, after in _chain(boxes[square, :, axis], low[axis], high[axis]):
            file.dimension("DIMENSIONS", axis, ends, edge, low[1 - axis] - _CHAIN_M, after)
        file.dimension("DIMENSIONS", axis, (low[axis], high[axis]), edge, low[1 - axis] - _OVERALL_M)
    for y in (low[1], high[1]) if drawing.level_m is not None else ():
        file.lines("DIMENSIONS", np.array([high[0], y]) + np.array([[(0.2, 0), (1.5, 0)]]))
        file.outline("DIMENSIONS", np.array([high[0], y]) + np.array([(0.4, 0), (0.5, 0.17), (0.3, 0.17)]))
        level = round((drawing.level_m or 0) + y - shift[1], 3) + 0.0
        file.text("DIMENSIONS", f"{level:+.3f}", (high[0] + 0.6, y + 0.06), TEXT_M)
    if drawing.north is not None:
        at, north = high + np.array([1.5, -1]), drawing.north * 0.6
        east = north[::-1] * (1, -1)
        file.outline("TEXT", at + np.array([north, 0.45 * east - north, -0.5 * north, -0.45 * east - north]))
        file.text("TEXT", "N", at + 1.5 * north, 0.25, centred=True)

    counts = _counts(int(active.sum()), int((~active).sum()), schedule.power_w[drawing.pieces].sum() / 1000)
    file.text("TEXT", drawing.name, low - (0, _OVERALL_M + 0.95), _TITLE_M)
    file.text("TEXT", f"{counts}. {drawing.view}.", low - (0, _OVERALL_M + 1.4), 0.18)
    file.include(np.array([low - _AROUND_M[0], high + _AROUND_M[1]]))


def _chain(spans: Floats, low: float, high: float) -> Iterator[tuple[tuple[float, float], str]]:
    """The commonest columns or courses that do not overlap, and the gaps between. Many equal ones are one figure."""
    _, first, count = np.unique(row_numbers(spans.round(3)), return_index=True, return_counts=True)
    taken = np.zeros((0, 2))
    for span in spans[first[np.argsort(-count, kind="stable")]]:
        if not ((taken[:, 0] < span[1] - 1e-3) & (taken[:, 1] > span[0] + 1e-3)).any():
            taken = np.vstack([taken, span])
    taken = taken[np.argsort(taken[:, 0])]
    sizes = taken[:, 1] - taken[:, 0]
    breaks = (np.abs(np.diff(sizes)) > 5e-4) | (taken[1:, 0] - taken[:-1, 1] > _SHORTEST_DIMENSION_M)
    reached = low
    for run in np.split(taken, np.flatnonzero(breaks) + 1) if len(taken) else ():
        if run[0, 0] - reached > _SHORTEST_DIMENSION_M:
            yield (reached, run[0, 0]), ""
        reached = run[-1, 1]
        if len(run) > 3 and reached - run[0, 0] > 2:
            yield (run[0, 0], reached), f" ({len(run)} x {1000 * (run[0, 1] - run[0, 0]):.0f})"
        else:
            yield from (((start, end), "") for start, end in run.tolist())
    if len(taken) and high - reached > _SHORTEST_DIMENSION_M:
        yield (reached, high), ""


def _counts(panels: int, fillers: int, kwp: float) -> str:
    return counted(panels, "panel") + f", {counted(fillers, 'filler')}" * bool(fillers) + f", {kwp:,.1f} kWp"


def _heading(file: DxfFile, design: Design, title: str, astray: int) -> None:
    settings, left = design.settings, _AROUND_M[0, 0]
    marks = "Panels bear their row in panels.csv; tilted ones are drawn as projected on their facade."
    if design.fillers is not None:
        marks = f"Joints are {settings.joint_m * 1000:g} mm. Blue pieces are active; each piece bears its type."
    lines = (
        f"{design.module_label}: {_counts(design.panel_count, len(design.fillers or ()), design.capacity_kwp)}.",
        f"Each facade is seen square on. Dimensions are in millimetres, and levels in metres. {marks}"
        + f" Not drawn: {counted(astray, 'piece')} on no facade." * bool(astray),
    )
    file.text("TEXT", title, (left, 1.6), 2 * _TITLE_M)
    for row, line in enumerate(lines):
        file.text("TEXT", line, (left, 0.9 - 0.5 * row), 0.25)
    file.include(np.array([(left + 25, 3)]))


def _type_table(file: DxfFile, schedule: Schedule) -> None:
    """To the left of the drawings, in as many columns as keep it about square."""
    names, size = schedule.type_names, 1000 * schedule.pieces.size_m[schedule.example]
    active, fillers = (np.bincount(schedule.type, some, len(names)) for some in (schedule.active, ~schedule.active))
    watts = highest(schedule.type, schedule.power_w, len(names))
    head = ["Type", "Width", "Height", "Watts", "Panels", "Fillers"]
    figures = np.column_stack([size, watts, active, fillers]).tolist()
    rows = [
        [name, *(f"{value:.0f}" if value else "-" for value in row)] for name, row in zip(names, figures, strict=True)
    ]
    long, wide = max(100, int(8 * len(rows) ** 0.5)), (len(head) + 1) * _COLUMN_M
    for start in range(0, len(rows), long):
        left = (start // long - (len(rows) - 1) // long - 1) * wide
        for number, row in enumerate([head, *rows[start : start + long]], 2):
            y = -number * _ROW_M
            file.lines("TEXT" if number == 2 else "OPENINGS", np.array([[(left, y), (left + wide - _COLUMN_M, y)]]))
            for column, text in enumerate(row):
                file.text("TEXT", text, (left + column * _COLUMN_M, y + 0.1), 0.18)
        file.include(np.array([(left, y)]))
