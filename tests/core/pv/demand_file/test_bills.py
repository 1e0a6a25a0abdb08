import numpy as np
import pandas as pd
import pytest
from designs import clear_year
from sunclad.core import InputError
from sunclad.core.pv.demand import read_demand

KWH = np.array([910, 820, 700, 610, 480, 450, 430, 440, 520, 660, 790, 950])
FIRSTS = pd.date_range("2022-07-01", periods=12, freq="MS")
GERMAN = ["Januar", "Feb.", "März", "April", "Mai", "Juni", "Juli", "August", "Sept.", "Oktober", "Nov.", "Dezember"]
DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def bills(heading, row, firsts=FIRSTS):
    """`row` makes a line from a month's first day, its last and its kWh."""
    return "\n".join([heading, *(row(t, t + pd.offsets.MonthEnd(), KWH[t.month - 1]) for t in firsts), ""])


@pytest.fixture
def read(tmp_path):
    def read_text(text, **choices):
        (tmp_path / "bills.csv").write_text(text, encoding="utf-8")
        return read_demand(tmp_path / "bills.csv", clear_year(), **choices)

    return read_text


BILLS = {
    **{
        spelling: bills("Period,kWh", lambda t, _, kwh, spelling=spelling: f"{t:{spelling}},{kwh}")
        for spelling in ("%b", "%B %Y", "%b-%y", "%Y-%m", "%m/%Y", "%F", "%d/%m/%Y", "%m/%d/%Y", "%Y年%m月", "%F 00:00")
    },
    "numbered": bills("Year,Month,Use (Wh)", lambda t, _, kwh: f"{t.year},{t.month},{kwh * 1000}"),
    "german": bills("Monat;Verbrauch;Kosten", lambda t, _, kwh: f"{GERMAN[t.month - 1]};{kwh},0;{kwh // 3},50"),
    "with a total": bills("Month,Amount ($),Days,Demand (kW),Usage", lambda t, e, kwh: f"{t:%b},99,{e.day},4,{kwh}")
    + f"Total,1188,365,,{KWH.sum()}\n",
    "last days": bills("Date,kWh", lambda _, e, kwh: f"{e:%d.%m.%Y},{kwh}"),
    "from and to": bills("Issued,From,To,kWh", lambda t, e, kwh: f"{e + pd.Timedelta('9D'):%F},{t:%F},{e:%F},{kwh}"),
    "ranges": bills("Period,kWh", lambda t, e, kwh: f"{t:%m/%d/%Y} - {e + pd.Timedelta('1D'):%m/%d/%Y},{kwh}"),
    "newest first": bills("Month,kWh", lambda t, _, kwh: f"{t:%b %Y},{kwh}", FIRSTS[::-1]),
    "two years": bills(
        "Month,kWh",
        lambda t, _, kwh: f"{t:%Y-%m},{kwh + (50 if t.year == 2024 else -50)}",
        pd.date_range("2023-01", periods=24, freq="MS"),
    ),
    "tariffs": bills("Mois;Heures pleines (kWh);Heures creuses (kWh)", lambda t, _, kwh: f"{t:%m/%Y};{kwh - 99};99"),
    "with gas": bills("Month,Fuel,kWh", lambda t, _, kwh: f"{t:%b},Gas,2000\n{t:%b},Electricity,{kwh}"),
    "a day's mean": bills("Month,kWh/day", lambda t, e, kwh: f"{t:%b},{kwh / e.day}"),
    "a mean day beside it": bills("Month,Average daily use (kWh),kWh", lambda t, e, k: f"{t:%b},{k / e.day},{k}"),
    "day numbers": bills("Month,kWh", lambda t, _, kwh: f"{(t - pd.Timestamp('1899-12-30')).days},{kwh}"),
    "a total named last": bills("kWh,Month", lambda t, _, kwh: f"{kwh},{t:%b}") + f"{KWH.sum()},Total\n",
    "across": f",{','.join(GERMAN)}\nkWh,{','.join(map(str, KWH))}\nEUR,{','.join(map(str, KWH // 3))}\n",
    "bare": "\n".join(map(str, KWH)),
    "readings": "Date,Meter reading\n"
    + "".join(
        f"{t:%F},{kwh}\n"
        for t, kwh in zip(pd.date_range("2023", periods=13, freq="MS"), np.cumsum([31000, *KWH]), strict=True)
    ),
}


@pytest.mark.parametrize("name", BILLS)
def test_each_month_comes_back(read, name):
    demand = read(BILLS[name])
    np.testing.assert_allclose(demand.monthly_kwh, KWH)
    assert (demand.yearly_kwh, demand.hourly_kwh) == (pytest.approx(KWH.sum()), None)


@pytest.mark.parametrize("days", [7, 30, 61, 91])
def test_bills_that_straddle_months_are_spread_over_their_days(read, days):
    starts = pd.date_range("2022-03-17", "2023-03-16", freq=f"{days}D")
    rows = [f"{t:%d/%m/%Y},{t + pd.Timedelta(days=days - 1):%d/%m/%Y},{20 * days}" for t in starts]
    np.testing.assert_allclose(read("\n".join(["Start,End,kWh", *rows])).monthly_kwh, 20 * DAYS)


def test_a_lost_bill_is_filled_and_noted(read):
    demand = read(bills("Month,kWh", lambda t, e, _: f"{t:%b %Y},{10 * e.day}", FIRSTS.delete(3)))
    np.testing.assert_allclose(demand.monthly_kwh, 10 * DAYS)
    assert "31 days with no bill, the first in October" in demand.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (bills("Month,kWh", lambda t, _, kwh: f"{t:%b},{kwh}", FIRSTS[3:9]), "covers only 50%"),
        (bills("Month,kWh", lambda t, _, kwh: f"{t:%b %Y},{kwh}") + "Jun 2023,5\n", "overlaps"),
        (bills("Month,kWh", lambda t, _, kwh: f"{t:%b %Y},{t.toordinal()}"), "only rise"),
        (bills("Month,2022,2023", lambda t, _, kwh: f"{t:%b},{kwh},{kwh + 9}"), "several columns"),
        (bills("Month,Peak demand (kW),Bill", lambda t, _, kwh: f"{t:%b},4,{kwh}"), "no column"),
        ("Year,kWh\n" + "".join(f"{2010 + n},{kwh}\n" for n, kwh in enumerate(KWH)), "no dates"),
    ],
    ids=range(6),
)
def test_doubtful_bills_are_refused_by_name(read, text, message):
    with pytest.raises(InputError, match=f"bills.csv.*{message}"):
        read(text)
