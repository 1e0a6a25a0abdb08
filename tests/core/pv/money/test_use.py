import functools

import numpy as np
import pytest
from designs import clear_year, part_of
from sunclad.core import read_weather
from sunclad.core.irradiance.sky import open_plane_w_m2
from sunclad.core.pv.demand import Demand, from_yearly
from sunclad.core.pv.money.battery import flows
from sunclad.core.pv.money.profiles import shaped_kwh
from sunclad.core.pv.money.settings import MoneySettings
from sunclad.core.pv.money.use import Needs
from sunclad.core.weather.monthly import year_from_monthly
from sunclad.core.weather.series import Site

YEARLY_KWH = 4000


@pytest.fixture(scope="module", params=["made up", "mannheim_non_utf8", "denver_tmy3", "kashan_tmyx"])
def weather(request):
    if request.param == "made up":
        site = Site(latitude=48, longitude=11, utc_offset_hours=1)
        return year_from_monthly(site, (30, 47, 85, 125, 155, 165, 170, 145, 100, 62, 32, 24))
    return read_weather(request.getfixturevalue("data")(f"weather/{request.param}.epw"))


def made_kwh(weather):
    light = open_plane_w_m2(weather, 180, 30).total[0].astype(float)
    return light * YEARLY_KWH / light.sum()


def self_consumption(weather, **settings):
    needs = Needs.of(from_yearly(YEARLY_KWH), weather, MoneySettings(**settings))
    return needs.met_by(made_kwh(weather)).used_kwh / YEARLY_KWH


@functools.cache
def standard_shapes():
    bdew = pytest.importorskip("demandlib.bdew")
    return bdew.ElecSlp(2017).get_profile(dict.fromkeys(("h0", "h0_dyn", "g1", "g4"), 1)).resample("h").sum()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("profile", "standard"), [("home", "h0"), ("home", "h0_dyn"), ("office", "g1"), ("shop", "g4")]
)
def test_self_consumption_is_near_that_of_the_standard_shape(weather, profile, standard):
    shape = standard_shapes()[standard].to_numpy()
    expected = np.minimum(made_kwh(weather) / YEARLY_KWH, shape / shape.sum()).sum()
    assert self_consumption(weather, load_profile=profile) == pytest.approx(expected, abs=0.05)


def test_a_home_uses_under_half_and_a_battery_adds_a_good_part(weather):
    alone = self_consumption(weather, load_profile="home")
    assert 0.25 < alone < 0.5
    assert 0.15 < self_consumption(weather, load_profile="home", battery_kwh=YEARLY_KWH / 1000) - alone < 0.35


@pytest.mark.parametrize("profile", ["home", "office", "shop"])
def test_a_shape_keeps_the_years_total_and_the_months(profile):
    year, months = clear_year(), 100.0 * np.arange(12)
    assert shaped_kwh(from_yearly(3650), year, profile).sum() == pytest.approx(3650)
    assert shaped_kwh(from_yearly(3650), part_of(year, (3, 1), (3, 10)), profile).sum() == pytest.approx(100)
    rows = shaped_kwh(Demand(months.sum(), "bills", monthly_kwh=months), year, profile)
    np.testing.assert_allclose(np.bincount(year.month - 1, rows), months)


@pytest.mark.parametrize(("latitude", "winter", "summer"), [(50, 1, 7), (-50, 7, 1)])
def test_a_home_uses_most_on_winter_evenings(latitude, winter, summer):
    year = clear_year(Site(latitude=latitude, longitude=0, utc_offset_hours=0))
    rows = shaped_kwh(from_yearly(1), year, "home")
    assert rows[year.month == winter].sum() > 1.2 * rows[year.month == summer].sum()
    assert 18 <= rows.reshape(365, 24).sum(axis=0).argmax() <= 21


def test_a_meters_own_hours_win_over_a_shape():
    year = clear_year()
    meter = Demand(8760, "meter", hourly_kwh=np.ones(8760))
    assert (Needs.of(meter, year, MoneySettings(load_profile="office")).kwh == 1).all()


def test_a_battery_through_one_day_by_hand():
    settings = MoneySettings(battery_kwh=3, battery_power_kw=2, battery_efficiency_percent=81)
    split = flows(np.array([6.0, 6, 0, 0]), np.array([1.0, 1, 5, 5]), 1, settings)
    np.testing.assert_allclose(split.charged, [2, 1.2 / 0.9, 0, 0])
    np.testing.assert_allclose(split.discharged, [0, 0, 2, 0.7])


@pytest.mark.parametrize("seed", range(12))
def test_a_batterys_energy_balances_in_every_hour(seed):
    random = np.random.default_rng(seed)
    made, needs = random.exponential(2, (2, 500)) * (random.random((2, 500)) < 0.7)
    size, power, efficiency = random.uniform((0.1, 0.1, 50), (20, 5, 100))
    step = random.choice([0.25, 1])
    settings = MoneySettings(battery_kwh=size, battery_power_kw=power, battery_efficiency_percent=efficiency)
    split, one_way = flows(made, needs, step, settings), (efficiency / 100) ** 0.5
    np.testing.assert_allclose(split.direct + split.charged + split.exported, made, atol=1e-9)
    np.testing.assert_allclose(split.direct + split.discharged + split.bought, needs, atol=1e-9)
    np.testing.assert_allclose(np.cumsum(split.charged * one_way - split.discharged / one_way), split.stored, atol=1e-9)
    assert min(values.min() for values in vars(split).values()) > -1e-9
    assert split.stored.max() <= size
    assert max(split.charged.max(), split.discharged.max()) <= power * step + 1e-9
    could_take = (split.stored < size) & (split.charged < power * step - 1e-9)
    could_give = (split.stored > 0) & (split.discharged < power * step - 1e-9)
    assert split.exported[could_take].sum() + split.bought[could_give].sum() < 1e-9
