"""Bar charts of plain boxes, whose lettering keeps its size on a phone."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ..markup import Html, tag


def bars(label: str, values: Floats, under: Sequence[str], over: Sequence[str], behind: Floats | None = None) -> Html:
    """`under` names the bars and `over` gives their figures; either may skip some. `behind` is a paler series."""
    shown = np.concatenate([[0.0], values, [] if behind is None else behind])
    low, span = shown.min(), np.ptp(shown) or 1

    def box(kind: str, value: float, text: str = "") -> Html:
        place = f"bottom:{100 * (min(value, 0) - low) / span:.1f}%;height:{100 * abs(value) / span:.1f}%"
        return tag(f"i.{kind}", text and tag("b", text), style=place)

    columns = (
        tag(
            "div",
            None if behind is None else box("behind", behind[at]),
            box("below" if value < 0 else "above", value, over[at]),
            tag("span", under[at]),
        )
        for at, value in enumerate(values.tolist())
    )
    return tag("div.bars" + ".paired" * (behind is not None), columns, role="img", aria_label=label)
