"""The words that stand in a table's cells: months, weekdays and marks for a missing value."""

import re
import unicodedata

# English, German, French, Spanish, Italian, Portuguese, Dutch and Nordic, without accents. Three letters or more serve.
_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
)
MONTH_WORDS = {
    name[:length]: month
    for month, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
FILLER_WORDS = {"st", "nd", "rd", "th", "of", "at", "de"}
FILLER_WORDS |= {name[:length] for name in _WEEKDAYS for length in range(3, 10)}
_DATE_WORDS = {*MONTH_WORDS, *FILLER_WORDS, "t", "z", "h", "e", "utc", "gmt", "am", "pm", "a", "p", "m", "uhr"}
MISSING_WORDS = {"", "-", "--", "---", "?", ".", "*", "na", "n/a", "#n/a", "#nv", "nan", "null", "none", "missing"}
# In the words of a heading over times.
STARTS = re.compile(r"start|begin|\b(from|von|ab|van|debut|inicio|desde|inizio|dal|fra|fran)\b")
ENDS = re.compile(r"\b(end\w*|\w*ende|eind\w*|to|until|bis|tot|fin|fine|fim|hasta|slut\w*)\b")
_DIGITS_AND_MARKS = re.compile(r"[-+]?\d[\d .,:/+TZ-]*")


def plain(text: str) -> str:
    """Lower case without accents, with ordinary digits, spaces and minus signs."""
    text = unicodedata.normalize("NFKD", text).lower().replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    return "".join(letter for letter in text if unicodedata.category(letter) not in ("Mn", "Cf")).strip()


def words_of(heading: str) -> str:
    """'Temp_Air (°C)' gives 'temp air c'."""
    return " ".join(re.findall(r"[a-z0-9]+", plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading))))


def is_value(cell: str) -> bool:
    """A number, a date, a time or a month, as opposed to a heading or a remark."""
    if _DIGITS_AND_MARKS.fullmatch(cell):
        return True
    text = plain(cell[:80])
    if not re.search(r"\d", cell):
        return text.rstrip(".") in MONTH_WORDS
    is_code = re.fullmatch(r"#.*|[a-z]\d{1,2}[a-z]?", text)  # a heading such as T2M or H1
    return not is_code and _DATE_WORDS.issuperset(re.findall(r"[a-z]+", text))
