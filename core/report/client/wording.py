"""Rounded figures and plain words."""

from math import floor, log10

from ...phrases import counted
from ...pv.results import Design
from ...weather.series import Weather
from ..markup import Html, number, tag

_LONGEST_NAME = 60


def about(value: float) -> str:
    """Two significant figures, or three where two would be coarser than about 2 %."""
    if not value:
        return "0"
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if abs(value) >= size:
            return f"{about(value / size)} {word}"
    decimals = 1 - floor(log10(abs(value) / 3))
    return number(round(value, decimals), int(abs(value) < 9.95))


def sum_of(design: Design, value: float) -> str:
    return f"{about(value)}\N{NO-BREAK SPACE}{design.settings.currency}".strip()


def rate_of(design: Design, value: float) -> str:
    """A price as it was entered."""
    return f"{value:,.10g}\N{NO-BREAK SPACE}{design.settings.currency}".strip().replace("-", "\N{MINUS SIGN}")


def years(count: float | None) -> str:
    if count is None:
        return "never"
    if count < 1:
        return "under a year" if count else "at once"
    return counted(round(count), "year")


def weight(kg: float) -> str:
    return f"{about(kg / 1000)} tonnes" if kg >= 2000 else f"{about(kg)} kg"


def name(text: str) -> Html:
    """A user's name for something, short enough to leave the page its shape."""
    half = _LONGEST_NAME // 2
    return tag("bdi", text if len(text) <= _LONGEST_NAME else f"{text[:half]}…{text[1 - half :]}", title=text)


def what_is_built(design: Design) -> str:
    if design.fillers is not None:
        return f"{about(design.clad_area_m2)} m² of {design.settings.finish} solar cladding"
    return counted(design.panel_count, "solar panel")


def why_no_money(design: Design, weather: Weather) -> str:
    """Empty if costs and savings may be shown, as far as they are known."""
    if weather.is_upper_bound:
        return (
            "No costs or savings are shown. This estimate assumes a clear sky on every day, so any saving would look "
            "better than it can be. They can be worked out once the site's real weather is used."
        )
    if not weather.is_full_year:
        return "No costs or savings are shown, because the weather used is not one whole year."
    if not (design.settings.has_cost or design.settings.has_prices):
        return "No costs or savings are shown, because no prices have been entered yet."
    return ""
