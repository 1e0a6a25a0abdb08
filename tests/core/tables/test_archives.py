import zipfile
from datetime import datetime, time, timedelta

import numpy as np
import pytest
from station import epw_text, saved, truth
from sunclad.core import InputError
from sunclad.core.tables import archive, read_series, read_text
from sunclad.core.weather.read import read_weather

STARTS = [datetime(2023, 10, 5) + timedelta(hours=hour) for hour in range(48)]
VALUES = [1.234, 250, 1.5e-7, 7] * 12
CSV = "time,kW\n" + "".join(f"{start},{value}\n" for start, value in zip(STARTS, VALUES, strict=True))


def zipped(folder, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(folder / "files.zip", "w", method) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return folder / "files.zip"


def workbook(folder, sheets, from_1904=False):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    if from_1904:
        book.epoch = datetime(1904, 1, 1)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def parts_of(path):
    with zipfile.ZipFile(path) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


def is_the_table(path):
    series = read_series(path, "demand")
    middles = np.array(STARTS, dtype="datetime64[s]") + np.timedelta64(30, "m")
    return np.array_equal(series.times, middles) and series.columns["kW"].tolist() == VALUES


ROWS = [("time", "kW"), *zip(STARTS, VALUES, strict=True)]
BOOKS = {
    "plain": {"A": ROWS},
    "title and margin": {"A": [['The "old" meter'], [], *([None, *row] for row in ROWS)]},
    "date and time": {"A": [("Date", "Time", "kW"), *((t.date(), time(t.hour), kw) for t, kw in ROWS[1:])]},
    "text": {"A": [[str(cell) for cell in row] for row in ROWS]},
    "never split": {"A": [[line] for line in CSV.splitlines()]},
    "a cover sheet": {"Info": [["Meter", 7], ["Year", 2023]], "Data": ROWS},
    "named sheets": {"Production": [ROWS[0], *((t, 9) for t in STARTS)], "Consommation": ROWS},
}


@pytest.mark.parametrize("name", BOOKS)
def test_a_workbook_reads_like_its_csv(tmp_path, name):
    assert is_the_table(workbook(tmp_path, BOOKS[name]))


def test_a_workbook_that_counts_from_1904_inside_a_zip(tmp_path):
    assert is_the_table(zipped(tmp_path, {"book.xlsx": workbook(tmp_path, BOOKS["plain"], True).read_bytes()}))


def test_a_workbooks_messages_name_sheets_and_rows(tmp_path):
    with pytest.raises(InputError, match='several sheets: "2022", "2023"'):
        read_text(workbook(tmp_path, {"2022": ROWS, "2023": ROWS}), "demand")
    with pytest.raises(InputError, match='line 12: "lots"'):
        read_series(workbook(tmp_path, {"A": [[], *ROWS[:10], (STARTS[9], "lots"), *ROWS[11:]]}), "demand")


def test_the_epw_is_taken_from_among_its_companions(tmp_path):
    text = epw_text(truth().iloc[:48])
    others = {f"site{ending}": "0 1 2" for ending in (".clm", ".wea", ".ddy", ".stat", ".rain", ".pvsyst")}
    packed = read_weather(zipped(tmp_path, {**others, "__MACOSX/._site.epw": "x", "site.EPW": text}))
    assert np.array_equal(packed.ghi, read_weather(saved(tmp_path, text)).ghi)


def test_the_electricity_is_taken_and_not_the_gas(tmp_path):
    assert is_the_table(zipped(tmp_path, {"gas_usage.csv": "1", "out/electric_usage.csv": CSV.encode("utf-16")}))


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"a.csv": CSV, "b.csv": CSV}, 'several tables: "a.csv", "b.csv"'),
        ({"photo.jpg": "x"}, "no table in it"),
        ({}, "no table in it"),
        ({"mimetype": "x", "content.xml": "x"}, "Save the sheet as .xlsx or CSV"),
        ({"xl/workbook.xml": "<workbook"}, "damaged"),
        ({"xl/workbook.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}, "damaged"),
        ({"big.csv": "1" * 1_000_001}, "limit of 1 MB"),
    ],
    ids=range(7),
)
def test_refusals(tmp_path, monkeypatch, members, message):
    monkeypatch.setattr(archive, "MAX_UNPACKED_MB", 1)
    with pytest.raises(InputError, match=f"files.zip.*{message}"):
        read_text(zipped(tmp_path, members), "demand")


def test_a_workbooks_parts_count_together(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "MAX_UNPACKED_MB", 1)
    parts = {name: part + b" " * 400_000 for name, part in parts_of(workbook(tmp_path, BOOKS["plain"])).items()}
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_text(zipped(tmp_path, parts), "demand")


def test_a_size_that_is_understated_is_not_believed(tmp_path):
    content = zipped(tmp_path, {"a.csv": "1" * 77_777}).read_bytes()
    with pytest.raises(InputError, match="damaged"):
        read_text(saved(tmp_path, content.replace((77_777).to_bytes(4, "little"), (9).to_bytes(4, "little"))), "demand")


def test_damaged_workbooks_raise_only_input_error(tmp_path):
    rng, parts, refused = np.random.default_rng(0), parts_of(workbook(tmp_path, BOOKS["plain"])), 0
    for trial in range(120):
        name = ("xl/worksheets/sheet2.xml", "xl/workbook.xml", "xl/styles.xml", "")[trial % 4]
        content = bytearray(parts[name] if name else zipped(tmp_path, parts).read_bytes())
        content[rng.integers(len(content))] = rng.choice(list(b'09-eA"'))
        try:
            read_text(
                zipped(tmp_path, {**parts, name: bytes(content)}) if name else saved(tmp_path, bytes(content)), "x"
            )
        except InputError:
            refused += 1
    assert 0 < refused < 120
