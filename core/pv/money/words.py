"""Phrases about money that the sidebar, the command line and the reports share."""

from ..results import Design


def payback(years: float | None) -> str:
    return "never" if years is None else f"{years:.1f} years" if years else "at once"


def payback_of(design: Design) -> str:
    """With ageing, upkeep and discounting; empty where that is not known."""
    money = design.money
    return payback(money.discounted_payback_years) if money and money.npv is not None else ""


def payback_sentence(design: Design, is_upper_bound: bool) -> str:
    money, at_best = design.money, " at best" * is_upper_bound
    if not money or money.npv is None:
        return "" if design.payback_years is None else f"It pays back in {design.payback_years:.1f} years{at_best}."
    if money.never_pays_back:
        return f"It never pays back in its life of {design.settings.years} years."
    if not money.discounted_payback_years:
        return "It costs no more than the cladding that it replaces."
    simple = "" if design.payback_years is None else f" in {design.payback_years:.1f} years{at_best}, or"
    return f"It pays back{simple} in {money.discounted_payback_years:.1f} with ageing, upkeep and discounting."
