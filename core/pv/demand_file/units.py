"""Units of energy and power, as headings and unit columns spell them."""

import re
from dataclasses import dataclass

from ...tables.spelling import plain

CHOICES = ("kWh", "Wh", "MWh", "kW", "W", "MW", "J", "kJ", "MJ", "GJ")

_PREFIXES = {"": 1e-3, "k": 1, "kilo": 1, "m": 1e3, "mega": 1e3, "g": 1e6, "giga": 1e6}
_BASES = {"j": 1 / 3600, "joule": 1 / 3600, "btu": 0.29307107}  # in Wh
_UNIT = re.compile(
    r"(?<![a-z])(?:(?P<prefix>kilo|mega|giga|[kmg])[ .-]?)?"
    r"(?:(?P<base>j|joule|btu)s?|(?P<watt>w|watts?|va)"
    r"(?:[ .*·⋅-]{0,2}(?P<hours>h|hrs?|hours?|stunden?|heures?|horas?|or[ae]|uur))?s?)(?![a-z])"
    r"(?: ?(?:/|per |pro |par )(?P<per> ?[\w.]+))?"
)
_SCRIPTS = {
    "квт": "kw", "мвт": "mw", "вт": "w", "ч": "h", "千瓦时": " kwh", "千瓦": " kw", "(度)": " kwh",
}  # fmt: skip
_PER_HOURS = {"h": 1, "hr": 1, "hour": 1, "d": 24, "day": 24, "tag": 24, "jour": 24, "dia": 24, "dag": 24}
_PER_SIZE = re.compile(r"m ?[23]|qm|sq|ft|sf|kwp|person|kg|m$")
# Of money, of other supplies and of all else that is logged beside electricity.
_FOREIGN = re.compile(
    r"[$€£¥₹%°]|(?:/|\bper |\bpro |\bpar |\bpor ) ?[kmg]?wh?\b"
    r"|(?<![a-z])(?:eur|euros?|usd|gbp|chf|aud|cad|sek|nok|dkk|pln|ct|cents?|pence|m3|[cm]cf|therms?|gal|gallons?|"
    r"lit(?:er|re)s?|kg|[km]?varh?|kwp|hz|volts?|amps?)(?![a-z])|[(\[](?:v|a|c|f|l|p|s|min|m/s)[)\]]"
)


@dataclass(frozen=True)
class Unit:
    size: float  # in kWh, or in kW
    is_power: bool
    is_apparent: bool = False  # in volt-amperes

    def mean_kw(self, hours: float) -> float:
        """The mean load for which one of this unit stands, over so many hours."""
        return self.size if self.is_power else self.size / hours


KWH = Unit(1, False)


def unit_in(text: str) -> Unit | None:
    """The unit of energy or power that the text names. One in brackets counts before any other."""
    if is_foreign(text):
        return None
    spelled = _spelled(text)
    for part in (*re.findall(r"[(\[](.*?)[)\]]", spelled), spelled):
        # A lone letter is a unit only at the end: 'power_W', not 'Block W load'.
        found = [each for each in _UNIT.finditer(part) if len(each[0]) > 1 or not part[each.end() :].strip(" .")]
        if found:
            return _unit(found[-1])
    return None


def is_foreign(text: str) -> bool:
    """Whether the text names a unit in which no demand for electricity is given."""
    spelled = _spelled(text)
    per_size = any(_PER_SIZE.match((each["per"] or "").strip()) for each in _UNIT.finditer(spelled))
    return per_size or bool(_FOREIGN.search(spelled))


def is_only_a_unit(cell: str) -> bool:
    bare = _spelled(cell).strip("()[] ")
    return bool(_UNIT.fullmatch(bare) or _FOREIGN.fullmatch(bare))


def _spelled(text: str) -> str:
    # 'usageKWh' and 'energyWh' come apart, while 'kWh' and 'KwH' stay whole.
    spelled = plain(re.sub(r"(?<=[a-z]{3})(?=[KMG]?[Ww][Hh]?\b)(?=[A-Z])|(?<=[a-z]{3})(?=kW)", " ", text[:300]))
    for script, latin in _SCRIPTS.items():
        spelled = spelled.replace(script, latin)
    return spelled.replace("_", " ")


def _unit(found: re.Match[str]) -> Unit:
    size = _PREFIXES[found["prefix"] or ""] * _BASES.get(found["base"], 1)
    per_hours, is_apparent = _PER_HOURS.get((found["per"] or "").strip()), found["watt"] == "va"
    if found["watt"] and not found["hours"]:
        return Unit(size, per_hours != 1, is_apparent)  # kW/h is how many people write kWh
    return Unit(size / (per_hours or 1), per_hours is not None, is_apparent)
