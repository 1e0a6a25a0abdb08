import csv
import json
import re
from dataclasses import replace

import numpy as np
import pytest
from shapes import box, model_of, wall
from sunclad.core.errors import InputError
from sunclad.core.period import Period
from sunclad.core.pv.demand import from_flats
from sunclad.core.pv.design import design_steps
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.report import sheets
from sunclad.core.report.contents import Contents
from sunclad.core.report.files import panels_steps, report_steps, write_outputs
from sunclad.core.report.sheets import hourly_steps
from sunclad.core.report.writing import csv_steps
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.site import site_at


def rows_of(path, **dialect):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, **dialect))


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def test_faces_and_cells_describe_the_box_and_hold_the_same_energy(folder):
    faces, cells = rows_of(folder / "faces.csv"), rows_of(folder / "cells.csv")
    assert [(row["object"], row["face"]) for row in faces] == [("'=1+1", str(face)) for face in range(6)]
    assert column(faces, "area_m2").tolist() == [60, 48, 60, 48, 80, 80]
    assert column(faces, "azimuth_deg")[:4].tolist() == [160, 70, 340, 250]
    assert column(faces, "tilt_deg").tolist() == [90, 90, 90, 90, 0, 180]
    assert list(cells[0])[:8] == ["x", "y", "z", "nx", "ny", "nz", "area_m2", "irradiation_kwh_m2"]
    on_faces, on_cells = (column(rows, "area_m2") @ column(rows, "irradiation_kwh_m2") for rows in (faces, cells))
    assert on_faces == pytest.approx(on_cells, rel=1e-4)


def test_the_panel_schedule_adds_up_to_the_summary(folder):
    panels, summary = rows_of(folder / "panels.csv"), json.loads((folder / "summary.json").read_text())
    assert {"x", "y", "z", "azimuth_deg", "tilt_deg", "width_m", "height_m", "irradiation_kwh_m2"} < set(panels[0])
    assert len(panels) == summary["panel_count"] > 0
    assert column(panels, "energy_kwh").sum() == pytest.approx(summary["energy_kwh"], rel=1e-5)
    assert column(panels, "power_w").sum() / 1000 == pytest.approx(summary["capacity_kwp"])
    assert summary["measured"][0]["bias"] == pytest.approx(0.1, abs=0.02)


def test_hourly_values_sum_to_each_faces_total(contents, folder, tmp_path):
    finish(hourly_steps(tmp_path / "hourly.csv", contents.study))
    hourly, faces = rows_of(tmp_path / "hourly.csv"), rows_of(folder / "faces.csv")
    assert len(hourly) == 8760
    sums = [column(hourly, f"'=1+1 face {face}").sum() / 1000 for face in range(5)]
    assert sums == pytest.approx(column(faces, "irradiation_kwh_m2")[:5], rel=1e-3)


def test_more_faces_than_a_spreadsheet_has_columns_are_refused(contents, tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "MOST_HOURLY_FACES", 3)
    with pytest.raises(InputError, match="Analyse fewer faces"):
        finish(hourly_steps(tmp_path / "hourly.csv", contents.study))


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@A1", " \t=1", "a;=1+1", "a\n=1+1", '"=1', 'a;"=1', "a,=1"])
@pytest.mark.parametrize("separator", ",;")
def test_no_spreadsheet_finds_a_formula(tmp_path, text, separator):
    finish(csv_steps(tmp_path / "a.csv", {text: [text], "number": (np.array([-1.5]), 1)}))
    with (tmp_path / "a.csv").open(newline="") as file:
        fields = [field for row in csv.reader(file, delimiter=separator) for field in row]
    assert [field for field in fields if re.match(r"\s*[=+\-@]", field) and field != "-1.5"] == []
    ((name, number),) = (row.values() for row in rows_of(tmp_path / "a.csv"))
    assert (name.replace("'", ""), number) == (text, "-1.5")


def test_only_a_file_beyond_ascii_has_the_mark_that_excel_needs(folder):
    assert (folder / "faces.csv").read_bytes().startswith(b"\xef\xbb\xbfrow,object,")
    assert rows_of(folder / "faces.csv")[2]["facade"] == "Façade, nord"
    assert (folder / "cells.csv").read_bytes().startswith(b"x,")


def test_without_a_model_the_files_give_orientation_advice(tmp_path):
    written = write_outputs(tmp_path, Contents(clear_sky(site_at(-35, 150))))
    assert sorted(tmp_path.iterdir()) == sorted(written)
    assert {path.name for path in written} == {"report.html", "summary.json", "orientation.csv"}
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["best_azimuth_deg"]["two"] == 0
    assert summary["best_orientation"]["two"]["azimuths_deg"] == [0, 180]
    assert len(rows_of(tmp_path / "orientation.csv")) == 4 * 24


def test_a_cancelled_or_failed_write_keeps_the_last_file(contents, tmp_path):
    path = tmp_path / "kept"
    path.write_text("last")
    for steps in (report_steps(path, contents), csv_steps(path, {"a": ["b"]})):
        next(steps)
        steps.close()
    with pytest.raises(InputError, match="cannot be written"):
        finish(panels_steps(path / "panels.csv", contents.design))
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "last")


def some_rows(weather, rows):
    arrays = ("times", "ghi", "dni", "dhi", "temperature_c", "wind_m_s")
    return replace(weather, **{name: getattr(weather, name)[rows] for name in arrays})


@pytest.mark.parametrize(
    ("latitude", "rows", "polygons", "settings", "period", "phrase"),
    [
        (80, slice(48), box(), {}, None, "in 2 days"),
        (-33, slice(12, 13), wall(), {}, None, "not one whole year"),
        (35, slice(None), box((0.5, 0.5, 0.5)), {}, Period.month(2), "No panel is placed"),
        (35, slice(None), box(), {"sizing": "moment"}, Period(start=(7, 17), end=(7, 17)), "Day by day: July"),
    ],
    ids=["polar night", "one hour", "no room", "a moment"],
)
def test_odd_studies_are_reported_in_numbers(tmp_path, latitude, rows, polygons, settings, period, phrase):
    weather = some_rows(clear_sky(site_at(latitude, 0)), rows)
    study = finish(analyse_steps(model_of(polygons), weather, AnalysisSettings(grid_m=3, reflectance=0, albedo=0)))
    design = finish(design_steps(study, DesignSettings(**settings), from_flats(2, [90])))
    with np.errstate(all="raise", under="ignore"):
        write_outputs(tmp_path, Contents(weather, "", study, design, period=period, solar_time=True))
    page = re.sub('base64,[^"]*', "", (tmp_path / "report.html").read_text(encoding="utf-8"))
    assert phrase in page
    assert not re.search(r"(?<![a-z])(nan|inf|None)\b", page)


def test_a_period_that_the_weather_misses_is_refused(contents, tmp_path):
    with pytest.raises(InputError, match="no rows for 29 February"):
        finish(report_steps(tmp_path / "report.html", replace(contents, period=Period(start=(2, 29), end=(2, 29)))))
