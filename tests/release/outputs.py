"""What a program reads from the output files."""

import csv
import json

import numpy as np

from .inputs import OUTDOORS

LIGHT = ("irradiation_kwh_m2", "sun_kwh_m2", "sky_kwh_m2", "reflected_kwh_m2", "sun_hours", "sky_view_factor")


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def column(table, name):
    return np.array([float(row[name]) for row in table])


def layout(*paths):
    """Each file, with a table's columns."""
    return {f"file {path.name}": {"columns": list(rows(path)[0])} if path.suffix == ".csv" else {} for path in paths}


def summary(folder):
    return json.loads((folder / "summary.json").read_text("utf-8"))


def keys(value, path="key"):
    """Every key at every depth, with the kind of its value unless that is unknown."""
    kinds = {dict: "object", list: "list", str: "text", bool: "switch", int: "number", float: "number"}
    found = {path: {} if value is None else {"kind": kinds[type(value)]}}
    if isinstance(value, dict):
        for name, item in value.items():
            found |= keys(item, f"{path} {name}")
    elif isinstance(value, list):
        for item in reversed(value):
            found |= keys(item, f"{path} []")
    return found


def faces(path):
    table = {int(row["face"]): row for row in rows(path) if row["object"] == "Block"}
    outdoors = [table[face] for face in OUTDOORS]
    return {f"faces {name}": column(outdoors, name) for name in ("area_m2", "azimuth_deg", "tilt_deg", *LIGHT)}


def south_cells(path):
    table = [row for row in rows(path) if float(row["ny"]) < -0.99]
    area = column(table, "area_m2")
    means = {f"south cells {name}": np.average(column(table, name), weights=area) for name in ("x", "z", *LIGHT)}
    return {"south cells area_m2": area.sum(), **means}


def panels(path):
    """Each facade's count, and its mean panel."""
    names = ("x", "y", "z", "azimuth_deg", "tilt_deg", "width_m", "height_m", "power_w")
    table, found = rows(path), {}
    for facade in sorted({row["facade"] for row in table}):
        own = [row for row in table if row["facade"] == facade]
        means = {name: column(own, name).mean() for name in (*names, "irradiation_kwh_m2", "energy_kwh")}
        found[f"panels on {facade}"] = {"count": len(own), **means}
    return {"panel rows": len(table), **found}


def through_time(path, name):
    """The mornings stand apart from the afternoons, so that a shifted clock shows."""
    table = rows(path)
    values, morning = column(table, name), column(table, "hour") < 12
    halves = [values[morning].mean(), values[~morning].mean()]
    return {f"{path.name} {name}": {"rows": len(table), "morning_and_afternoon_w_m2": halves}}
