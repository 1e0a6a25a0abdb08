"""HTML and SVG built so that plain strings are always escaped."""

import base64
from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from ..arrays import Floats


class Html(str):
    """Text that is markup already."""


Child = str | Iterable["Child"] | None


def join(*children: Child) -> Html:
    return Html("".join(_markup(child) for child in children))


def tag(name: str, /, *children: Child, **attributes: str | float | None) -> Html:
    """`name` may carry classes, as in 'p.lead'. An underscore in an attribute's name stands for a hyphen."""
    name, *classes = name.split(".")
    shown = "".join(
        ' {}="{}"'.format(
            key.replace("_", "-"), escape(value) if isinstance(value, str) else f"{round(float(value), 1):g}"
        )
        for key, value in {"class": " ".join(classes) or None, **attributes}.items()
        if value is not None
    )
    return Html(f"<{name}{shown}>" + ("" if name in ("img", "meta") else f"{join(*children)}</{name}>"))


def svg(width: float, height: float, label: str, *children: Child) -> Html:
    return tag("svg", *children, viewBox=f"0 0 {width:g} {height:g}", role="img", aria_label=label)


def png_address(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def figure(heading: str, *children: Child, caption: Child = None) -> Html:
    """A block that is never split across printed pages."""
    return tag("figure", heading and tag("h3", heading), *children, caption and tag("figcaption", caption))


def table(head: Sequence[str], rows: Iterable[Sequence[Child]], total: Sequence[Child] = (), words: int = 1) -> Html:
    """The first `words` columns hold text, the rest numbers. A heading's unit follows a bar: 'Area|m²'."""

    def row(cells: Iterable[Child], kind: str, style: str = "") -> Html:
        return tag(f"tr{style}", (tag(kind + ".words" * (at < words), cell) for at, cell in enumerate(cells)))

    headings = (
        text if isinstance(text, Html) or "|" not in text else (text.split("|")[0], tag("small", text.split("|")[1]))
        for text in head
    )
    body = tag("tbody", (row(cells, "td") for cells in rows), row(total, "td", ".total") if total else None)
    return tag("div.scroll", tag("table", tag("thead", row(headings, "th")), body))


def number(value: float, decimals: int = 0, signed: bool = False) -> str:
    rounded = round(float(value), decimals) + 0.0
    return f"{rounded:{'+' if signed and rounded else ''},.{decimals}f}".replace("-", "\N{MINUS SIGN}")


def amount(value: float) -> str:
    """With a decimal only while it is small enough to need one."""
    return number(value, 0 if abs(value) >= 99.95 else 2 if 0 < abs(value) < 0.995 else 1)


def percent(share: float, decimals: int = 0, signed: bool = False) -> str:
    return f"{number(100 * share, decimals, signed)}\N{NO-BREAK SPACE}%"


def path(points: Floats) -> str:
    """SVG path data through (n, 2) points, broken where one is NaN."""
    known = np.isfinite(points).all(axis=1)
    moves = np.where(np.append(False, known[:-1]), "L", "M")[known]
    return "".join(
        f"{move}{x:g} {y:g}" for move, (x, y) in zip(moves, np.round(points[known], 1).tolist(), strict=True)
    )


def tick_labels(ticks: Floats) -> list[str]:
    decimals = next((places for places in range(6) if np.allclose(np.round(ticks, places), ticks, 0, 1e-9)), 6)
    return [number(tick, decimals) for tick in ticks]


def _markup(child: Child) -> str:
    if child is None or isinstance(child, Html):
        return child or ""
    return escape(child, quote=False) if isinstance(child, str) else join(*child)


def document(title: str, style: str, policy: str, body: Html) -> str:
    """A whole page. `policy` is the Content-Security-Policy that keeps it from loading anything."""
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("style", Html(style)),
    )
    return "<!doctype html>\n" + tag("html", head, body, lang="en") + "\n"
