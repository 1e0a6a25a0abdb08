"""Each layout is filled with a known load, which must come back hour by hour."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from designs import clear_year, part_of
from sunclad.core import InputError
from sunclad.core.pv.demand import read_demand
from sunclad.core.pv.demand_file.choice import UnclearDemand
from sunclad.core.pv.demand_file.read import demand_columns

KW = np.random.default_rng(4).integers(1, 60, 72) / 10
HOUR = pd.Timedelta("1h")


@cache
def days(first="2023-06-13"):
    start = pd.Timestamp(first)
    return part_of(clear_year(), (start.month, start.day), ((start + 48 * HOUR).month, (start + 48 * HOUR).day))


def table(heading, row, minutes=60, first="2023-06-13"):
    """`row` makes the lines for an interval from its start, its end and its mean kW."""
    starts = pd.date_range(first, periods=72 * 60 // minutes, freq=f"{minutes}min")
    loads = np.repeat(KW, 60 // minutes)
    return "\n".join([heading, *(row(t, t + minutes / 60 * HOUR, kw) for t, kw in zip(starts, loads, strict=True)), ""])


def beside(headings, cells, minutes=60):
    return table(f"time,{headings}", lambda t, _, kw: f"{t:%F %R},{cells(kw)}", minutes)


def comma(value):
    return f"{value:.3f}".replace(".", ",")


def across(headings, per_hour=1):
    rows = np.repeat(KW / per_hour, per_hour).reshape(3, -1)
    lines = [f"1200034,2023-06-{13 + day},{','.join(map(str, row))},{row.sum()}" for day, row in enumerate(rows)]
    return "\n".join([f"MPAN,Date,{','.join(headings)},Total kWh", *lines])


@pytest.fixture
def read(tmp_path):
    def read_text(text, weather=None, **choices):
        (tmp_path / "use.csv").write_text(text, encoding="utf-8")
        return read_demand(tmp_path / "use.csv", weather or days(), **choices)

    return read_text


LAYOUTS = {
    "green button": table(
        'Name,A CUSTOMER\nAddress,"1 Main St, Town"\nAccount Number,1234567890\n\n'
        "TYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST,NOTES",
        lambda t, e, kw: f"Electric usage,{t:%F,%R},{e - HOUR / 60:%R},{kw / 4},kWh,{kw * 0.07:.2f},",
        15,
    ),
    "british": table(
        "Consumption (kWh), Estimated Cost Inc. Tax (p), Start, End",
        lambda t, e, kw: f"{kw / 2}, {kw * 12}, {t:%FT%T}, {e:%FT%T}",
        30,
    ),
    "irish": table(
        "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time",
        lambda t, e, kw: "\n".join(
            f"10001234567,000034,{value},Active {way} Interval (kW),{e:%d-%m-%Y %R}"
            for way, value in (("Export", 0.7), ("Import", kw))
        ),
        30,
    ),
    "belgian": table(
        "Van (datum);Van (tijdstip);Tot (datum);Tot (tijdstip);EAN-code;Meter;Metertype;Register;Volume;Eenheid",
        lambda t, e, kw: "\n".join(
            f'{t:%d-%m-%Y;%T};{e:%d-%m-%Y;%T};="5414";1SAG11;Digitale meter;'
            f"{way} {'Dag' if 7 <= t.hour < 22 else 'Nacht'};{comma(value)};kWh"
            for way, value in (("Afname", kw / 4), ("Injectie", 0.1))
        ),
        15,
    ),
    "french": table(
        "Identifiant PRM;Type de donnees;Date de debut;Date de fin;Grandeur metier;Unite;Pas en minutes\n"
        "01234567890123;Courbe de charge;13/06/2023;16/06/2023;Consommation;W;30\nHorodate;Valeur",
        lambda t, e, kw: f"{e:%FT%T};{kw * 1000:.0f}",
        30,
    ),
    "french, with the export's dates in each row": table(
        "Identifiant PRM;Date de début;Date de fin;Grandeur métier;Unité;Horodate;Valeur;Pas",
        lambda t, e, kw: f"30001234567890;2023-06-13;2023-06-16;CONS;W;{e:%F %T};{kw * 1000:.0f};PT30M",
        30,
    ),
    "spanish": table(
        "CUPS;Fecha;Hora;AE_kWh;AS_KWh;AE_AUTOCONS_kWh;REAL/ESTIMADO",
        lambda t, e, kw: f"ES0031X;{t:%d/%m/%Y};{t.hour + 1};{comma(kw)};0,2;0,1;R",
    ),
    "german": table(
        "Datum;Von;Bis;Zählernummer;Zählerstand (kWh);Netzbezug (kWh);Blindarbeit (kvarh);Arbeitspreis (ct/kWh)",
        lambda t, e, kw: f"{t:%d.%m.%Y;%R};{e:%R};47110815;{t.value // 10**12};{comma(kw / 4)};0,1;31,5",
        15,
    ),
    "settlement periods": table(
        "Date,Settlement Period,kWh", lambda t, e, kw: f"{t:%F},{t.hour * 2 + t.minute // 30 + 1},{kw / 2}", 30
    ),
    "energyplus": table(
        "Date/Time,Environment:Site Outdoor Air Drybulb Temperature [C](Hourly),InteriorLights:Electricity [J](Hourly),"
        "NaturalGas:Facility [J](Hourly),Electricity:Facility [J](Hourly),Electricity:Facility [J](Monthly)",
        lambda t, e, kw: f" {t:%m/%d}  {t.hour + 1:02}:00:00,20.5,1e5,9e7,{kw * 3.6e6:.6E},{'9e9' * (t.hour == 23)}",
    ),
    "two meters' readings": table(
        "time,Zählerstand HT (kWh),Zählerstand NT (kWh)",
        lambda t, e, kw: "\n".join(
            f"{at:%F %R},{5000 + (used := KW[: (at.day - 13) * 24 + at.hour].sum()) / 2:.2f},{900 + used / 2:.2f}"
            for at in ((t, e) if e.day == 16 else (t,))
        ),
    ),
    "half hours across": across([f"{slot // 2:02}:{slot % 2 * 30:02} kWh" for slot in range(48)], 2),
    "hours across": across([f"H{hour}" for hour in range(1, 25)]),
    "an inverter's portal": beside(
        "PV production (Wh),Self-consumption (Wh),Consumption (Wh),Energy from grid (Wh),Battery (%)",
        lambda kw: f"500,50,{kw * 1000:.0f},{kw * 1000 - 50:.0f},80",
    ),
    "tariffs": beside("Day (kWh),Night (kWh)", lambda kw: f"{kw * 0.75},{kw * 0.25}"),
    "tariffs and their total": beside("Peak kWh,Off-peak kWh,Total kWh", lambda kw: f"{kw / 2},{kw / 2},{kw}"),
    "energy and power": beside("Usage (kWh),Demand (kW),Max demand (kW)", lambda kw: f"{kw / 4},{kw},{kw + 1}", 15),
    "a meter's number with no heading": beside("A,B", lambda kw: f"47110815,{kw}"),
    "units that change": beside("Value,Unit", lambda kw: f"{kw},kWh" if kw > 1 else f"{kw * 1000:.0f},Wh"),
    "units in the cells": beside("Usage", lambda kw: f"{kw * 250:.0f} Wh", 15),
    "a unit in the title": "Load in W\n" + beside("Value", lambda kw: f"{kw * 1000:.0f}", 15),
    "a flaw in another column": beside("kWh,Price", lambda kw: f"{kw},{'tbc' if kw == KW[5] else kw * 3}"),
    "end before start": table("End,Start,Date,kWh", lambda t, e, kw: f"{e:%R},{t:%R},{t:%F},{kw}"),
    "a unit in the first row only": beside("Use,Unit", lambda kw: f"{kw * 1000:.0f},").replace(",\n", ",Wh\n", 1),
    "australian": "100,NEM12,202307010000,A,B\n"
    + "".join(
        f"200,6001234567,E1E2B1,{suffix},{suffix},N1,77,KWH,30,\n"
        + "".join(
            f"300,202306{13 + day},{','.join(map(str, row))},A,,,20230701000000,\n"
            for day, row in enumerate(np.repeat(KW / 2 * share, 2).reshape(3, -1))
        )
        for suffix, share in (("B1", 2), ("E1", 0.75), ("E2", 0.25))
    )
    + "900\n",
    "russian": beside("Цена,Потребление (кВт·ч)", lambda kw: f"5,{kw / 2}", 30),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_the_load_comes_back(read, name):
    np.testing.assert_allclose(read(LAYOUTS[name]).hourly_kwh, KW, rtol=1e-6)


@pytest.mark.parametrize(
    ("heading", "per_kwh"),
    [
        *((name, 1) for name in ("Use (K Wh)", "KW-HR", "kW·h", "Kilowatt hours", "Kilowattstunden", "usageKWh")),
        ("Use (kW/h)", 1),
        ("Energy (kWh/15min)", 1),
        ("Mean (kWh/h)", 4),
        ("Block W load (kW)", 4),
        ("energyWh", 1000),
        ("Use [MJ]", 3.6),
        ("Use (MWh)", 0.001),
        ("Electricity (kBtu)", 3.412142),
        ("Facility Total Electricity Demand Rate [W](TimeStep)", 4000),
    ],
)
def test_units_however_they_are_spelled(read, heading, per_kwh):
    np.testing.assert_allclose(read(beside(heading, lambda kw: f"{kw / 4 * per_kwh:.8f}", 15)).hourly_kwh, KW, 1e-5)


@pytest.mark.parametrize(
    "heading",
    [
        "Price",
        "EUR/MWh",
        "Cost of usage",
        "Meter number",
        "PV (kWh)",
        "Einspeisung kWh",
        "Gas use (kWh)",
        "Use (kWh/m2)",
    ],
)
def test_other_things_are_never_the_demand(read, heading):
    with pytest.raises(UnclearDemand, match="no column that looks like electricity used"):
        read(beside(heading, str))
    np.testing.assert_allclose(read(beside(f"{heading},Building", lambda kw: f"{kw + 7},{kw}")).hourly_kwh, KW)


def test_a_title_can_show_that_the_values_are_generation(read):
    with pytest.raises(UnclearDemand, match="no column"):
        read("Grandeur metier,Unite\nProduction,kW\n" + beside("Valeur", str))


@pytest.mark.parametrize("marks", ["Natural gas usage,kWh", "Usage,therms", "Export,kWh"])
def test_rows_that_say_they_are_something_else(read, marks):
    kind, unit = marks.split(",")
    with pytest.raises(UnclearDemand, match="no column"):
        read(beside("Type,Usage,Units", lambda kw: f"{kind},{kw},{unit}"))


@pytest.mark.parametrize(
    "headings",
    [
        "Shop (kWh),Flats (kWh)",
        "Main (kW),Lift load (kW)",
        "This year,Last year",
        "Consumption,Heat pump (kWh)",
        "Load 1,Load 2",
    ],
)
def test_an_unclear_column_is_named_and_can_be_chosen(read, headings, tmp_path):
    text, (first, second) = beside(headings, lambda kw: f"{kw},1.5"), headings.split(",")
    with pytest.raises(UnclearDemand) as refusal:
        read(text)
    assert all(name in str(refusal.value) for name in (first, second))
    assert sorted(demand_columns(tmp_path / "use.csv")) == sorted([first, second])
    np.testing.assert_allclose(read(text, column=first.upper()).hourly_kwh, KW)
    np.testing.assert_allclose(read(text, column=f"{first} + {second}").hourly_kwh, KW + 1.5)
    with pytest.raises(UnclearDemand, match='no single column "Garage"'):
        read(text, column="Garage")


def test_two_meters_in_one_column_are_told_apart(read):
    text = table("Meter,time,kWh", lambda t, e, kw: f"1001,{t:%F %R},{kw}\n1002,{t:%F %R},1")
    with pytest.raises(UnclearDemand, match=r"1001: kWh.*1002: kWh"):
        read(text)
    np.testing.assert_allclose(read(text, column="1001").hourly_kwh, KW)


@pytest.mark.parametrize(
    "text",
    [
        beside("Value", str, 15),
        beside("Use (kWh),Unit", "{},W".format, 15),
        beside("Use,Unit", "{},elec".format),
        "Rated power (kW),9\n" + beside("Value", str, 15),
    ],
    ids=range(4),
)
def test_an_unclear_unit_can_be_chosen(read, text):
    with pytest.raises(UnclearDemand, match="Choose the demand unit"):
        read(text)
    np.testing.assert_allclose(read(text, unit="kW").hourly_kwh, KW)


@pytest.mark.parametrize(("scale", "word"), [(1000, "much"), (0.001, "little")])
def test_an_implausible_total_gets_a_note(read, scale, word):
    assert f"unusually {word}" in read(beside("kWh", lambda kw: f"{kw * scale:.4f}")).notes[-1]
    assert read(beside("kWh", str)).notes == []


@pytest.mark.parametrize("first", ["2023-03-25", "2023-10-28"])
@pytest.mark.parametrize("style", ["numbered", "25:00", "quarters", "sorted by the clock"])
def test_the_days_on_which_clocks_change(read, first, style):
    per_hour = 1 if style in ("numbered", "25:00") else 4
    start = pd.Timestamp(first, tz="Europe/Madrid")
    times = pd.date_range(start, start + pd.DateOffset(days=3), freq=f"{60 // per_hour}min", inclusive="left")
    counts = ((times - times.normalize()) / HOUR * per_hour).astype(int) + 1
    loads = times.tz_convert("Etc/GMT-1").hour * 7 % 24 + 1
    spelled = {"25:00": [f"{count:02}:00" for count in counts], "sorted by the clock": times.strftime("%R")}
    rows = list(zip(times.strftime("%F"), spelled.get(style, counts), loads, strict=True))
    rows = sorted(rows, key=lambda row: row[:2]) if style == "sorted by the clock" else rows
    text = f"Fecha;{'Periodo' if style == 'quarters' else 'Hora'};kW\n" + "".join("{};{};{}\n".format(*r) for r in rows)
    np.testing.assert_allclose(read(text, days(first)).hourly_kwh[:70], np.arange(70) * 7 % 24 + 1)


def test_other_days_serve_a_short_weather_with_a_note(read):
    demand = read(beside("kWh", str), days("2023-01-10"))
    np.testing.assert_allclose(demand.hourly_kwh, np.tile(KW.reshape(3, 24).mean(axis=0), 3))
    assert "other days" in demand.notes[0]


def test_energyplus_design_days_are_left_out(read):
    dates = ["01/21", "07/21", *pd.date_range("2023-01-01", periods=365).strftime("%m/%d")]
    rows = [
        f" {day}  {hour:02}:00:00,{7.2e6 if n < 2 else 3.6e6}" for n, day in enumerate(dates) for hour in range(1, 25)
    ]
    demand = read("\n".join(["Date/Time,Electricity:Facility [J](Hourly)", *rows]), clear_year())
    assert demand.yearly_kwh == pytest.approx(8760)


def test_damaged_layouts_raise_only_input_error(read):
    rng, weather, totals = np.random.default_rng(1), days(), []
    for text in LAYOUTS.values():
        for _ in range(2):
            letters = np.array(list(text[:2500]))
            letters[rng.integers(min(len(letters), 400), size=4)] = rng.choice(list('09-e.,;\n W"'), 4)
            try:
                totals.append(read("".join(letters) + text[2500:], weather).yearly_kwh)
            except InputError as error:
                assert "use.csv" in str(error)
    assert totals
    assert np.isfinite(totals).all()
