import numpy as np
import pandas as pd
import pytest
from station import SITE, epw_text, saved, truth
from sunclad.core import InputError
from sunclad.core.tables import read_series
from sunclad.core.weather.align import align
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.read import read_weather

STARTS = pd.date_range("2023-10-05", periods=24 * 10, freq="h")
VALUES = np.round(np.random.default_rng(2).uniform(0, 2500, len(STARTS)), 2)
YEAR = clear_sky(SITE)


def table(dates="%Y-%m-%d %H:%M", separator=",", number="{}".format, head=("time", "Bâtiment (W)"), starts=STARTS):
    stamps = starts.strftime(dates) if isinstance(dates, str) else map(dates, starts)
    rows = [f"{stamp}{separator}{number(value)}" for stamp, value in zip(stamps, VALUES, strict=False)]
    return "\n".join([separator.join(head), *rows]) + "\n"


def european(value):
    return f"{value:,.2f}".translate({ord(","): ".", ord("."): ","})


def read(folder, content):
    return read_series(saved(folder, content, "load.csv"), "demand")


SPELLINGS = {
    "clean": table(),
    **{name: table().encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "windows": table().replace("\n", "\r\n"),
    "doubled returns": table().replace("\n", "\r\r\n"),
    "old mac": table().replace("\n", "\r"),
    "decimal commas": table(separator=";", number=european),
    "quoted decimal commas": table(number=lambda value: f'"{european(value)}"'),
    "thousands": table(number='"{:,.2f}"'.format),
    "swiss": table(separator=";", number=lambda value: f"{value:,.2f}".replace(",", "'")),
    "french": table(separator="\t", number=lambda value: european(value).replace(".", "\N{NARROW NO-BREAK SPACE}")),
    "spaces": table(separator="   "),
    "sep line": "sep=|\n" + table(separator="|"),
    "title and total": "Meter 12, exported 2024-01-05\n,\n" + table() + "\nTotal,123456\n",
    "empty rows": table().replace("\n", "\n,\n\n"),
    "units row": table(head=("time", "Bâtiment\n,W")),
    "text column": table(head=("meter,time", "Bâtiment (W)"), dates="M-1a,%Y-%m-%d %H:%M"),
    "two columns": table("%d.%m.%Y,%H:%M", head=("Datum,Uhrzeit", "Bâtiment (W)")),
    "range": table(lambda t: f"{t:%d/%m/%Y,%H:%M} - {t.hour + 1}:00", head=("day,interval", "Bâtiment (W)")),
    "hour ending": table(lambda t: f"{t:%m/%d/%Y},{t.hour + 1}", head=("Date,Hour", "Bâtiment (W)")),
    "parts": table("%Y,%b,%d,%H", head=("YEAR,MO,DY,HR", "Bâtiment (W)")),
    "day of year": table("%Y,%j,%H%M", head=("Year,DOY,Time", "Bâtiment (W)")),
    "spreadsheet days": table(lambda t: f"{(t - pd.Timestamp('1899-12-30')) / pd.Timedelta(days=1):.5f}"),
    "unix": table(lambda t: int(t.timestamp())),
    "bare midnight": table().replace(" 00:00", ""),
    "german month": table("%d. Okt. %Y %H:%M Uhr"),
    **{
        dates: table(dates, ";")
        for dates in (
            "%Y-%m-%dT%H:%M:%S.000Z",
            "%Y/%m/%d %H:%M:%S",
            "%d/%m/%Y %H:%M",
            "%m/%d/%Y %I:%M:%S %p",
            "%m/%d/%y %I %p",
            "%d.%m.%y %H:%M",
            "%d.%m.%Y %H.%M",
            "%d-%m-%Y %H:%M",
            "%d-%b-%Y %Hh%M",
            "%A, %B %d, %Y %H:%M",
            "%a %b %d %H:%M:%S %Y",
            "%H:%M %d/%m/%Y",
            "%Y%m%d%H%M",
            "%Y%m%d %H:%M",
            "%Y%m%dT%H%M%S",
            "%Y-%m-%d %H",
            "%Y年%m月%d日 %H:%M",
        )
    },
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_reads_like_the_clean_file(tmp_path, name):
    series = read(tmp_path, SPELLINGS[name])
    assert np.array_equal(series.times, STARTS + pd.Timedelta("30min"))
    assert list(series.columns) == ["Bâtiment (W)"]
    assert np.array_equal(series.columns["Bâtiment (W)"], VALUES)
    assert (series.step_hours, series.notes) == (1, [])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table("%d/%m/%Y %H:%M", starts=STARTS[:24]), 'line 2: the date "05/10/2023" is ambiguous'),
        (table(separator=";", number=lambda value: f"{value + 1000:,.0f}"), "line 2: .* is ambiguous"),
        (table(separator=";", number=lambda value: f"{value / 1000 + 1:.3f}"), "line 2: .* is ambiguous"),
        (table().replace(str(VALUES[3]), "about 5"), 'line 5: "about 5" in Bâtiment'),
        (table().replace("2023-10-06 03:00", "2023-13-06 03:00"), "line 29: .* not a date"),
        (table().replace("2023-10-06 03:00", "2023-10-06 27:00"), "line 29: .* not a time"),
        (table().replace("2023-10-06 13:00", "2023-10-06 12:00"), "line 39: its time overlaps that of line 38"),
        (table("%Y-%m-%d", starts=pd.date_range("2023-01-01", periods=99, freq="7D")), "every 7 days"),
        ("kWh\n" + "1.5\n" * 8000, "8,000 rows and no dates"),
    ],
    ids=lambda value: value[:24],
)
def test_doubtful_tables_are_refused_by_name(tmp_path, content, message):
    with pytest.raises(InputError, match=f"The demand file load.csv.*{message}"):
        read(tmp_path, content)


def test_a_first_row_with_no_date_does_not_become_the_headings(tmp_path):
    series = read(tmp_path, table().replace("2023-10-05 00:00", "unknown"))
    assert np.array_equal(series.columns["Bâtiment (W)"], VALUES[1:])
    assert "line 2" in series.notes[0]


def test_whole_numbers_with_thousands_marks(tmp_path):
    series = read(tmp_path, table(separator=";", number=lambda value: european(round(value))[:-3]))
    assert np.array_equal(series.columns["Bâtiment (W)"], np.round(VALUES))


def test_days_that_could_be_months_are_read_in_a_row_and_told(tmp_path):
    series = read(tmp_path, table("%m/%d/%Y %H:%M", starts=STARTS[:72]))
    assert np.array_equal(series.times, STARTS[:72] + pd.Timedelta("30min"))
    assert "read as 5 October" in series.notes[0]


def test_newest_first_and_repeated_rows(tmp_path):
    head, *rows = table().splitlines()
    series = read(tmp_path, "\n".join([head, *rows[::-1], rows[0]]))
    assert np.array_equal(series.columns["Bâtiment (W)"], VALUES)
    assert len(series.notes) == 2


@pytest.mark.parametrize(
    "text",
    [
        "".join(f"{hour % 7}.5\n" for hour in range(8760)),
        "Load in kW\n" + "".join(f"{hour % 7},5\n" for hour in range(8760)),
        "hour,kW\n" + "".join(f"{hour + 1},{hour % 7}.5\n" for hour in range(8760)),
        "".join(f"{hour // 4 % 7}.{hour % 4 * 2 + 2}\n" for hour in range(35040)),
    ],
    ids=["bare", "decimal commas", "numbered", "quarter hours"],
)
def test_a_year_of_rows_needs_no_dates(tmp_path, text):
    series = read(tmp_path, text)
    (column,) = series.columns
    assert align(series, column, YEAR) == pytest.approx(np.arange(8760) % 7 + 0.5)


@pytest.mark.parametrize("gap", ["", "n/a", "-999", "9999"])
def test_a_gap_in_a_bare_column_keeps_the_hours_in_place(tmp_path, gap):
    series = read(tmp_path, "kW\n" + "1\n" * 100 + f"{gap}\n" + "2\n" * 8659)
    assert align(series, "kW", YEAR)[99:102] == pytest.approx([1, np.nan, 2], nan_ok=True)


@pytest.mark.parametrize("dates", ["%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M%z"])
def test_a_meter_on_daylight_saving(tmp_path, dates):
    starts = pd.date_range("2023-01-01", periods=8760, freq="h", tz="Europe/Rome")
    text = "time,kW\n" + "".join(f"{stamp},{row}\n" for row, stamp in enumerate(starts.strftime(dates)))
    assert np.array_equal(align(read(tmp_path, text), "kW", YEAR), np.arange(8760))


def test_align_converts_utc_and_leaves_other_days_unknown(tmp_path):
    aligned = align(read(tmp_path, table(head=("time (UTC)", "W"))), "W", YEAR)
    known = np.flatnonzero(np.isfinite(aligned))
    assert aligned[known] == pytest.approx(VALUES)
    assert (YEAR.month[known[0]], YEAR.day[known[0]], YEAR.hour[known[0]]) == (10, 5, 1.5)


def test_a_daily_row_serves_its_24_hours(tmp_path):
    series = read(tmp_path, table("%d/%m/%Y", starts=pd.date_range("2023-01-01", periods=60)))
    assert align(series, "Bâtiment (W)", YEAR)[: 60 * 24] == pytest.approx(np.repeat(VALUES[:60], 24))


def test_align_to_a_half_hourly_leap_year(tmp_path):
    weather = read_weather(saved(tmp_path, epw_text(truth(30, 2016).loc["2016-02-28":"2016-03-01"], minutes=30)))
    aligned = align(read(tmp_path, "kW\n" + "".join(f"{hour}\n" for hour in range(8760))), "kW", weather)
    assert np.array_equal(aligned, np.repeat(np.concatenate([day * 24 + np.arange(24) for day in (58, 58, 59)]), 2))
