import pytest
from station import saved
from sunclad.core import InputError
from sunclad.core.weather.horizon import read_horizon
from sunclad.core.weather.site import distance_note, parse_coordinates, site_at, zone_note


@pytest.mark.parametrize(
    "text",
    [
        "-33.51, -70.755",
        " (-33.51,-70.755)\n",
        "-33.51 -70.755",
        "-33.51\t-70.755",
        "\N{MINUS SIGN}33.51; \N{MINUS SIGN}70.755",
        "-33,51; -70,755",
        "-33,51, -70,755",
        "-33,51 -70,755",
        "-33.51°, -70.755°",
        "-33.51° -70.755°",
        "33.51° S, 70.755° W",
        "33.51s 70.755w",
        "S33.51 W70.755",
        "70.755 W, 33.51 S",
        "33.51 South, 70.755 West",
        "33°30'36\"S 70°45'18\"W",
        "33°30\N{PRIME}36\N{DOUBLE PRIME}S 70°45\N{PRIME}18\N{DOUBLE PRIME}W",
        "33º 30.6' S / 70º 45.3' W",
        "S 33° 30,6' W 70° 45,3'",
        "-33°30'36\" -70°45'18\"",
        "-33 30 36, -70 45 18",
        "Latitude: -33.51, Longitude: -70.755",
        "lng=-70.755 lat=-33.51",
        "-٣٣.٥١، -٧٠.٧٥٥",  # noqa: RUF001
        "https://maps.example/place/Site/@-33.4,-70.6,12z/data=!3d-33.51!4d-70.755",
        "https://maps.example/#map=17/-33.51/-70.755",
    ],
)
def test_coordinates_as_people_copy_them(text):
    assert parse_coordinates(text) == pytest.approx((-33.51, -70.755))


def test_the_sign_of_less_than_a_degree_is_kept():
    assert parse_coordinates("27°52.8', -0°16.2'") == pytest.approx((27.88, -0.27))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "cannot be read"),
        ("Lattakia", "cannot be read"),
        ("35.52", "cannot be read"),
        ("35°31'", "cannot be read"),
        ("35.5, 35.7, 35.9", "cannot be read"),
        ("35°61'N 35°47'E", "cannot be read"),
        ("-35.5 N, 35.7 E", "cannot be read"),
        ("35.5 N, 35.7 S", "two latitudes"),
        ("95, 35", "Latitude cannot be 95"),
        ("35, 200", "Longitude cannot be 200"),
    ],
)
def test_bad_coordinates_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_coordinates(text)


def test_the_time_zone_defaults_to_the_longitudes():
    assert [site_at(0, longitude).utc_offset_hours for longitude in (-104.65, 35.79, 180)] == [-7, 2, 12]
    assert site_at(27.88, -0.27, 1).utc_offset_hours == 1
    with pytest.raises(InputError, match="Longitude"):
        site_at(0, float("nan"))


def test_far_weather_draws_a_note():
    assert "344 km" in distance_note(site_at(51.5074, -0.1278), site_at(48.8566, 2.3522))  # London, Paris
    assert distance_note(site_at(-16.8, 179.9), site_at(-16.8, -179.9)) is None


@pytest.mark.parametrize(
    "text",
    [
        "azimuth,altitude\n0,1\n90,20\n180,3.5\n270,0\n360,1\n",
        "Height;Azimuth\n1;0\n20;90\n3,5;180\n-1;270\n",
        "1\n20\n3.5\n0\n",
        "Latitude (deg.): 46.1\nLongitude (deg.): 7.6\n\nA\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\n"
        + "".join(f"{a}\t\t{h}\t\t0\t\t9\n" for a, h in [(-180, 1), (-90, 20), (0, 3.5), (90, 0), (180, 1)])
        + "\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)\nH_hor: Horizon height (degree)\n",
    ],
    ids=["from north", "altitude first", "one column", "PVGIS"],
)
def test_horizon_tables(tmp_path, text):
    horizon = read_horizon(saved(tmp_path, text))
    assert (horizon.azimuth_deg, horizon.altitude_deg) == ((0, 90, 180, 270), (1, 20, 3.5, 0))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("90,1\n120,2\n150,3\n180,4\n", "all the way round"),
        ("0,1\n90,95\n180,3\n270,4\n", "line 3"),
        ("0,1\n", "needs 4"),
    ],
)
def test_bad_horizons_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_horizon(saved(tmp_path, "azimuth,altitude\n" + text))


def test_a_lost_minus_sign_shows_against_the_time_zone():
    assert "12 hours off" in zone_note(site_at(41.9, 87.6, -6))
    assert not any(zone_note(site_at(*place)) for place in ((41.9, -87.6, -6), (39.5, 76, 8), (1.9, -157.4, 14)))
