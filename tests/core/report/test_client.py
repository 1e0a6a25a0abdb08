import json
import re
import shutil
from dataclasses import replace

import numpy as np
import pytest
from designs import clear_year, design_of, part_of, study_of
from shapes import box, wall
from sunclad.core import InputError
from sunclad.core.pv.demand import from_yearly
from sunclad.core.pv.design import candidates_steps, choose
from sunclad.core.pv.money.settings import missing_examples
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.pv.variants import Variant
from sunclad.core.report.client.page import client_page_steps
from sunclad.core.report.client.wording import about
from sunclad.core.report.contents import Contents
from sunclad.core.report.files import write_outputs
from sunclad.core.report.images import read_logo
from sunclad.core.report.raster import png
from sunclad.core.steps import finish

LONG = "Wohnanlage Sankt-Maximilian, Bauabschnitt <b>West</b> & <img src=x> " * 3
PICTURE = png(np.zeros((20, 30), int), np.array([[0.2, 0.4, 0.6]]))
PRICES = {"currency": "EUR", "cost_per_kwp": 1500, "price_per_kwh": 0.3, "export_price_per_kwh": 0.08}


@pytest.fixture(scope="module")
def designed():
    """Forty facades with long names."""
    houses = [face for at in range(8) for face in box((4, 4, 4), (7 * (at % 4), 12 * (at // 4), 0))]
    study = study_of(houses, replace(clear_year(), kind="file", source=LONG), grid_m=2)
    study = replace(study, facade_names=tuple(f"{LONG}{name}" for name in study.facade_names))
    candidates = finish(candidates_steps(study, DesignSettings()))

    def design(demand=None, **values):
        return choose(study, candidates, DesignSettings(**{"min_irradiation_kwh_m2": 0, **values}), demand)

    return study, design


@pytest.fixture(scope="module")
def crowded(designed, tmp_path_factory):
    """The folder of outputs with as much of everything as a page may have to hold."""
    study, design = designed
    own = {"currency": "Rupiah (IDR)", "cost_per_kwp": 21e6, "cost_per_m2": 1.5e6, "replaced_cost_per_m2": 1.2e6}
    own |= {"price_per_kwh": 3444.7, "battery_kwh": 50, "battery_cost_per_kwh": 6e6, "years": 60}
    values = own | missing_examples(own, False)
    designs = [design(from_yearly(90_000), **values, min_irradiation_kwh_m2=50 * at) for at in range(7)]
    variants = [Variant(f"{at} {LONG}"[:100], each) for at, each in enumerate(designs[1:])]
    stale = "These figures are out of date: the site or weather has changed since they were worked out."
    contents = Contents(study.weather, LONG, study, designs[0], variants)
    folder = tmp_path_factory.mktemp("crowded")
    write_outputs(folder, replace(contents, practice=LONG, logo=PICTURE, warning=stale))
    return folder


@pytest.fixture(scope="module")
def page(crowded):
    playwright = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium:
        pytest.skip("no chromium on PATH")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium)
        page = browser.new_context(offline=True).new_page()
        page.goto((crowded / "client.html").as_uri())
        yield page
        browser.close()


def sheets(study, design, **more):
    """The words on each page."""
    html = finish(client_page_steps(Contents(study.weather, picture=PICTURE, **more), study, design))
    return [" ".join(re.sub("<[^>]*>", " ", part).split()) for part in html.split("<section>")[1:]]


def test_it_prints_on_three_pages_with_nothing_cut_off(page):
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 3
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})
    overflow = "all => all.map(each => each.scrollHeight - each.clientHeight + each.scrollWidth - each.clientWidth)"
    assert page.locator("section").evaluate_all(overflow) == [0, 0, 0]
    picture, key = (page.locator(name).last.bounding_box() for name in (".drawing svg", ".key"))
    assert picture["height"] > 100
    assert picture["y"] + picture["height"] <= key["y"] < page.locator(".facades").bounding_box()["y"]


def test_it_fits_a_phone(page):
    page.emulate_media(media="screen")
    page.set_viewport_size({"width": 360, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_users_text_stays_text(page):
    assert page.locator("h1").text_content() == page.locator(".practice").text_content() == LONG
    assert page.locator("img").evaluate_all("all => all.map(each => each.naturalWidth > 0)") == [True, True]
    assert page.locator("b", has_text="West").count() == 0


def test_both_reports_give_the_summarys_figures(page, crowded):
    summary, report = json.loads((crowded / "summary.json").read_text()), (crowded / "report.html").read_text("utf-8")
    for key in ("energy_kwh", "cost", "savings"):
        figure, _, word = page.locator(f'[data-key="{key}"]').text_content().replace(",", "").partition(" ")
        assert float(figure) * {"": 1, "million": 1e6, "billion": 1e9}[word] == pytest.approx(summary[key], rel=0.05)
    for key, places in (("npv", 0), ("lcoe_per_kwh", 3), ("carbon_payback_years", 1)):
        assert f"{abs(summary[key]):,.{places}f}" in report
    assert len(summary["panels_by_facade"]) == 40
    assert sum(row["npv"] for row in summary["panels_by_facade"]) == pytest.approx(summary["npv"])


def test_the_first_page_says_what_it_costs_and_saves_and_how_surely(designed):
    study, design = designed
    priced = design(from_yearly(90_000), **PRICES, load_profile="home")
    first, _, third = sheets(study, priced)
    for words in (f"{priced.panel_count} solar panels", f"Costs {about(priced.cost)} EUR", "A poor or a good year"):
        assert words in first
    assert f"about {priced.self_sufficiency * 100:.0f} % of the building's electricity" in first
    assert "example prices" not in first
    assert "0.3 EUR per kWh Surplus" in third
    assert "25 years example" in third


def test_example_prices_and_a_loss_are_owned_up_to(designed):
    study, design = designed
    first, _, third = sheets(study, design(**missing_examples({"cost_per_kwp": 9000}, False), cost_per_kwp=9000))
    for words in ("never pays back", "example prices", "taken to use 40 %"):
        assert words in first
    assert "0.25 EUR per kWh example" in third


@pytest.mark.parametrize(("days", "reason"), [(None, "assumes a clear sky"), (((3, 1), (3, 2)), "not one whole year")])
def test_without_real_weather_for_a_year_there_is_no_money(designed, days, reason):
    study = study_of(wall(), part_of(designed[0].weather, *days) if days else clear_year(), grid_m=2)
    design = design_of(study, **PRICES)
    pages = sheets(study, design, variants=[Variant("Kept", design)])
    assert reason in pages[0]
    assert not re.search("EUR|[Pp]ays? (back|for)", " ".join(pages))


def test_no_panels_make_no_proposal(designed):
    study, design = designed
    pages = sheets(study, design(**PRICES, min_irradiation_kwh_m2=9000))
    assert "No solar panels are proposed" in pages[0]
    assert "EUR" not in " ".join(pages)


@pytest.mark.parametrize(
    ("value", "shown"), [(61_449, "61,000"), (10_490, "10,500"), (0, "0"), (3.44, "3.4"), (2_340_000, "2.3 million")]
)
def test_figures_are_rounded(value, shown):
    assert about(value) == shown


def test_a_logo_is_a_picture_of_modest_size(tmp_path):
    files = {"a.svg": b'<?xml version="1.0"?>\n<svg xmlns="x"/>', "b.png": b"%PDF", "c.png": PICTURE + bytes(5_000_000)}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    assert read_logo(tmp_path / "a.svg") == files["a.svg"]
    for name, message in (("b.png", "is no picture"), ("c.png", "larger than 5 MB"), ("d.png", "cannot be read")):
        with pytest.raises(InputError, match=f"{name}.* {message}"):
            read_logo(tmp_path / name)
