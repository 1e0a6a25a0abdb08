"""Location and weather, as the sidebar takes them."""

import threading
from functools import partial
from http.server import BaseHTTPRequestHandler, HTTPServer

import bpy
import pytest
from blender_user import press, settings, sidebar_items, sidebar_text, state, write_weather
from sunclad.addon import inputs
from sunclad.addon.operators import site
from sunclad.addon.storage import stored
from sunclad.core import InputError


@pytest.fixture(scope="module")
def epw(tmp_path_factory):
    path = tmp_path_factory.mktemp("weather") / "testville.epw"
    return path, write_weather(path)


def place():
    return settings().site.latitude, settings().site.longitude


def test_pasted_coordinates_replace_the_example():
    settings().site.coordinates = "33°27'S 70°39'W"
    assert place() == pytest.approx((-33.45, -70.65))
    assert "Example site" not in sidebar_text()
    for text, message in (("95, 10", "Latitude cannot be 95"), ("next to the bakery", "cannot be read as coordinates")):
        settings().site.coordinates = text
        assert message in sidebar_text()
        assert settings().site.coordinates == "-33.45, -70.65"


def test_a_weather_file_gives_the_site_unless_the_user_has(scene, epw):
    path, ghi = epw
    press.open_weather(filepath=str(path))
    assert place() == pytest.approx((35.5, 35.8))
    assert f"Testville (35.50 N, 35.80 E) {ghi:,.0f} kWh/m² a year" in sidebar_text()

    settings().site.coordinates = "45.5, 35.8"  # ten degrees of latitude are 1,112 km
    press.open_weather(filepath=str(path))
    assert place() == pytest.approx((45.5, 35.8))
    assert "The weather is from far away" in sidebar_text()
    assert any("1,112 km from the model" in item.get("operator", "") for item in sidebar_items(unfolded_only=True))
    assert "1,112 km" in inputs.weather(scene).notes[0]


def test_weather_files_can_be_dropped_on_the_viewport_only():
    accepted = set()
    for area in bpy.context.screen.areas:
        with bpy.context.temp_override(area=area):
            accepted |= {area.type} if site.SUNCLAD_FH_weather.poll_drop(bpy.context) else set()
    assert accepted == {"VIEW_3D"}


def test_monthly_figures_make_a_year(scene):
    group = settings().site
    group.coordinates, group.weather = "27.88, -0.27", "monthly"
    with pytest.raises(InputError, match="all 0"):
        inputs.weather(scene)
    group.monthly_ghi_kwh_m2 = [120] * 12
    assert inputs.weather(scene).ghi_kwh_m2 == pytest.approx(1440, rel=1e-3)

    group.weather, group.monthly_peak_w_m2, group.monthly_min_c, group.monthly_max_c = (
        "peaks",
        [700] * 12,
        [10] * 12,
        [30] * 12,
    )
    weather = inputs.weather(scene)
    assert (weather.ghi.max(), weather.temperature_c.max()) == pytest.approx((700, 30), rel=0.01)


def test_location_and_north_come_from_another_add_on(scene):
    with pytest.raises(RuntimeError, match="no location in this scene"):
        press.take_location()
    scene["lat"], scene["lon"] = 48.5, 9.25
    settings().analysis.north_deg = 30
    press.take_location()
    assert (*place(), settings().analysis.north_deg) == (48.5, 9.25, 0)


def test_a_horizon_is_kept_until_removed(scene, tmp_path):
    (tmp_path / "hills.csv").write_text("azimuth,altitude\n0,5\n90,10\n180,25\n270,0\n")
    press.open_horizon(filepath=str(tmp_path / "hills.csv"))
    assert inputs.analysis_settings(scene).horizon.altitude_deg == (5, 10, 25, 0)
    press.remove_horizon()
    assert inputs.analysis_settings(scene).horizon is None


@pytest.fixture
def service(epw, tmp_path, monkeypatch):
    """A stand-in for PVGIS on this computer, and the requests it gets."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            at_sea = "lat=0" in self.path
            self.send_response(400 if at_sea else 200)
            self.end_headers()
            self.wfile.write(b'{"message": "Location over the sea"}' if at_sea else epw[0].read_bytes())

    system = bpy.context.preferences.system
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        monkeypatch.setattr(
            site, "pvgis_steps", partial(site.pvgis_steps, base_url=f"http://127.0.0.1:{server.server_port}")
        )
        monkeypatch.setattr(site, "_cache_folder", lambda: tmp_path)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        yield requests
        server.shutdown()
    system.use_online_access = False


def test_download_waits_for_online_access_and_a_location(scene, service, epw):
    with pytest.raises(RuntimeError, match="Allow Online Access"):
        press.download_weather()
    bpy.context.preferences.system.use_online_access = True
    with pytest.raises(RuntimeError, match="Enter the location first"):
        press.download_weather()
    assert not service

    settings().site.coordinates, before = "0, -20", state()
    with pytest.raises(RuntimeError, match="over the sea"):
        press.download_weather()
    assert state() == before

    settings().site.coordinates = "35.5, 35.8"
    press.download_weather()
    press.download_weather()
    assert len(service) == 2  # the last came from the cache
    assert settings().site.weather == "file"
    assert stored.WEATHER.get(scene).ghi_kwh_m2 == pytest.approx(epw[1], rel=1e-3)
