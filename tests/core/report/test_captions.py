"""The full report's words agree with its figures."""

from dataclasses import replace

import numpy as np
import pytest
from designs import clear_year, study_of
from shapes import box
from sunclad.core.pv.demand import Demand, from_yearly
from sunclad.core.pv.design import candidates_steps, choose
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.report.contents import Contents
from sunclad.core.report.sections.assumptions import assumptions
from sunclad.core.report.sections.panels import panels
from sunclad.core.steps import finish

BILLS = Demand(7800, "bills.csv", monthly_kwh=100.0 * np.arange(1, 13))


@pytest.fixture(scope="module")
def designed():
    study = study_of(box((4, 4, 3)), replace(clear_year(), kind="climate", source="Typical climate"), grid_m=2)
    candidates = finish(candidates_steps(study, DesignSettings()))

    def contents(demand=None, **values):
        return Contents(study.weather, "House", study, choose(study, candidates, DesignSettings(**values), demand))

    return contents


@pytest.mark.parametrize(
    ("demand", "values"),
    [
        (from_yearly(4000), {}),
        (from_yearly(4000), {"load_profile": "home"}),
        (from_yearly(4000), {"battery_kwh": 5}),
        (BILLS, {}),
    ],
)
def test_a_demand_is_called_even_only_if_it_is(designed, demand, values):
    contents = designed(demand, **values)
    january, july = contents.design.monthly_demand_kwh[[0, 6]]
    assert ("spread evenly" in str(panels(contents, contents.design, None))) == np.isclose(january, july)


def test_the_typical_climate_is_named_once(designed):
    assert designed().design.weather_label == "Typical climate, a year, ±10%"


@pytest.mark.parametrize("elevation_m", [0, 170])
def test_only_a_known_elevation_is_given(elevation_m):
    weather = clear_year()
    weather = replace(weather, site=weather.site.model_copy(update={"elevation_m": elevation_m}))
    assert ("Elevation" in str(assumptions(Contents(weather), None))) == bool(elevation_m)
