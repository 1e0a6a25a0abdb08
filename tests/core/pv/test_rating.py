import numpy as np
import pvlib
import pytest
from designs import CNCB, clear_year, design_of, part_of, study_of
from PySAM import Pvwattsv8
from shapes import box, wall
from sunclad.core import InputError, read_weather, simulate
from sunclad.core.pv import power, rating
from sunclad.core.pv.design import rate_steps
from sunclad.core.pv.modules import DEFAULT_MODULE
from sunclad.core.pv.placement import Placement
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.pv.shade import Shade, shade_points
from sunclad.core.steps import finish


def pvwatts_kwh_kwp(weather, azimuth, tilt, **system):
    model, site = Pvwattsv8.default("PVWattsNone"), weather.site
    rows = {"year": np.full(8760, 2021), "month": weather.month, "day": weather.day, "hour": weather.hour // 1}
    rows |= {"minute": np.full(8760, 30), "dn": weather.dni, "df": weather.dhi, "gh": weather.ghi}
    rows |= {"tdry": weather.temperature_c, "wspd": weather.wind_m_s}
    place = {"lat": site.latitude, "lon": site.longitude, "tz": site.utc_offset_hours, "elev": site.elevation_m}
    model.SolarResource.solar_resource_data = place | {name: values.tolist() for name, values in rows.items()}
    model.SystemDesign.assign({"system_capacity": 4, "azimuth": azimuth, "tilt": tilt, "array_type": 1, **system})
    model.execute()
    return model.Outputs.ac_annual / 4


def open_plane(weather, azimuth, tilt):
    return study_of(wall(2, 2, azimuth, tilt, at=(0, 0, 10)), weather, ground_z=0, albedo=0.2)


def rerated(study, panels, which=slice(None), move=(0, 0, 0), **settings):
    edges = panels.across * panels.width_m[:, None], panels.up * panels.height_m[:, None]
    centres = panels.centre[which] + move
    return finish(rate_steps(study, centres, edges[0][which], edges[1][which], DesignSettings(**settings)))


@pytest.mark.parametrize(
    ("azimuth", "tilt", "kwh_kwp"), [(180, 90, 1061), (90, 90, 815), (270, 90, 737), (180, 30, 1547)]
)
def test_denver_matches_pvwatts_roof_mounting(data, azimuth, tilt, kwh_kwp):
    design = design_of(open_plane(read_weather(data("weather/denver_tmy3.epw")), azimuth, tilt))
    assert design.specific_yield_kwh_kwp == pytest.approx(kwh_kwp, rel=0.03)


@pytest.mark.parametrize(("name", "azimuth", "tilt"), [("kashan_tmyx", 200, 20), ("santiago_tmyx", 330, 70)])
def test_other_settings_match_pvwatts(data, name, azimuth, tilt):
    weather = read_weather(data(f"weather/{name}.epw"))
    ours = {"system_loss_percent": 8, "dc_ac_ratio": 1.7, "inverter_efficiency_percent": 98}
    design = design_of(open_plane(weather, azimuth, tilt), **ours)
    expected = pvwatts_kwh_kwp(weather, azimuth, tilt, losses=8, dc_ac_ratio=1.7, inv_eff=98)
    assert design.specific_yield_kwh_kwp == pytest.approx(expected, rel=0.03)


def test_each_model_matches_pvlib():
    angles, watts = np.linspace(0.5, 89.5, 30), np.linspace(0, 1300, 30)
    np.testing.assert_allclose(power.martin_ruiz(np.cos(np.radians(angles))), pvlib.iam.martin_ruiz(angles))
    diffuse = pvlib.iam.martin_ruiz_diffuse(angles)
    sky = diffuse["sky"] if isinstance(diffuse, dict) else diffuse[0]
    np.testing.assert_allclose(power.martin_ruiz_diffuse(angles), sky, rtol=1e-4)
    closed = pvlib.temperature.noct_sam(watts, 20, 3, 45, CNCB.efficiency, mount_standoff=0.2)
    np.testing.assert_allclose(power.noct_cell_temperature_c(watts, 20, 3, power.CLOSED_C, CNCB), closed)
    ac = pvlib.inverter.pvwatts(watts, 1000 / 1.3 / 0.95, 0.95)
    np.testing.assert_allclose(power.pvwatts_inverter(watts, 0.95, 1.3)[1], ac)


def test_a_closed_facade_runs_hotter_and_a_rack_cooler():
    summer = part_of(clear_year(), (7, 1), (7, 1))
    slope, roof = open_plane(summer, 180, 15), open_plane(summer, 180, 0)
    designs = design_of(roof, roof_mounting="racks"), design_of(slope), design_of(slope, ventilated=False)
    rack, ventilated, closed = ({loss.name: loss.percent for loss in d.losses}["Temperature"] for d in designs)
    assert rack + 0.5 < ventilated < closed - 2


def test_the_lower_of_two_canopies_yields_less():
    canopies = wall(6, 2, tilt_deg=0, at=(0, 0, 3)) + wall(6, 2, tilt_deg=0, at=(0, 0, 4.5))
    panels = design_of(study_of(canopies, ground_z=0)).panels
    lower = panels.centre[:, 2] < 4
    assert lower.sum() == (~lower).sum()
    assert panels.energy_kwh[lower].max() < 0.8 * panels.energy_kwh[~lower].min()


@pytest.fixture(scope="module")
def long_roof():
    return study_of(
        wall(90, 9, tilt_deg=0, at=(0, 0, 3)),
        clear_year(),
        sky="isotropic",
        grid_m=3,
        ground_z=0,
    )


RACKS = {"roof_mounting": "racks", "rack_tilt_deg": 30, "orientation": "landscape"}


def test_row_shading_matches_pvlib_and_grows_as_rows_close_up(long_roof):
    weather, yields = long_roof.weather, []
    zenith, azimuth = 90 - weather.sun.altitude_deg, weather.sun.azimuth_deg
    beam = pvlib.irradiance.beam_component(30, 180, zenith, azimuth, weather.dni)
    for limit in (20, 40, 60):
        design = design_of(long_roof, rack_shading_limit_deg=limit, **RACKS)
        panels, rows = design.panels, np.unique(design.panels.centre[:, 1].round(5))
        pitch, middle = rows[1] - rows[0], np.argmin(np.linalg.norm(panels.centre[:, :2] - (45, rows[1]), axis=1))
        shaded = pvlib.shading.shaded_fraction1d(zenith, azimuth, 90, 30, collector_width=1.134, pitch=pitch)
        sky_view = pvlib.bifacial.utils.vf_row_sky_2d_integ(30, 1.134 / pitch)
        expected = (beam * (1 - shaded) + weather.dhi * sky_view).sum() / 1000
        unshaded = (beam + pvlib.irradiance.isotropic(30, weather.dhi)).sum() / 1000
        assert 1 - panels.irradiation_kwh_m2[middle] / unshaded == pytest.approx(1 - expected / unshaded, abs=0.003)
        yields.append(design.specific_yield_kwh_kwp)
    assert yields[0] > 1.03 * yields[1] > 1.06 * yields[2]


def test_deleting_the_row_in_front_raises_the_yield_behind(long_roof):
    design = design_of(long_roof, rack_shading_limit_deg=50, **RACKS)
    panels = design.panels
    back = panels.centre[:, 1] > panels.centre[:, 1].max() - 0.1
    front = panels.centre[:, 1] < panels.centre[:, 1].min() + 0.1
    alone = rerated(long_roof, panels, back)
    assert alone.energy_kwh > 1.05 * panels.energy_kwh[back].sum()
    assert alone.energy_kwh == pytest.approx(panels.energy_kwh[front].sum(), rel=0.005)


@pytest.mark.parametrize("orientation", ["portrait", "landscape"])
@pytest.mark.parametrize("shade", [box((8, 0.9, 0.05), (-3, -0.9, 2)), box((0.05, 1.5, 6), (1.97, -1.5, 0))])
def test_a_partly_shaded_panel_gets_its_mean_irradiation(orientation, shade):
    study = study_of(wall(2, 2), clear_year(), context=shade, ground_z=0)
    design = design_of(study, orientation=orientation)
    panels = design.panels
    u, v = (np.mgrid[:20, :20].reshape(2, -1, 1) + 0.5) / 20 - 0.5
    points = panels.centre + u * panels.across * panels.width_m + v * panels.up * panels.height_m
    triangles = study.model.vertices[study.model.triangles]
    dense = simulate(points, np.repeat(panels.normal, 400, 0), triangles, study.weather, albedo=0, reflectance=0)
    assert panels.irradiation_kwh_m2[0] == pytest.approx(dense.total_kwh_m2.mean(), rel=0.03)
    assert {loss.name: loss.percent for loss in design.losses}["Partial shade"] > 1


@pytest.mark.parametrize(
    ("module", "size", "usable"),
    [
        (CNCB, (0.992, 1.65), 100),  # every strip is darkened, so only diffuse light counts
        (CNCB, (1.65, 0.992), 2 / 3 * 900),  # one strip is bypassed
        (DEFAULT_MODULE, (1.134, 1.722), 500),  # the upper half works on
        (CNCB.model_copy(update={"bypass_diodes": 1}), (1.65, 0.992), 100),
    ],
)
def test_a_shadow_on_the_lowest_cells_costs_what_the_wiring_says(module, size, usable):
    panel = Placement(np.zeros((1, 3)), np.eye(3)[[0]], np.eye(3)[[2]], np.array([size]), np.zeros(1, int))
    lit = shade_points(panel, module, 0)[..., 2:] > 0.15 - size[1] / 2
    power_w_m2 = Shade.of(lit.astype(float), module).usable_w_m2(np.array([[800.0]]), np.array([[100.0]]), [0])
    assert power_w_m2[0, 0] == pytest.approx(usable)


@pytest.fixture(scope="module")
def house():
    return study_of(
        box(), part_of(clear_year(), (3, 29), (4, 2)), context=box((4, 4, 9), (2, -8, 0)), albedo=0.2, reflectance=0.2
    )


def test_hours_months_facades_and_losses_add_up(house, monkeypatch):
    exact = design_of(house, min_irradiation_kwh_m2=12)
    assert 0 < exact.panel_count < design_of(house).panel_count
    sums = exact.hourly_kwh.sum(), exact.monthly_kwh.sum(), sum(row.energy_kwh for row in exact.by_facade)
    np.testing.assert_allclose([*sums, exact.nominal_kwh - sum(loss.kwh for loss in exact.losses)], exact.energy_kwh)
    assert np.flatnonzero(exact.monthly_kwh).tolist() == [2, 3]
    assert not exact.hourly_kwh[house.weather.ghi == 0].any()
    monkeypatch.setattr(rating, "_PROFILES", 20)
    grouped = design_of(house, min_irradiation_kwh_m2=12)
    np.testing.assert_allclose(grouped.hourly_kwh, exact.hourly_kwh, atol=0.01 * exact.hourly_kwh.max())


def test_rating_untouched_panels_changes_nothing(house):
    design = design_of(house, roof_mounting="east_west")
    again = rerated(house, design.panels)
    np.testing.assert_allclose(again.panels.energy_kwh, design.panels.energy_kwh, rtol=0.01)
    assert np.array_equal(again.panels.facade, design.panels.facade)
    assert np.array_equal(again.panels.width_m, design.panels.width_m)


def test_edited_panels_are_rated_where_they_stand(house):
    panels = design_of(house).panels
    roof = np.flatnonzero(panels.tilt_deg < 1)[:1]
    buried = rerated(house, panels, roof, move=(0, 0, -3))
    assert buried.energy_kwh < 0.01 * panels.energy_kwh[roof]
    assert buried.panels.facade.tolist() == [-1]
    assert "receive less" in buried.notes[0]
    assert "exactly on others" in rerated(house, panels, np.repeat(roof, 2)).notes[0]
    assert "not drawn at the size" in rerated(house, panels, roof, module=CNCB).notes[0]
    assert rerated(house, panels, roof[:0]).energy_kwh == 0
    with pytest.raises(InputError, match="scaled to nothing"):
        finish(rate_steps(house, panels.centre, 0 * panels.across, panels.up, DesignSettings()))


def test_a_panel_turned_in_its_plane_keeps_a_level_width(house):
    steps = rate_steps(house, [(8, -0.13, 3)], [(0, 0, 1.134)], [(-1.722, 0, 0)], DesignSettings())
    panels = finish(steps).panels
    assert (panels.width_m[0], panels.azimuth_deg[0], panels.up[0, 2]) == (1.722, 180, 1)
