import numpy as np
import pytest
import shapely
from designs import LATTAKIA, clear_year, corners_of, design_of, part_of, study_of
from shapes import box, wall
from sunclad.core import InputError, read_weather
from sunclad.core.pv.demand import Demand, from_yearly
from sunclad.core.pv.design import candidates_steps, choose
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.pv.sizing import equal_shares, fewest_for
from sunclad.core.pv.variants import Variant, comparison_table
from sunclad.core.steps import finish


@pytest.fixture(scope="module")
def block():
    study = study_of(box((20, 12, 9)), clear_year(), context=box((6, 6, 14), (-8, -7, 0)), grid_m=1)
    return study, finish(candidates_steps(study, DesignSettings()))


def chosen(block, demand=None, **settings):
    return choose(*block, DesignSettings(**settings), demand)


@pytest.mark.parametrize("name", ["kashan_tmyx", "mannheim_non_utf8", "santiago_tmyx", "barrow_arctic_tmy3"])
@pytest.mark.parametrize("days", [((1, 1), (12, 31)), ((2, 1), (2, 14)), ((7, 1), (7, 14))])
def test_defaults_clad_the_default_cube_but_not_its_dark_side(data, name, days):
    weather = part_of(read_weather(data(f"weather/{name}.epw")), *days)
    design = design_of(study_of(box((2, 2, 2), (-1, -1, -1)), weather, albedo=0.2), min_irradiation_kwh_m2=None)
    assert design.panel_count >= 1
    if weather.is_full_year:
        assert (0 if weather.site.latitude > 0 else 180) not in design.panels.azimuth_deg[design.panels.tilt_deg > 1]


@pytest.mark.parametrize("threshold", [700, 1200, 1500])
def test_a_panel_qualifies_by_its_own_irradiation(block, threshold):
    everything = chosen(block, min_irradiation_kwh_m2=0).panels.irradiation_kwh_m2
    kept = chosen(block, min_irradiation_kwh_m2=threshold).panels.irradiation_kwh_m2
    assert np.array_equal(kept, everything[everything >= threshold])
    assert 0 < len(kept) < len(everything)


@pytest.mark.parametrize("sizing", [{}, {"target_kwh": 900}, {"budget": 900, "cost_per_kwp": 9}, {"sizing": "moment"}])
def test_an_empty_design_says_why(block, sizing):
    dull = chosen(block, from_yearly(5000), min_irradiation_kwh_m2=5000, **sizing)
    assert (dull.panel_count, dull.energy_kwh, dull.specific_yield_kwh_kwp, dull.by_facade) == (0, 0, 0, ())
    assert "Lower the minimum" in dull.notes[0]
    for small in (box((1, 1, 1)), wall(1.9, 1.9)):
        assert "smaller module" in design_of(study_of(small), from_yearly(5000), moment_month=3, **sizing).notes[0]


@pytest.mark.parametrize("target", [100, 9_000, 31_000, 64_000, 90_000])
def test_a_target_takes_the_fewest_panels_in_blocks(block, target):
    best_first = np.sort(chosen(block).panels.energy_kwh)[::-1]
    design = chosen(block, target_kwh=target)
    assert design.energy_kwh >= target > best_first[: design.panel_count - 1].sum()
    assert design.shortfall_kwh == 0
    glass = corners_of(design.panels)
    for facade in set(design.panels.facade):
        axes = np.array([block[0].facades.across[facade], block[0].facades.up[facade]])
        rectangles = shapely.polygons(glass[design.panels.facade == facade] @ axes.T)
        assert shapely.get_num_geometries(shapely.union_all(shapely.buffer(rectangles, 0.02))) == 1


def test_a_polar_night_gets_no_panels():
    night = part_of(clear_year(LATTAKIA.model_copy(update={"latitude": 80})), (12, 20), (12, 21))
    assert design_of(study_of(box(), night), min_irradiation_kwh_m2=None).panel_count == 0


def test_noise_in_the_yields_makes_no_speckles():
    energy = np.random.default_rng(0).normal(600, 1, 400)
    assert (np.diff(fewest_for(59_700, energy, np.zeros(400, int))) == 1).all()


def test_a_missed_target_says_by_how_much(block):
    design, everything = chosen(block, target_kwh=1e6), chosen(block)
    assert design.panel_count == everything.panel_count
    assert design.shortfall_kwh == pytest.approx(1e6 - everything.energy_kwh)
    assert any(f"{design.shortfall_kwh:,.0f} kWh" in note for note in design.notes)


def test_a_share_of_demand(block):
    design = chosen(block, from_yearly(40_000), target_percent=50)
    assert 20_000 <= design.energy_kwh < 20_000 + design.panels.energy_kwh.min()
    assert design.coverage == pytest.approx(design.energy_kwh / 40_000)
    assert design.self_consumption is None
    with pytest.raises(InputError, match="needs the building's demand"):
        chosen(block, target_percent=50)


def test_a_budget_buys_the_best_places(block):
    design = chosen(block, budget=12_900, cost_per_kwp=1000)
    assert (design.panel_count, design.cost) == (30, pytest.approx(12_900))
    assert design.energy_kwh >= 0.99 * np.sort(chosen(block).panels.energy_kwh)[-30:].sum()
    assert "more than the budget" in chosen(block, budget=100, cost_per_kwp=1000).notes[0]
    assert "places qualify" in chosen(block, budget=1e9, cost_per_kwp=1000).notes[0]


def test_money_and_co2_come_only_from_the_users_figures(block):
    plain = chosen(block)
    assert plain.cost is plain.savings is plain.payback_years is plain.co2_kg is None
    prices = {"cost_per_kwp": 1000, "price_per_kwh": 0.3, "export_price_per_kwh": 0.1, "co2_kg_per_kwh": 0.5}
    design = chosen(block, from_yearly(10_000), **prices)
    assert design.payback_years == pytest.approx(430 * design.panel_count / (3000 + 0.1 * (design.energy_kwh - 10_000)))
    assert design.co2_kg == pytest.approx(design.energy_kwh / 2)

    noon = np.abs(block[0].weather.hour - 12) < 1
    hourly = chosen(block, Demand(0, "meter", hourly_kwh=noon * 2.0 + (block[0].weather.hour < 2) * 5), **prices)
    assert hourly.self_consumption == pytest.approx(2 * 2 * 365 / hourly.energy_kwh)
    assert hourly.savings == pytest.approx(1460 * 0.3 + (hourly.energy_kwh - 1460) * 0.1)


def test_part_of_a_year_has_its_share_of_demand_and_no_payback():
    study = study_of(wall(), part_of(clear_year(), (3, 1), (3, 10)))
    design = design_of(study, from_yearly(3650), cost_per_kwp=1000, price_per_kwh=0.2)
    assert design.demand_kwh == pytest.approx(100)
    assert design.payback_years is None
    assert any("in 10 days, not in a year" in note for note in design.notes)
    with pytest.raises(InputError, match="another weather"):
        design_of(study, Demand(1, "meter", hourly_kwh=np.ones(8760)))


def test_dropping_rack_rows_is_noted():
    study = study_of(wall(8, 8, tilt_deg=0))
    assert not any("low side" in note for note in design_of(study, roof_mounting="racks").notes)
    assert any("low side" in note for note in design_of(study, roof_mounting="racks", target_kwh=5).notes)


def test_candidates_serve_any_choice_but_no_other_layout(block):
    assert block[1].serves(DesignSettings(min_irradiation_kwh_m2=3, target_kwh=5, price_per_kwh=1))
    with pytest.raises(InputError, match="Place the panels again"):
        chosen(block, gap_m=0.5)


def test_equal_shares_pass_on_what_does_not_fit():
    assert equal_shares(11, np.array([9, 9, 9])).tolist() == [4, 4, 3]
    assert equal_shares(11, np.array([2, 9, 0, 9])).tolist() == [2, 5, 0, 4]
    assert equal_shares(99, np.array([2, 9])).tolist() == [2, 9]


def test_variants_stand_side_by_side(block):
    small, large = (chosen(block, budget=budget, cost_per_kwp=1000, currency="EUR") for budget in (4300, 8600))
    table = {row[0]: row[1:] for row in comparison_table([Variant("Small", small), Variant("Large", large)])}
    assert table[""] == ["Small", "Large"]
    assert (table["Panels"], table["Cost"]) == (["10", "20"], ["4,300 EUR", "8,600 EUR"])
    assert "upper bound" in table["Weather"][0]
    assert "Simple payback, years" not in table


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"gap_m": -1}, "Gap cannot be -1"),
        ({"min_irradiation_kwh_m2": float("nan")}, "Minimum irradiation"),
        ({"target_kwh": 0}, "target is 0"),
        ({"budget": 5000}, "cost per kWp"),
        ({"target_kwh": 5, "target_percent": 5}, "only one"),
        ({"sizing": "moment", "moment_month": 2, "moment_day": 30}, "February has no day 30"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        DesignSettings(**settings)
