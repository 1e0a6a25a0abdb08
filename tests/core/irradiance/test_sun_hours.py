from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import references
import shapes
from benchmarks import districts
from sunclad.core import simulate
from sunclad.core.irradiance.sun_view import SunView

EAST, WEST, UP = (1, 0, 0), (-1, 0, 0), (0, 0, 1)


def hours_above(weather, day, altitude_deg):
    """From noon until the sun sinks to that altitude."""
    latitude, declination = np.radians([weather.site.latitude, weather.sun.declination_deg[day].mean()])
    cosine = np.sin(np.radians(altitude_deg)) - np.sin(latitude) * np.sin(declination)
    return np.degrees(np.arccos(cosine / np.cos(latitude) / np.cos(declination))) / 15


@pytest.mark.parametrize("day_of_year", [20, 80, 172, 305, 355])
def test_open_east_and_west_walls_each_have_half_the_day(year, day_of_year):
    day = year.day_of_year == day_of_year
    half = hours_above(year, day, -0.57)  # refraction lifts the sun by this
    hours = references.in_the_open(year, [EAST, WEST, UP]).sun_hours_in(day)
    assert hours == pytest.approx([half, half, 2 * half], abs=0.09)


def test_a_wall_all_round_shortens_each_day_by_parts_of_an_hour(year):
    turns = np.linspace(0, 2 * np.pi, 73)
    foot = np.column_stack([np.sin(turns), np.cos(turns), 0 * turns]) * 20
    rise = np.array([0, 0, 20 * np.tan(np.radians(12))])
    ring = [np.array([a, b, b + rise, a + rise]) for a, b in pairwise(foot)]
    result = simulate([(0, 0, 0)], [UP], districts.triangles(ring), year)
    days = [year.day_of_year == day for day in range(1, 366, 7)]
    errors = np.array([result.sun_hours_in(day)[0] - 2 * hours_above(year, day, 12) for day in days])
    assert errors.std() < 0.2 and abs(errors.mean()) < 0.08


def test_a_result_of_format_1_counts_whole_rows(year):
    result = simulate([(0, 0, 1)], [UP], districts.triangles(shapes.wall(0.01, 0.01, at=(0, 900, 0))), year)
    old = replace(result, sun_view=SunView(result.sun_view.row_direction, result.sun_view.bits))
    assert old.sun_hours[0] == (year.sun.altitude_deg > 0).sum()
