"""Which of a table's channels make up the demand, and in what unit. Where that is unclear, the user is asked."""

import numpy as np

from ...errors import InputError
from ...tables.archive import listed
from ...tables.spelling import plain, words_of
from .channels import Channel
from .headings import Claim, is_daily, is_total, without_tariff
from .title import titled_otherwise, unit_above
from .units import CHOICES, KWH, Unit, unit_in

_PLUS = " + "


class UnclearDemand(InputError):
    """The file can be read once the user names the column or the unit."""


def chosen_channels(label: str, channels: list[Channel], asked: str, step_hours: float) -> list[Channel]:
    """Those to add up. `asked` is the user's choice: a name, or several joined by ' + '."""
    if asked.strip():
        return _named(label, channels, asked)
    likely = _likeliest(channels, step_hours)
    if len(likely) > 1 and (_are_tariffs(likely) or _take_turns(likely)):
        return likely
    likely = _without_lesser(likely, step_hours)
    # One tariff's share alone, beside other columns, is probably not the whole.
    if len(likely) == 1 and not _has_partner(likely[0], channels):
        return likely
    if not likely:
        raise UnclearDemand(
            f"{label} has no column that looks like electricity used, among {_names(channels)}. "
            "Check that it is the right file, or choose the demand column."
        )
    doubtful = likely if len(likely) > 1 else [each for each in channels if each.claim]
    raise UnclearDemand(
        f"{label} has several columns that could be the demand: {_names(doubtful)}. "
        'Choose the demand column, or several as in "A + B".'
    )


def unit_of(label: str, channel: Channel, asked: str, step_hours: float, notes: list[str]) -> Unit:
    return _per_day_if_so(_stated_unit(label, channel, asked, step_hours, notes), channel, step_hours)


def _per_day_if_so(unit: Unit, channel: Channel, step_hours: float) -> Unit:
    """A bill may give the use on a mean day."""
    return Unit(unit.size / 24, True) if step_hours > 24 and not unit.is_power and is_daily(channel.name) else unit


def _stated_unit(label: str, channel: Channel, asked: str, step_hours: float, notes: list[str]) -> Unit:
    if asked:
        if not (unit := unit_in(asked)):
            raise InputError(f'"{asked[:30]}" is not a unit of energy or power. Choose one of {", ".join(CHOICES)}.')
        return unit
    if channel.unit_in_doubt:
        raise UnclearDemand(f'{label} gives no one clear unit for "{channel.name}". Choose the demand unit.')
    if unit := channel.unit or unit_above(channel.table):
        if unit.is_apparent:
            notes.append("Its volt-amperes were taken as watts, which overstates the demand a little.")
        return unit
    if step_hours != 1 and step_hours < 24:
        raise UnclearDemand(
            f"{label} does not say whether it holds kW or kWh. Choose the demand unit, or write it in the heading."
        )
    notes.append("It names no unit, so its values were taken as kWh.")
    return KWH


def _names(channels: list[Channel]) -> str:
    return listed([channel.name for channel in channels])


def _named(label: str, channels: list[Channel], asked: str) -> list[Channel]:
    def find(name: str) -> list[Channel]:
        exact = [each for each in channels if plain(each.name) == plain(name)]
        return exact or [each for each in channels if f" {words_of(name)} " in f" {words_of(each.name)} "]

    whole = [each for each in channels if plain(each.name) == plain(asked)]
    found = [whole] if whole else [find(name) for name in asked.split(_PLUS)]
    if any(len(each) != 1 for each in found):
        raise UnclearDemand(
            f'{label} has no single column "{asked[:100]}". Choose the demand column among {_names(channels)}.'
        )
    return list(dict.fromkeys(each[0] for each in found))


def _likeliest(channels: list[Channel], step_hours: float) -> list[Channel]:
    possible = [each for each in channels if each.claim and not _is_a_meters_number(each)]
    if titled_otherwise(channels[0].table):
        possible = [each for each in possible if each.claim > Claim.READING]
    if step_hours > 24:  # on a bill, kW is the highest load and not the mean
        possible = [each for each in possible if not (each.unit and each.unit.is_power and each.unit.size >= 1)]
    possible = [each for each in possible if each.unit or each.claim > Claim.SILENT] or possible
    best = max((each.claim for each in possible), default=Claim.NONE)
    likely = [each for each in possible if each.claim == best]
    rivals = [each for each in possible if each not in likely and each.claim != Claim.READING]
    # A word in one heading and a unit in another have equal claims. And no part is larger than the whole.
    if rivals and best != Claim.READING and any(each.unit for each in likely):
        whole = sum(_load(each, step_hours) for each in likely)
        rivals = [each for each in rivals if each.unit and _load(each, step_hours) > 1.005 * whole]
    elif best == Claim.USE:
        rivals = [each for each in rivals if each.claim == Claim.SILENT]
    return likely + rivals


def _load(channel: Channel, step_hours: float) -> float:
    """Summed over the rows, to compare channels."""
    unit = _per_day_if_so(channel.unit or KWH, channel, step_hours)
    return float(np.nansum(channel.values)) * unit.mean_kw(step_hours)


def _without_lesser(likely: list[Channel], step_hours: float) -> list[Channel]:
    """Of several, leaves out readings beside use, parts beside their total, and the same load in another unit."""
    fullest = max(map(_filled, likely)) if len(likely) > 1 else 0
    for is_better in (
        lambda each: each.claim != Claim.READING,
        lambda each: not (each.unit and each.unit.is_apparent),
        lambda each: words_of(each.name).startswith("electricity facility"),  # EnergyPlus's main meter
        lambda each: _filled(each) > fullest / 2,
    ):
        if len(likely) > 1:
            likely = [each for each in likely if is_better(each)] or likely
    loads = [_load(each, step_hours) for each in likely]
    kinds = {(each.unit, is_daily(each.name)) for each in likely}
    if len(kinds) > 1 and np.isclose(min(loads), max(loads), rtol=0.01):
        return [min(likely, key=lambda each: not each.unit or each.unit.is_power or is_daily(each.name))]
    totals = [each for each, load in zip(likely, loads, strict=True) if is_total(each.name) and load == max(loads)]
    return totals if len(totals) == 1 else likely


def _filled(channel: Channel) -> int:
    return int(np.isfinite(channel.values).sum())


def _is_a_meters_number(channel: Channel) -> bool:
    if channel.unit or channel.claim > Claim.SILENT:
        return False
    cells = set(channel.table.cells(channel.column))
    return len(cells) <= 2 and all(cell.isdigit() and len(cell) >= 5 for cell in cells)


def _are_tariffs(channels: list[Channel]) -> bool:
    rests = {without_tariff(each.name) for each in channels}
    return len(rests) == 1 and None not in rests


def _take_turns(channels: list[Channel]) -> bool:
    """Registers of one column of which no two ever have a value at the same time."""
    in_one_column = len({each.column for each in channels}) == 1
    return in_one_column and bool(np.isfinite([each.values for each in channels]).sum(axis=0).max() == 1)


def _has_partner(channel: Channel, channels: list[Channel]) -> bool:
    rest = without_tariff(channel.name)
    others = [each for each in channels if each is not channel and each.claim]
    return (
        rest is not None
        and not is_total(channel.name)
        and any(without_tariff(each.name) is not None for each in others)
    )
