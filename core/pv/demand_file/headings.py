"""What a column's heading says it holds, in the main European languages."""

import re
from enum import IntEnum

from ...tables.spelling import words_of
from .units import is_foreign, unit_in


class Claim(IntEnum):
    """A column's claim to be the demand."""

    NONE = 0  # it is something else
    SILENT = 1
    READING = 2  # the meter's running count
    IMPORT = 3  # from the grid: less than the use, where the building makes some of its own
    USE = 4


def _any(words: str) -> re.Pattern[str]:
    """A word may begin or end with *, for any letters."""
    spelled = (word.replace("*", r"\w*").replace("_", " ") for word in words.split())
    return re.compile(rf"\b(?:{'|'.join(spelled)})\b")


_USE = _any(
    "*demand* load loads *consum* *consom* conso usage use used *verbrauch* *verbruik* *bedarf* lastgang "
    "last(?!_(year|month|period|read|bill)) "
    "*forbrug* *forbruk* *kulutus zuzycie spotreba units electricity_facility"
)
_IMPORT = _any(
    "import* *bezug* afname levering delivered purchased bought soutir* preliev* prelev* pobor* pobran* ae "
    "from_(the_)?grid grid net netz* a_plus 1_(8|29)_[0-2]"
)
_READING = _any("reading readings *zahlerstand* *zaehlerstand* meterstand* stand index lectura lettura leitura cumul*")
_OWN_SUPPLY = _any(
    "export* *einspeis* eingespeist* *erzeug* *ertrag* generat(?:ion|ed|or) generac* gerac* "
    "gen output inverter wechselrichter e_grid earray zon* produc(?:tion|ed|tie|cion|ao) "
    "produkt* produz* prodott* prod pv* *photovolt* fotovolt* solar* yield inject* inyec* injec* *teruglever* opwek* "
    "feed* fed to_(the_)?grid sold surplus *uberschuss* exceden* vertid* immess* immission* oddan* received returned "
    "self_?consum* selfconsum* autocons* eigenverbrauch* direktverbrauch* as_kwh a_minus 2_(8|29)_[0-2]"
)
_NEVER = _any(
    "price* *preis* prix precio* prezz* preco* *prijs* *pris cost* *kosten cout* importe importo montant "
    "*betrag bedrag "
    "tax vat fee fees reacti* reatti* blind* inducti* capaciti* *gas gaz fuel* oil propane district* "
    "fernwarme thermal steam temp temperatur* irradia* ghi humidity co2* carbon emission* voltage spannung tension "
    "frequency factor batter* soc baseline budget forecast target ideal_loads heizlast "
    "(heat|heating|cooling)_(load|demand) warme(bedarf|verbrauch|menge)"
)
# These name something else only where no unit of energy stands with them: "Meter" or "Tariff", not "Meter 1 (kWh)".
_LABEL = _any(
    "id no nr num number *nummer numero serial account mpan mprn nmi ean* prm pdl pod cups code status quality flag "
    "estimated days tage jours dias duration dauer length interval period periodo week* tarif* rate charge* amount "
    "bill current pas water wasser holiday dst"
)
_UNIT_HEADING = re.compile(
    r"(?:\w+ )?(?:units?|uom|\w*einheit|unite|unidad|unita|unidade|eenheid|enhe[dt]|jednostka)\b"
)
_METER = re.compile(r"(meter|zahler|zaehler|compteur|contador|contatore|customer|channel|register)( \d+)?")
_EXTREME = _any("max* min minim* peak spitze* pointe contract* billed")
_TARIFF = _any(
    "(on_?|off_?|mid_?)?peak shoulder day night ht nt hochtarif niedertarif tag nacht dag dal piek normaal hp hc "
    "pleines? creuses? punta llano valle ponta cheias? vazio [tfp][1-6] (tarif+|tarief|rate|tier)_?[1-6] 1_8_[12]"
)
_DAILY = _any("daily (per|a)_day pro_tag taglich* tagesverbrauch journali* par_jour diari* giornalier* per_dag")
_TOTAL = _any("total* *gesamt* summe sum totaal facility whole 1_8_0")
_OTHER_SIGNS = {
    "потреблен": "use", "расход": "use", "用电": "use", "使用量": "use", "사용량": "use", "استهلاك": "use",
    "发电": "pv", "発電": "pv", "売電": "export", "выработ": "pv", "цена": "price", "电价": "price", "料金": "price",
    "a+": "a plus", "+a": "a plus", "(a-)": "a minus", " a- ": "a minus",
}  # fmt: skip


def claim_of(heading: str) -> Claim:
    words, unit = _words(heading), unit_in(heading)
    if is_something_else(heading):
        return Claim.NONE
    if not unit and (_METER.fullmatch(words) or (_LABEL.search(words) and not _is_amount_used(words))):
        return Claim.NONE
    if _READING.search(words) and not _USE.search(words):
        return Claim.READING
    return Claim.IMPORT if _IMPORT.search(words) else Claim.USE if _USE.search(words) else Claim.SILENT


def is_something_else(heading: str) -> bool:
    """Surely not the electricity used: money, gas, generation, the weather, or only the highest load."""
    words, unit = _words(heading), unit_in(heading)
    is_extreme = bool(unit and unit.is_power and _EXTREME.search(re.sub(r"\d+ ?min", "", words)))
    return is_extreme or is_foreign(heading) or bool(_NEVER.search(words)) or is_own_supply(heading)


def is_own_supply(heading: str) -> bool:
    """What the building generates, or feeds into the grid."""
    return bool(_OWN_SUPPLY.search(_words(heading)))


def is_reading(heading: str) -> bool:
    return bool(_READING.search(_words(heading)))


def is_unit_heading(heading: str) -> bool:
    return bool(_UNIT_HEADING.match(words_of(heading[:100])))


def is_daily(heading: str) -> bool:
    return bool(_DAILY.search(_words(heading)))


def is_total(heading: str) -> bool:
    return bool(_TOTAL.search(_words(heading)))


def without_tariff(heading: str) -> str | None:
    """What is left of the heading of one tariff's share, such as 'Night use'; None for any other heading."""
    rest, found = _TARIFF.subn("", _words(heading))
    return " ".join(rest.split()) if found else None


def _is_amount_used(words: str) -> bool:
    """'Interval usage' or 'Consumption tariff 1', as opposed to 'Consumer number'."""
    return bool(_USE.search(words)) and not re.search(r"\b(id|no|nr|num\w*|code|water|wasser|charge\w*|rate)\b", words)


def _words(heading: str) -> str:
    meanings = [meaning for sign, meaning in _OTHER_SIGNS.items() if sign in f" {heading.lower()} "]
    return " ".join([words_of(heading), *meanings]).strip()
