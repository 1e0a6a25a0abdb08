"""Weather files, recognised by their content."""

from pathlib import Path

from ..errors import InputError
from ..tables.grid import Table, cut_short, parse_table
from ..tables.numbers import lone_number
from ..tables.text import file_label, read_text
from .checks import checked
from .formats import has_epw_rows, heading, read_epw, read_wea
from .monthly import monthly_weather
from .monthly_table import is_monthly
from .nasa_power import is_nasa_power, with_plain_headings
from .pvgis import is_json, pvgis_table
from .record import Record
from .series import Site, Weather
from .tabular import read_tabular


def read_weather(path: str | Path, site: Site | None = None) -> Weather:
    """An EPW, TMY3, PVGIS, NSRDB, SAM, NASA POWER or .wea file, or a plain table, checked and repaired.

    `site` serves tables that name none. Rows keep the file's count, and `notes` lists every repair.
    """
    text, label = read_text(path, "weather"), file_label(path, "weather")
    table = pvgis_table(text, label, "tmy_hourly", "typical year") if is_json(text) else parse_table(text, label)
    if is_monthly(table):
        return monthly_weather(table, site, Path(path).name)
    return checked(_record(table, site), Path(path).name)


def _record(table: Table, site: Site | None) -> Record:
    location = heading(table, "location")
    if location and (heading(table, "data periods") or has_epw_rows(table)):
        return read_epw(table, location)
    if location and len(location) >= 10 and lone_number(location[6]) is not None:
        raise cut_short(table.label)
    if has_epw_rows(table):
        raise InputError(f"{table.label} has lost its LOCATION line, which names the site. Download it again.")
    if heading(table, "weather_data_file_units") or (heading(table, "place") and heading(table, "time_zone")):
        return read_wea(table)
    return read_tabular(with_plain_headings(table) if is_nasa_power(table) else table, site)
