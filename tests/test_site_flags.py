"""--place and --climate, up to the point where Blender would start."""

import pytest
from station import epw_text, saved, truth
from sunclad.addon.cli.options import parse
from sunclad.addon.cli.request import read_request
from sunclad.addon.cli.site import site_notes
from sunclad.core import InputError

MADRID = ("--lat", "40.4", "--lon", "-3.7")


@pytest.fixture
def ask(tmp_path):
    def ask(*flags):
        request = read_request(parse(["orient", "--out", str(tmp_path / "out"), *flags]))
        return request.weather, " ".join(site_notes(request.options, request.weather, request.site))

    return ask


@pytest.mark.parametrize(
    ("flags", "kind", "zone", "note"),
    [
        (("--place", "Lyon"), "climate", 1, ""),
        (("--place", "Cordoba"), "climate", -3, "Córdoba, Spain"),
        (("--place", "40.4, -3.7"), "climate", 1, ""),
        (("--place", "Lyon", "--timezone", "0"), "climate", 0, ""),
        (("--place", "Lyon", "--clear-sky", "ashrae"), "clear_sky", 1, ""),
        ((*MADRID, "--climate"), "climate", 1, ""),
        (MADRID, "clear_sky", 0, "keeps UTC+1"),
        ((*MADRID, "--timezone", "0"), "clear_sky", 0, ""),
    ],
)
def test_flags_give_their_weather_and_zone(ask, flags, kind, zone, note):
    weather, notes = ask(*flags)
    assert (weather.kind, weather.site.utc_offset_hours) == (kind, zone)
    assert note in notes and bool(notes) == bool(note)


def test_a_weather_file_wins(ask, tmp_path):
    weather, notes = ask("--place", "Lyon", "--climate", "--weather", str(saved(tmp_path, epw_text(truth()), "a.epw")))
    assert (weather.kind, weather.site.latitude) == ("file", 46)
    assert "km from the model's site" in notes and "in place of the typical climate" in notes


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (("--place", "Lyonn"), "Did you mean Lyon"),
        (("--place", ""), "name of a town"),
        (("--place", "Lyon", *MADRID), "Leave out --lat"),
        (("--climate",), "site is missing"),
        (("--climate", "--lat", "45", "--lon", "-30"), "open sea"),
        (("--climate", *MADRID, "--clear-sky", "ashrae"), "one of them"),
    ],
)
def test_what_cannot_be_is_refused(ask, flags, said):
    with pytest.raises(InputError, match=said):
        ask(*flags)
