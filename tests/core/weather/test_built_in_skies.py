import numpy as np
import pytest
from station import saved
from sunclad.core import InputError
from sunclad.core.dates import MONTH_DAYS, MONTH_NAMES
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.monthly import read_monthly, sine_days, year_from_monthly
from sunclad.core.weather.read import read_weather
from sunclad.core.weather.site import site_at
from sunclad.core.weather.temperature import erbs_temperature

ADRAR = site_at(27.88, -0.27, 1)
ALPS = site_at(46, 11)
SUMS = np.array([42, 62, 105, 135, 168, 182, 195, 165, 120, 78, 44, 34])
MEANS = np.array([1, 3, 8, 12, 17, 21, 23, 22, 18, 12, 6, 2])
PEAKS = np.array([690, 800, 920, 1000, 1030, 1030, 1010, 980, 920, 820, 700, 650])


def test_lattakia_beam_has_its_published_values():
    weather = clear_sky(site_at(10, 7.5, 0), "lattakia")
    order = np.argsort(weather.sun.altitude_deg)
    assert np.interp([90, 60, 30], weather.sun.altitude_deg[order], weather.dni[order]) == pytest.approx(
        [961, 926, 776], abs=1
    )


@pytest.mark.parametrize(
    ("latitude", "month", "apparent", "extinction", "ratio"),
    # South of the equator January has July's haze under a sun 6.7 % stronger.
    [(34, 1, 1230, 0.142, 0.058), (34, 7, 1085, 0.207, 0.135), (-34, 1, 1085 * 1.066, 0.207, 0.135)],
)
def test_ashrae_sky_follows_its_table(latitude, month, apparent, extinction, ratio):
    weather = clear_sky(site_at(latitude, 51))
    sine = np.sin(np.radians(weather.sun.altitude_deg))
    rows = (weather.month == month) & (sine > 0.05)
    dni = apparent * np.exp(-extinction / sine[rows])
    assert weather.dni[rows] == pytest.approx(dni, rel=0.002)
    assert weather.ghi[rows] == pytest.approx(dni * (ratio + sine[rows]), rel=0.002)
    assert not weather.ghi[sine <= 0].any()
    assert "upper bound" in weather.caveat


@pytest.mark.parametrize(("latitude", "january", "july"), [(52, 0, 19), (36, 10, 27), (1, 26, 27), (-34, 24, 11)])
def test_a_clear_skys_temperature_is_near_a_real_citys(latitude, january, july):
    weather = clear_sky(site_at(latitude, 0))  # Berlin, Lattakia, Singapore, Sydney
    assert [weather.temperature_c[weather.month == month].mean() for month in (1, 7)] == pytest.approx(
        [january, july], abs=5
    )
    assert not weather.has_temperature


def test_erbs_day_has_its_mean_and_range():
    hours = np.arange(0, 24, 0.25)
    day = erbs_temperature(20, 12, hours)
    assert (day.mean(), np.ptp(day)) == pytest.approx((20, 12), abs=0.3)
    assert (hours[day.argmin()], hours[day.argmax()]) == pytest.approx((6, 15), abs=0.6)


def test_a_monthly_year_keeps_its_figures_and_has_clear_and_dull_days():
    weather = year_from_monthly(ALPS, SUMS, MEANS)
    assert np.bincount(weather.month - 1, weather.ghi) / 1000 == pytest.approx(SUMS)
    assert np.bincount(weather.month - 1, weather.temperature_c) / 24 / MONTH_DAYS == pytest.approx(MEANS, abs=0.01)
    assert weather.ghi == pytest.approx(weather.dhi + weather.dni * weather.sun.cos_zenith)
    june = weather.month == 6
    beam = np.bincount(weather.day[june], weather.dni[june])[1:] / 1000
    assert beam.min() < 0.5 and beam.max() > 8
    assert weather.dni.max() < 1100


@pytest.mark.parametrize("latitude", [-90, -70, 0, 67, 90])
def test_monthly_years_and_sine_days_hold_at_any_latitude(latitude):
    clear = clear_sky(site_at(latitude, 0))
    peaks = [0.9 * clear.ghi[clear.month == month].max() for month in range(1, 13)]
    sums = np.bincount(clear.month - 1, clear.ghi) / 1500
    for weather in year_from_monthly(clear.site, sums), sine_days(clear.site, peaks, MEANS, MEANS + 5):
        light = np.stack([weather.ghi, weather.dni, weather.dhi])
        assert light.min() >= 0 and light.max() < 1200
        assert not weather.ghi[weather.sun.altitude_deg < 0].any()


def test_a_sine_day_runs_from_sunrise_to_sunset():
    weather = sine_days(ADRAR, PEAKS, MEANS + 6, MEANS + 24)
    day = (weather.month == 7) & (weather.day == 17)
    length = 2 / 15 * np.degrees(np.arccos(-np.tan(np.radians(27.88)) * np.tan(np.radians(21.15))))
    expected = 1010 * np.maximum(np.sin(np.pi * (weather.sun.solar_hour[day] - 12 + length / 2) / length), 0)
    assert weather.ghi[day] == pytest.approx(expected, abs=2)
    assert (weather.temperature_c[day].min(), weather.temperature_c[day].max()) == pytest.approx((29, 47), abs=0.1)


def rows(*columns, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "month,ghi_kwh_m2,temperature_c\n" + rows(range(1, 13), SUMS, MEANS),
        "Trento\nMonth;Global (MJ/m2);Mean temp\n"
        + rows(MONTH_NAMES, SUMS * 3.6, MEANS, separator=";")
        + "Year;4788;12\n",
        "GHI kWh/m2/day,Tmin,Tmax\n" + rows(SUMS / MONTH_DAYS, MEANS - 5, MEANS + 5),
        "month,GHI,temp\n" + rows([f"2023-{month:02}" for month in range(12, 0, -1)], SUMS[::-1], MEANS[::-1]),
    ],
    ids=["numbered", "named", "daily", "backwards"],
)
@pytest.mark.parametrize("reader", [read_monthly, read_weather])
def test_a_table_of_monthly_sums(tmp_path, text, reader):
    weather = reader(saved(tmp_path, text), ALPS)
    assert np.bincount(weather.month - 1, weather.ghi) / 1000 == pytest.approx(SUMS)
    assert weather.temperature_c[weather.month == 7].mean() == pytest.approx(23, abs=0.01)


@pytest.mark.parametrize(
    "head", ["month,peak_w_m2,min_c,max_c", "Month,Max GHI (W/m²),Min temperature,Max temperature"]
)
def test_a_table_of_monthly_peaks(tmp_path, head):
    weather = read_monthly(saved(tmp_path, head + "\n" + rows(range(1, 13), PEAKS, MEANS + 6, MEANS + 24)), ADRAR)
    july = weather.month == 7
    assert (weather.ghi[july].max(), weather.temperature_c[july].max()) == pytest.approx((1010, 47), rel=0.01)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda _: year_from_monthly(ALPS, SUMS[:11]), "twelve numbers"),
        (lambda _: year_from_monthly(ALPS, SUMS / 30), "daily mean"),
        (lambda _: year_from_monthly(site_at(-46, 11), SUMS), "southern latitude"),
        (lambda _: year_from_monthly(ALPS, SUMS, MEANS + 273), "January's temperature cannot be 274"),
        (lambda _: sine_days(ADRAR, PEAKS, MEANS + 1, MEANS), "above its maximum"),
        (lambda _: sine_days(ADRAR, PEAKS / 1000, MEANS, MEANS), "W/m2"),
        (lambda _: sine_days(site_at(60, 0), PEAKS, MEANS, MEANS), "January's peak flux"),
        (lambda _: clear_sky(ALPS, "cloudy"), "ashrae or lattakia"),
        (lambda folder: read_monthly(saved(folder, "month,GHI\n" + rows(range(1, 12), SUMS[:11])), ALPS), "December"),
        (
            lambda folder: read_monthly(saved(folder, "month,rain\n" + rows(range(1, 13), SUMS)), ALPS),
            "needs the columns",
        ),
    ],
)
def test_implausible_figures_are_refused(tmp_path, make, message):
    with pytest.raises(InputError, match=message):
        make(tmp_path)
