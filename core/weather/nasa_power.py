"""NASA POWER's hourly CSV, which states its site, its clock and its units in sentences above the table."""

import re
from dataclasses import replace

from ..tables.grid import Table
from ..tables.spelling import plain

# For each heading of a plain table, the parameters that can serve, the best first.
_PARAMETERS = {
    "GHI": ("allsky_sfc_sw_dwn",),
    "DNI": ("allsky_sfc_sw_dni",),
    "DHI": ("allsky_sfc_sw_diff",),
    "Temperature": ("t2m",),
    "Wind speed": ("ws10m", "ws2m"),
}
_FIGURES = {
    "latitude": r"\blatitude\W*?(-?\d+(?:[.,]\d+)?)",
    "longitude": r"\blongitude\W*?(-?\d+(?:[.,]\d+)?)",
    "elevation": r"\belevation.*= *(-?\d+(?:[.,]\d+)?)",
}


def is_nasa_power(table: Table) -> bool:
    return bool(re.search(r"nasa/power|-end header-", _header(table)))


def with_plain_headings(table: Table) -> Table:
    """An hour's number is its start, in UTC or in 'LST': the whole hour nearest to the longitude's own time."""
    header, codes = _header(table), [plain(name) for name in table.names]
    figures = {name: found[1] for name, pattern in _FIGURES.items() if (found := re.search(pattern, header))}
    names = list(table.names)
    for heading, choices in _PARAMETERS.items():
        for rank, code in enumerate(code for code in choices if code in codes):
            unit = re.search(rf"^\W*{code}\b.*\((.*)\)", header, re.MULTILINE)
            spelled = unit[1].replace("w-hr", "wh").replace("^", "") if unit else ""
            names[codes.index(code)] = "unused" if rank else f"{heading} ({spelled})"
    if "hr" in codes and "longitude" in figures:
        zone = 0 if re.search(r"\butc\b", header) else round(float(figures["longitude"].replace(",", ".")) / 15)
        names[codes.index("hr")] = f"Hour start (UTC{zone:+})"
    return replace(table, names=names, preamble=[list(figure) for figure in figures.items()])


def _header(table: Table) -> str:
    return "\n".join(plain(table.separator.join(row)[:300]) for row in table.preamble[:60])
