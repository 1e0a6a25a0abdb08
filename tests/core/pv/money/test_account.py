from dataclasses import replace

import numpy as np
import pytest
from designs import clear_year, design_of, study_of
from shapes import box
from sunclad.core import InputError
from sunclad.core.pv.demand import Demand, from_yearly
from sunclad.core.pv.design import candidates_steps, choose
from sunclad.core.pv.money.account import example_names, with_money
from sunclad.core.pv.money.life import Life, carbon_payback_years
from sunclad.core.pv.money.settings import MoneySettings, missing_examples
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.steps import finish

PRICES = {"cost_per_kwp": 1500, "price_per_kwh": 0.3, "export_price_per_kwh": 0.08}


@pytest.fixture(scope="module")
def study():
    return study_of(box((8, 6, 5)), replace(clear_year(), kind="file"), grid_m=1)


@pytest.fixture(scope="module")
def designed(study):
    rated = {}

    def design(demand=None, layout="densest", **values):
        settings = DesignSettings(layout=layout, **{"min_irradiation_kwh_m2": 600, **values})
        if layout not in rated:
            rated[layout] = finish(candidates_steps(study, settings))
        return choose(study, rated[layout], settings, demand)

    return design


@pytest.mark.parametrize(("years", "discount", "upkeep", "ageing"), [(25, 3, 1, 0.5), (1, 8, 0, 0), (40, -1, 2, 3)])
def test_net_present_value_is_the_sum_of_two_geometric_series(designed, years, discount, upkeep, ageing):
    life = {"years": years, "discount_percent": discount, "upkeep_percent": upkeep, "ageing_percent": ageing}
    design, d, a = designed(**PRICES, **life), discount / 100, ageing / 100
    saved = design.savings * (1 - ((1 - a) / (1 + d)) ** years) / (d + a)
    spent = design.cost * (1 + upkeep / 100 * (1 - (1 + d) ** -years) / d)
    assert design.money.npv == pytest.approx(saved - spent)


@pytest.mark.parametrize(("years", "rate", "ageing"), [(25, 0.03, 0), (30, 0.07, 0.005)])
def test_levelised_cost_is_pysams(designed, years, rate, ageing):
    model = pytest.importorskip("PySAM.Lcoefcr").new()
    design = designed(cost_per_kwp=1500, years=years, discount_percent=100 * rate, ageing_percent=100 * ageing)
    recovery = rate / (1 - (1 + rate) ** -years)
    level_kwh = design.energy_kwh * recovery * (1 - ((1 - ageing) / (1 + rate)) ** years) / (rate + ageing)
    costs = {"capital_cost": design.cost, "fixed_operating_cost": design.cost / 100, "variable_operating_cost": 0}
    model.SimpleLCOE.assign({"annual_energy": level_kwh, "fixed_charge_rate": recovery, **costs})
    model.execute()
    assert design.money.lcoe_per_kwh == pytest.approx(model.Outputs.lcoe_fcr, rel=1e-6)


def test_payback_lasts_and_a_worn_battery_is_bought_again():
    plain = MoneySettings(discount_percent=0, ageing_percent=0, years=20, battery_years=10)
    assert Life(plain, 1000, 160, 10).payback_years == pytest.approx(1000 / 150)
    with_battery = Life(plain, 1000, 160, 10, battery_cost=800)
    assert (with_battery.npv, with_battery.payback_years) == pytest.approx((20 * 150 - 1800, 12))
    discounted = Life(MoneySettings(discount_percent=5, ageing_percent=0), 1000, 100, 0)
    assert discounted.payback_years == pytest.approx(np.log(2) / np.log(1.05), abs=0.01)


def test_carbon_payback_counts_the_panels_own():
    settings = MoneySettings(co2_kg_per_kwh=0.4, panel_co2_kg_per_m2=200, ageing_percent=0)
    assert carbon_payback_years(settings, 10, 2000) == pytest.approx(2.5)
    assert carbon_payback_years(settings, 10, 100) is None
    assert carbon_payback_years(MoneySettings(), 10, 2000) is None


def test_cost_by_area_counts_fillers_and_credits_the_cladding_replaced(designed):
    design = designed(layout="cladding", cost_per_m2=600, replaced_cost_per_m2=250, price_per_kwh=0.3)
    assert design.clad_area_m2 > design.area_m2 + 30  # the north wall has only fillers
    assert design.cost == pytest.approx(350 * design.clad_area_m2)
    north = design.money.by_facade[-1]
    assert (north.savings, north.discounted_payback_years) == (0, None)
    assert north.cost == pytest.approx(350 * 40, rel=0.05)


def test_racks_replace_no_cladding(study):
    design = design_of(study, roof_mounting="racks", cost_per_m2=300, replaced_cost_per_m2=100)
    on_walls_m2 = design.panels.area_m2[design.panels.tilt_deg > 80].sum()
    assert design.cost == pytest.approx(300 * design.area_m2 - 100 * on_walls_m2)


def test_panels_cheaper_than_what_they_replace_pay_at_once(designed):
    design = designed(cost_per_m2=400, replaced_cost_per_m2=700, price_per_kwh=0.2)
    assert design.cost < 0
    assert design.payback_years == design.money.discounted_payback_years == design.money.upkeep == 0


@pytest.mark.parametrize("layout", ["densest", "tidy", "cladding"])
def test_a_budget_covers_area_and_battery(designed, layout):
    costs = {"cost_per_m2": 500, "replaced_cost_per_m2": 200, "battery_kwh": 5, "battery_cost_per_kwh": 600}
    assert 14_000 < designed(from_yearly(5000), layout, budget=20_000, **costs).cost <= 20_000


def test_the_facades_add_up_and_earn_by_their_hours(designed, study):
    mornings = Demand(0, "meter", hourly_kwh=50.0 * (study.weather.hour < 12))
    design = designed(mornings, **PRICES, battery_kwh=2, battery_cost_per_kwh=500)
    parts = {study.facade_names[part.facade]: part for part in design.money.by_facade}
    for name, whole in (("cost", design.cost), ("savings", design.savings), ("npv", design.money.npv)):
        assert sum(getattr(part, name) for part in parts.values()) == pytest.approx(whole)
    assert parts["East wall"].savings > 2 * parts["West wall"].savings


def test_the_yield_is_used_exported_or_lost_in_the_battery(designed):
    design = designed(from_yearly(20_000), **PRICES, battery_kwh=20)
    used, money = design.self_consumed_kwh, design.money
    assert design.self_sufficiency == pytest.approx(used / 20_000)
    assert design.savings == pytest.approx(0.3 * used + 0.08 * money.exported_kwh)
    through = used - designed(from_yearly(20_000), load_profile="home").self_consumed_kwh
    assert money.battery_loss_kwh == pytest.approx(through / 9, abs=20)
    assert any("a home's are assumed" in note for note in design.notes)
    assert any("battery is counted as free" in note for note in design.notes)


def test_a_poor_year_costs_mostly_exports(designed):
    design = designed(from_yearly(10_000), **PRICES, load_profile="home")
    poor, good = design.money.poor, design.money.good
    assert poor.npv < design.money.npv < good.npv
    assert poor.energy_kwh / design.energy_kwh < poor.savings / design.savings < 1


@pytest.mark.parametrize(
    "prices", [{"price_per_kwh": 0.01}, {"price_per_kwh": 0.3, "export_price_per_kwh": -0.5}], ids=["cheap", "charged"]
)
def test_a_design_that_never_pays_back_says_so(designed, prices):
    design = designed(from_yearly(3000), cost_per_kwp=1500, **prices)
    assert design.money.npv < 0
    assert (design.payback_years is None) == (design.savings < 0)
    assert any("never pays back" in note and "Check the prices" in note for note in design.notes)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"cost_per_m2": -1}, "Cost per m2 cannot be -1"),
        ({"cost_per_kwp": -1}, "Cost per kWp cannot be -1"),
        ({"replaced_cost_per_m2": -1}, "Replaced cost per m2 cannot be -1"),
        ({"years": 0}, "Life in years cannot be 0"),
        ({"battery_kwh": 5}, "A battery needs the building's demand"),
        ({"battery_kwh": 5, "battery_cost_per_kwh": 9, "budget": 40, "cost_per_m2": 1}, "takes the whole budget"),
    ],
)
def test_impossible_money_is_refused_by_name(designed, values, message):
    with pytest.raises(InputError, match=message):
        designed(**values)


def test_only_figures_that_were_filled_in_are_examples(designed):
    own = {"cost_per_m2": 333, "price_per_kwh": 0.31}
    design = designed(**own, **missing_examples(own, is_cladding=False))
    assert design.cost == pytest.approx(333 * design.area_m2)
    assert example_names(design) == ["export_price_per_kwh"]
    assert example_names(designed(cost_per_kwp=1400, price_per_kwh=0.25)) == []


def test_a_design_of_format_1_gets_its_money(designed, study):
    design = designed(from_yearly(10_000), **PRICES)
    assert with_money(replace(design, money=None), study.weather).money.npv == pytest.approx(design.money.npv)
