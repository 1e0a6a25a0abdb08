"""Phrases that several sections share."""

from ...orientation.advice import Option
from ...study import Study
from ...weather.series import Weather

_CARDINALS = ("north", "east", "south", "west")


def unit_over(unit: str, weather: Weather) -> str:
    """'kWh a year', with the weather's caveat if it has one."""
    return f"{unit} {weather.span_label}" + f" ({weather.caveat})" * bool(weather.caveat)


def totals_note(weather: Weather) -> str:
    span = "a year" if weather.is_full_year else weather.span_label.removeprefix("in ")
    return f"Totals are for {span}" + f" ({weather.caveat})" * bool(weather.caveat) + "."


def compass_point(azimuth_deg: float) -> str:
    """The nearest of eight."""
    eighth = round(azimuth_deg / 45) % 8
    if eighth % 2 == 0:
        return _CARDINALS[eighth // 2]
    return f"{'south' if eighth in (3, 5) else 'north'}-{'east' if eighth < 4 else 'west'}"


def facing(azimuth_deg: float) -> str:
    """'south', 'south-east' or '15° east of south'."""
    if azimuth_deg % 45 == 0:
        return compass_point(azimuth_deg)
    quarter = round(azimuth_deg / 90)
    off = azimuth_deg - 90 * quarter
    return f"{abs(off):g}° {_CARDINALS[(quarter + (1 if off > 0 else -1)) % 4]} of {_CARDINALS[quarter % 4]}"


def facings(option: Option) -> str:
    """Of all its main facades."""
    main = option.azimuths_deg[0]
    if len(option.azimuths_deg) == 1:
        return facing(main)
    if len(option.azimuths_deg) == 2:
        return f"{facing(main)} and {facing((main + 180) % 360)}"
    off = (main + 45) % 90 - 45
    if off in (0, -45):
        return "the cardinal points" if off == 0 else "the diagonals of the compass"
    return f"{abs(off):g}° {'clockwise' if off > 0 else 'anticlockwise'} of the cardinal points"


def facade_name(study: Study | None, facade: int) -> str:
    return study.facade_names[facade] if study and facade >= 0 else "Free-standing"


def sentence(phrase: str) -> str:
    return phrase[:1].upper() + phrase[1:]
