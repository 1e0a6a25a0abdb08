"""What the lines above a table's headings say about its values."""

import re

from ...tables.grid import Table
from .headings import Claim, claim_of, is_own_supply, is_unit_heading
from .units import Unit, unit_in

_MOST_LINES = 60


def unit_above(table: Table) -> Unit | None:
    """A unit after or under the word 'Unit', or else in a title such as 'Use in kWh'."""
    rows = table.preamble[-_MOST_LINES:]
    named, loose = set(), set()
    for row, below in zip(rows, [*rows[1:], []], strict=False):
        for column, cell in enumerate(row):
            if is_unit_heading(cell):
                near = (cell, *row[column + 1 : column + 2], *below[column : column + 1])
                named.add(next(filter(None, map(unit_in, near)), None))
            elif row is not rows[-1] and _is_about_the_values(cell) and not "".join(row[column + 1 :]).strip():
                loose.add(unit_in(cell))
    found = named - {None} or loose - {None}
    return found.pop() if len(found) == 1 else None


def titled_otherwise(table: Table) -> bool:
    """Whether they speak of generation or of gas, and nowhere of electricity used."""
    cells = [re.sub(r"(?i)export\w*", "", cell[:200]) for row in table.preamble[-_MOST_LINES:-1] for cell in row[:20]]
    is_other = any(is_own_supply(cell) or re.search(r"(?i)\bga[sz]", cell) for cell in cells)
    return is_other and not any(claim_of(cell) > Claim.READING or re.search("(?i)ele[ck]tr", cell) for cell in cells)


def _is_about_the_values(cell: str) -> bool:
    """As opposed to one figure, such as 'Yearly use: 4200 kWh'."""
    is_named = claim_of(cell) > Claim.READING or re.search(r"(?i)values|werte|valeurs|valor|energ|power|leistung", cell)
    return bool(is_named) and not re.search(r"(?i)\d ?[km]?w", cell)
