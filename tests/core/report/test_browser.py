import json
import re
import shutil

import numpy as np
import pytest
from sunclad.core.irradiance.sky import open_plane_w_m2

playwright = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright")


@pytest.fixture(scope="module")
def opened(folder):
    """The page, what went wrong in it, and all that it asked for."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium:
        pytest.skip("no chromium on PATH")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium)
        page = browser.new_context(offline=True, viewport={"width": 1100, "height": 800}).new_page()
        faults, requests = [], []
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("request", lambda request: requests.append(request.url))
        page.goto((folder / "report.html").as_uri())
        yield page, faults, requests
        browser.close()


@pytest.fixture
def page(opened):
    yield opened[0]
    assert opened[1] == []


def figure_in(text):
    return float(re.search(r"-?[\d,.]+", text)[0].replace(",", ""))


def hover(page, label, x, y=0.5):
    """The heading and the rows shown with the pointer at shares x and y of a plot."""
    plot = page.locator(f'svg[aria-label^="{label}"] .hover').first
    box = plot.bounding_box()
    plot.hover(position={"x": x * box["width"], "y": y * box["height"]})
    tip = page.locator("#tip")
    assert tip.is_visible()
    rows = zip(tip.locator("span").all_text_contents(), tip.locator("b").all_text_contents(), strict=True)
    return tip.locator("strong").text_content(), {name: figure_in(value) for name, value in rows}


def test_it_needs_no_other_file(opened, folder):
    _, faults, requests = opened
    assert faults == []
    assert [url for url in requests if not url.startswith("data:")] == [(folder / "report.html").as_uri()]
    assert (folder / "report.html").stat().st_size < 600_000


def test_the_headline_figures_match_the_summary(page, folder):
    summary = json.loads((folder / "summary.json").read_text())
    summary["coverage"] *= 100
    for key in ("panel_count", "capacity_kwp", "energy_kwh", "coverage", "payback_years"):
        shown = page.locator(f'[data-key="{key}"]').text_content()
        assert figure_in(shown) == round(summary[key], 1 if "." in shown else 0)
    for heading in ("Panels by facade", "From sunlight to electricity"):
        total = page.locator("figure", has_text=heading).locator(".total td").last
        assert figure_in(total.text_content()) == round(summary["energy_kwh"])
    assert page.locator("#notes li").all_text_contents() == summary["notes"]


def test_hovering_over_a_month_shows_its_yield_and_demand(page, contents):
    label, values = hover(page, "Yield against demand", 2.5 / 12)
    march = contents.design.hourly_kwh[contents.weather.month == 3].sum()
    assert (label, values) == ("March", pytest.approx({"From the panels": march, "Demand": 90_000 * 31 / 365}, abs=1))


def test_hovering_over_a_curve_shows_that_hour(page, contents):
    weather = contents.weather
    day = int(page.locator("h4", has_text="December").text_content().split()[0])
    row = np.flatnonzero((weather.month == 12) & (weather.day == day))[13]
    label, values = hover(page, "Irradiance through the day", 13.6 / 24)
    assert label == "13:30"
    assert values["Roof"] == pytest.approx(weather.ghi[row], rel=0.01)
    assert values["Roof, error"] == pytest.approx(10, abs=1)
    assert values["Air temperature"] == round(weather.temperature_c[row], 1)
    assert contents.title in values


def test_hovering_over_the_carpet_shows_that_day_and_hour(page, contents):
    label, values = hover(page, "Power from the panels", 40.5 / 365, 9.5 / 24)
    assert label == "10 Feb, 09:00 to 10:00"
    assert values["Power from the panels"] == pytest.approx(contents.design.hourly_kwh[40 * 24 + 9], abs=0.051)


def test_hovering_over_the_rose_shows_the_wall_that_faces_the_pointer(page, contents):
    label, values = hover(page, "Sunlight on an open wall", 0.9)
    east = open_plane_w_m2(contents.weather, 90, 90).total[0]
    assert label == "Wall facing 90°"
    air, daylight = contents.weather.temperature_c.reshape(365, 24), contents.weather.ghi.reshape(365, 24) > 0
    cold_days = air.mean(axis=1, where=daylight) < 21
    assert values["In cold times"] == pytest.approx(east.reshape(365, 24)[cold_days].sum() / 1000, abs=1)


def test_hovering_over_the_turn_shows_that_angle(page):
    label, values = hover(page, "Change of sunlight", 0.25)
    assert (label, values["Winter gain"]) == ("90° anticlockwise", 1180)


def test_users_text_stays_text(page, contents):
    assert page.locator("h1").text_content() == page.title() == contents.title
    assert page.locator("td", has_text=contents.title).count() >= 2
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)
    assert page.evaluate("window.ran") is None


@pytest.mark.parametrize(("media", "width"), [("print", 680), ("screen", 390)])
def test_nothing_runs_off_an_a4_page_or_a_phone(page, media, width):
    page.mouse.move(0, 0)
    page.emulate_media(media=media)
    page.set_viewport_size({"width": width, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= width
