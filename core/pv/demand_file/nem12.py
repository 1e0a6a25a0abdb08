"""NEM12, the file of Australian smart meters: a record 200 names a register, and each record 300 holds a day of it."""

from ...errors import InputError
from ...tables.grid import MAX_ROWS, Table

_REGISTERS = {"E": "Import", "B": "Export"}  # by the first letter of the suffix; the others are reactive


def is_nem12(text: str) -> bool:
    return text.lstrip().startswith(("100,NEM12", "200,")) and "\n300," in text[:2000]


def nem12_table(text: str, label: str) -> Table:
    """A row for each interval. Registers of one meter and one direction, such as E1 and E2, are its tariffs."""
    rows, lines, register, minutes = [], [], ["", ""], 30
    for number, line in enumerate(text.split("\n"), 1):
        cells = [cell.strip() for cell in line[:10_000].split(",")]
        if cells[0] == "200":
            if len(cells) < 9 or cells[8] not in ("5", "15", "30", "60"):
                raise InputError(f"{label}, line {number}: the length of an interval is missing. Download it again.")
            kind = _REGISTERS.get(cells[4][:1].upper(), "Reactive")
            register, minutes = [f"{cells[1]} {kind} tariff {cells[4][1:]}", cells[7]], int(cells[8])
        elif cells[0] == "300":
            for slot, value in enumerate(cells[2 : 2 + 1440 // minutes]):
                rows.append([cells[1], "{:02}:{:02}".format(*divmod(slot * minutes, 60)), *register, value])
                lines.append(number)
        if len(rows) > 2 * MAX_ROWS:
            raise InputError(f"{label} has more values than the limit of {2 * MAX_ROWS:,}. Keep one year of it.")
    if not rows:
        raise InputError(f"{label} holds no table of numbers. Check that it is the right file, and complete.")
    names = ["Date", "Start", "Register", "Unit", "Value"]
    return Table(label, ",", [names], names, rows, lines)
