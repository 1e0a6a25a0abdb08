"""DXF of release 2007, the first in UTF-8. It is given metres and writes millimetres."""

import re
from collections.abc import Iterable, Mapping
from itertools import count

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats

TEXT_M = 0.15  # of dimensions: 3 mm at 1:50
_TICK_M, _OVERSHOOT_M, _TEXT_GAP_M = 0.05, 0.1, 0.05
_LONGEST_TEXT = 250
# Handles of what every file holds. The tables take the next, and the rest are counted from 100.
_MODEL, _PAPER, _ROOT, _GROUPS, _PLOT_STYLES, _PLOT_STYLE, _FIRST_TABLE = range(1, 8)

Layer = tuple[int, int]  # a colour's number, and a line weight in hundredths of a millimetre
Entity = tuple[str, str, str]  # its kind, layer and own tags


class DxfFile:
    def __init__(self, layers: Mapping[str, Layer]) -> None:
        self._layers = {"0": (7, 25), **layers}
        self._entities: list[Entity] = []
        self._dimensions: list[list[Entity]] = []  # what each one draws
        self._low, self._high = np.zeros(2), np.ones(2)
        self._handles = count(100)

    def include(self, points: Floats) -> None:
        """In the view that the drawing opens with."""
        self._low, self._high = np.minimum(self._low, points.min(axis=0)), np.maximum(self._high, points.max(axis=0))

    def lines(self, layer: str, edges: Floats) -> None:
        self._entities += [_line(layer, *edge) for edge in edges.tolist()]

    def outline(self, layer: str, corners: Floats) -> None:
        self._entities.append(("LWPOLYLINE", layer, f"100\nAcDbPolyline\n90\n{len(corners)}\n70\n1\n{_run(corners)}"))

    def fill(self, layer: str, outlines: list[Floats]) -> None:
        paths = "".join(f"92\n3\n72\n0\n73\n1\n93\n{len(corners)}\n{_run(corners)}97\n0\n" for corners in outlines)
        plane = "10\n0\n20\n0\n30\n0\n210\n0\n220\n0\n230\n1\n"
        tags = f"100\nAcDbHatch\n{plane}2\nSOLID\n70\n1\n71\n0\n91\n{len(outlines)}\n{paths}75\n0\n76\n1\n98\n0\n"
        self._entities += [("HATCH", layer, tags)] * bool(outlines)

    def text(self, layer: str, text: str, at: ArrayLike, height_m: float, centred: bool = False) -> None:
        self._entities.append(_text(layer, text, np.asarray(at).tolist(), height_m, 0, centred))

    def dimension(
        self, layer: str, axis: int, ends: tuple[float, float], edge: float, line: float, after: str = ""
    ) -> None:
        """Between two places along x (axis 0) or y. Their marks stand at `edge`, and the figure at `line`."""

        def at(along: float, aside: float) -> list[float]:
            return [aside, along] if axis else [along, aside]

        beyond, figure = line + np.sign(line - edge) * _OVERSHOOT_M, f"{1000 * (ends[1] - ends[0]):.0f}{after}"
        side = (-1 if axis else 1) * (1 if ends[1] - ends[0] > 0.7 * TEXT_M * len(figure) else -1)
        middle = at(sum(ends) / 2, line + side * (_TEXT_GAP_M + TEXT_M / 2))
        drawn = [
            _line(layer, at(ends[0], line), at(ends[1], line)),
            _text(layer, figure, middle, TEXT_M, 90 * axis, True),
        ]
        for end in ends:
            tick = np.add(at(end, line), [[-_TICK_M], [_TICK_M]]).tolist()
            drawn += [_line(layer, at(end, edge), at(end, beyond)), _line(layer, *tick)]
        self._dimensions.append(drawn)
        tags = (
            f"100\nAcDbDimension\n2\n*D{len(self._dimensions)}\n{_points(at(ends[1], line), middle)}70\n32\n71\n5\n"
            f"1\n<>{after}\n3\nStandard\n100\nAcDbAlignedDimension\n"
            f"{_points(at(ends[0], edge), at(ends[1], edge), first=13)}50\n{90 * axis}\n100\nAcDbRotatedDimension\n"
        )
        self._entities.append(("DIMENSION", layer, tags))

    def written(self) -> str:
        blocks: dict[int, tuple[str, list[Entity]]] = {_MODEL: ("*Model_Space", []), _PAPER: ("*Paper_Space", [])}
        blocks |= {next(self._handles): (f"*D{number}", drawn) for number, drawn in enumerate(self._dimensions, 1)}
        sections = {
            "CLASSES": "",
            "TABLES": self._tables({handle: name for handle, (name, _) in blocks.items()}),
            "BLOCKS": "".join(self._block(handle, *block) for handle, block in blocks.items()),
            "ENTITIES": self._owned(_MODEL, self._entities),
            "OBJECTS": _objects(),
        }
        header = (
            f"9\n$ACADVER\n1\nAC1021\n9\n$DWGCODEPAGE\n3\nANSI_1252\n9\n$HANDSEED\n5\n{next(self._handles):X}\n"
            f"9\n$INSUNITS\n70\n4\n9\n$MEASUREMENT\n70\n1\n"
            f"9\n$EXTMIN\n{_points(self._low)}30\n0\n9\n$EXTMAX\n{_points(self._high)}30\n0\n"
        )
        parts = (f"0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n" for name, body in ({"HEADER": header} | sections).items())
        return "".join(parts) + "0\nEOF\n"

    def _owned(self, owner: int, entities: list[Entity]) -> str:
        return "".join(
            f"0\n{kind}\n5\n{next(self._handles):X}\n330\n{owner:X}\n100\nAcDbEntity\n8\n{layer}\n{tags}"
            for kind, layer, tags in entities
        )

    def _block(self, record: int, name: str, entities: list[Entity]) -> str:
        begin = f"100\nAcDbBlockBegin\n2\n{name}\n70\n{int(bool(entities))}\n{_points((0, 0))}3\n{name}\n1\n\n"
        return self._owned(record, [("BLOCK", "0", begin), *entities, ("ENDBLK", "0", "100\nAcDbBlockEnd\n")])

    def _tables(self, blocks: dict[int, str]) -> str:
        corners = f"10\n0\n20\n0\n11\n1\n21\n1\n{_points((self._low + self._high) / 2, first=12)}"
        view = f"{corners}16\n0\n26\n0\n36\n1\n40\n{1100 * (self._high - self._low).max():.0f}\n41\n1.5\n42\n50\n"
        lengths = {44: _OVERSHOOT_M, 140: TEXT_M, 142: _TICK_M, 147: _TEXT_GAP_M}
        measures = "".join(f"{code}\n{1000 * metres:g}\n" for code, metres in lengths.items())
        layers = {
            name: f"62\n{colour}\n6\nContinuous\n370\n{weight}\n390\n{_PLOT_STYLE:X}\n"
            for name, (colour, weight) in self._layers.items()
        }
        tables: dict[tuple[str, str], dict[str, str]] = {
            ("VPORT", "Viewport"): {"*Active": view},
            ("LTYPE", "Linetype"): dict.fromkeys(("ByBlock", "ByLayer", "Continuous"), "3\n\n72\n65\n73\n0\n40\n0\n"),
            ("LAYER", "Layer"): layers,
            ("STYLE", "TextStyle"): {"Standard": "40\n0\n41\n1\n50\n0\n71\n0\n42\n150\n3\narial.ttf\n4\n\n"},
            ("VIEW", "View"): {},
            ("UCS", "UCS"): {},
            ("APPID", "RegApp"): {"ACAD": ""},
            ("DIMSTYLE", "DimStyle"): {"Standard": f"40\n1\n{measures}73\n0\n74\n0\n77\n1\n271\n0\n"},
            ("BLOCK_RECORD", "Block"): dict.fromkeys(blocks.values(), ""),
        }
        fixed, text = {name: handle for handle, name in blocks.items()}, []
        for table, ((kind, subclass), rows) in enumerate(tables.items(), _FIRST_TABLE):
            is_style = kind == "DIMSTYLE"  # whose group 5 meant something else before there were handles
            text.append(f"0\nTABLE\n2\n{kind}\n5\n{table:X}\n330\n0\n100\nAcDbSymbolTable\n70\n{len(rows)}\n")
            text.append("100\nAcDbDimStyleTable\n" * is_style)
            text += [
                f"0\n{kind}\n{105 if is_style else 5}\n{fixed.get(name) or next(self._handles):X}\n330\n{table:X}\n"
                f"100\nAcDbSymbolTableRecord\n100\nAcDb{subclass}TableRecord\n2\n{name}\n70\n0\n{tags}"
                for name, tags in rows.items()
            ]
            text.append("0\nENDTAB\n")
        return "".join(text)


def _objects() -> str:
    return (
        f"0\nDICTIONARY\n5\n{_ROOT:X}\n330\n0\n100\nAcDbDictionary\n281\n1\n"
        f"3\nACAD_GROUP\n350\n{_GROUPS:X}\n3\nACAD_PLOTSTYLENAME\n350\n{_PLOT_STYLES:X}\n"
        f"0\nDICTIONARY\n5\n{_GROUPS:X}\n330\n{_ROOT:X}\n100\nAcDbDictionary\n281\n1\n"
        f"0\nACDBDICTIONARYWDFLT\n5\n{_PLOT_STYLES:X}\n330\n{_ROOT:X}\n100\nAcDbDictionary\n281\n1\n"
        f"3\nNormal\n350\n{_PLOT_STYLE:X}\n100\nAcDbDictionaryWithDefault\n340\n{_PLOT_STYLE:X}\n"
        f"0\nACDBPLACEHOLDER\n5\n{_PLOT_STYLE:X}\n330\n{_PLOT_STYLES:X}\n"
    )


def _points(*points: Iterable[float], first: int = 10) -> str:
    return "".join(f"{n}\n{1000 * x:.2f}\n{n + 10}\n{1000 * y:.2f}\n" for n, (x, y) in enumerate(points, first))


def _run(corners: Floats) -> str:
    return "".join([f"10\n{x:.2f}\n20\n{y:.2f}\n" for x, y in (1000 * corners).tolist()])


def _line(layer: str, start: list[float], end: list[float]) -> Entity:
    return "LINE", layer, f"100\nAcDbLine\n{_points(start, end)}"


def _text(layer: str, text: str, at: list[float], height_m: float, turn_deg: int, centred: bool) -> Entity:
    tags = f"100\nAcDbText\n{_points(at)}40\n{1000 * height_m:.0f}\n1\n{_literal(text)}\n50\n{turn_deg}\n"
    return "TEXT", layer, f"{tags}72\n{int(centred)}\n{_points(at, first=11)}100\nAcDbText\n73\n{2 * centred}\n"


def _literal(text: str) -> str:
    """One line in which nothing reads as a control code or a field."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+", " ", text)[:_LONGEST_TEXT].replace("^", "^ ")
    if "%%" in text or "%<" in text:
        text = text.replace("%", "%%%")
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text)
