import numpy as np
import pandas as pd
import pytest
from station import walls_kwh_m2
from sunclad.core.errors import InputError
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.monthly import sine_days
from sunclad.core.weather.read import read_weather
from sunclad.core.weather.site import site_at
from sunclad.core.weather.world.climate import typical_climate
from sunclad.core.weather.world.places import Place
from sunclad.core.weather.world.search import find_place
from sunclad.core.weather.world.tables import column

# The countries whose stations the model's constants were not fitted to.
KEPT_BACK = "AUT BGR BLR BRN CHN CUB DZA EGY FIN FRA HND HUN ISL ISR ITA MEX MTQ MYS NLD NZL SLV VIR"
FILES = {
    "Denver": "denver_tmy3",
    "Chicago": "chicago_tmy3",
    "Kashan": "kashan_tmyx",
    "Santiago": "santiago_tmyx",
    "Zug": "zug_excel_mangled",
    "Mannheim": "mannheim_non_utf8",
}


def climate_of(text):
    return typical_climate(find_place(text).place.site)


def test_walls_from_a_name_are_on_average_within_9_percent_of_real_files(data):
    real = [walls_kwh_m2(read_weather(data(f"weather/{name}.epw"))) for name in FILES.values()]
    assert np.abs(np.divide([walls_kwh_m2(climate_of(town)) for town in FILES], real) - 1).mean() < 0.09


def test_stations_kept_back_from_the_fit(data):
    stations = pd.read_csv(data("published/stations_monthly.csv")).replace("New Zealand", "NZL")
    stations = stations[stations.country.isin(KEPT_BACK.split())]
    years = [typical_climate(site_at(row.latitude, row.longitude)) for row in stations.itertuples()]
    ghi = [year.ghi_kwh_m2 for year in years] / stations.filter(like="ghi_").sum(axis=1)
    air = [np.bincount(year.month - 1, year.temperature_c) / np.bincount(year.month - 1) for year in years]
    assert np.abs(ghi - 1).mean() < 0.065
    in_europe = (stations.latitude > 42).to_numpy()
    december = np.array([year.ghi[year.month == 12].sum() / 1000 for year in years])
    assert december[in_europe].sum() == pytest.approx(stations.ghi_12_kwh_m2[in_europe].sum(), rel=0.1)
    assert np.abs(air - stations.filter(like="temperature_").to_numpy()).mean() < 2


def test_any_town_gets_a_possible_year():
    north = column("places", "north")
    for row in [north.argmin(), north.argmax(), *np.random.default_rng(2).integers(0, len(north), 10)]:
        year = typical_climate(Place(int(row)).site)
        assert 500 < year.ghi_kwh_m2 < 2800 and year.is_full_year
        assert year.dhi.min() >= 0 and year.dni.min() >= 0 and year.dni.max() < 1200
        assert year.ghi == pytest.approx(year.dhi + year.dni * year.sun.cos_zenith)


def test_southern_summer_is_in_january():
    year = climate_of("Melbourne")
    for values in (year.ghi, year.temperature_c):
        assert values[year.month == 1].mean() > 1.5 * values[year.month == 7].mean()


def test_an_island_that_the_map_lacks_says_so():
    year = climate_of("Honolulu")
    assert "lacks this island" in year.notes[0] and 22 < year.temperature_c.mean() < 28


@pytest.mark.parametrize(("where", "said"), [((45, -30), "open sea"), ((90, 0), "open sea"), ((-80, 0), "south of")])
def test_no_land_no_climate(where, said):
    with pytest.raises(InputError, match=said):
        typical_climate(site_at(*where))


def test_a_weather_says_how_far_to_trust_it():
    year = climate_of("Lyon")
    assert (year.kind, year.uncertainty, year.caveat) == ("climate", 0.1, "typical climate, ±10%")
    assert "within 10%" in year.notes[0] and not year.is_upper_bound
    for cloudless in (clear_sky(year.site), sine_days(year.site, [300] * 12, [0] * 12, [9] * 12)):
        assert cloudless.is_upper_bound and cloudless.uncertainty is None
