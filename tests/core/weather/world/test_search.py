import subprocess
import sys
import zoneinfo
from datetime import datetime

import numpy as np
import pytest
from sunclad.core.errors import InputError
from sunclad.core.weather.site import site_at
from sunclad.core.weather.world.places import Place, guessed_zone_note, zoned_site
from sunclad.core.weather.world.search import find_place, suggest_places
from sunclad.core.weather.world.spelling import key_of
from sunclad.core.weather.world.tables import FOLDER, column


@pytest.mark.parametrize(
    ("texts", "latitude", "longitude", "zone"),
    [
        ("Lyon|  LYON |lyon france|Lyon (FR)|69001 Lyon|Lyon, Rhône, France", 45.76, 4.84, 1),
        ("München|Munich|muenchen|MUNCHEN|Mu\N{COMBINING DIAERESIS}nchen, Deutschland", 48.14, 11.58, 1),
        ("Cordoba|Córdoba, AR|cordoba argentina", -31.42, -64.18, -3),
        ("Cordoba, ES|Córdoba, España|Cordoba; Spain", 37.89, -4.78, 1),
        ("Portland, Maine|portland me|Portland, ME, USA", 43.66, -70.26, -5),
        ("London, Ontario|London, Canada", 42.98, -81.25, -5),
        ("St. Petersburg|saint-petersburg|Санкт-Петербург", 59.94, 30.31, 3),
        ("Roma|Rome", 41.89, 12.48, 1),
        ("Lodz|ŁÓDŹ", 51.77, 19.46, 1),
        ("Bombay|Mumbai", 19.08, 72.88, 5.5),
        ("北京|Peking", 39.91, 116.40, 8),
        ("Lattakia|اللاذقية", 35.52, 35.79, 3),
    ],
)
def test_a_town_is_found_however_it_is_typed(texts, latitude, longitude, zone):
    for text in texts.split("|"):
        site = find_place(text).place.site
        assert (site.latitude, site.longitude, site.utc_offset_hours) == pytest.approx(
            (latitude, longitude, zone), abs=0.06
        ), text


def test_namesakes_are_named_and_can_be_typed():
    found = find_place("Cordoba")
    assert "taken as Córdoba, Argentina" in found.note and "Córdoba, Spain" in found.note
    assert [find_place(other.label).place for other in found.namesakes] == found.namesakes
    assert find_place("Cordoba, Spain").note is None


def test_a_label_finds_a_place_of_that_label():
    for row in np.random.default_rng(1).integers(0, len(column("places", "size")), 60):
        label = Place(int(row)).label
        assert key_of(find_place(label).place.label) == key_of(label)


@pytest.mark.parametrize(
    ("text", "meant"),
    [("Lyonn", "Lyon, France"), ("Lodnon", "London"), ("Barcelna, Spain", "Barcelona"), ("Paris, Frnce", "Paris")],
)
def test_a_typo_is_refused_with_suggestions(text, meant):
    with pytest.raises(InputError, match=f"Did you mean {meant}"):
        find_place(text)


@pytest.mark.parametrize("text", ["", " , ", "=|", ".*", "xqzzy", "\0", "\ud800", "Lyon, Japan", "x" * 5000])
def test_what_names_no_town_is_refused(text):
    with pytest.raises(InputError):
        find_place(text)
    assert len(suggest_places(text)) <= 4


def test_the_start_of_a_name_gets_suggestions():
    assert suggest_places("Johannesb")[0].label == "Johannesburg, South Africa"
    assert suggest_places("Cordoba, Sp")[0].label == "Córdoba, Spain"


@pytest.mark.parametrize(
    ("latitude", "longitude", "zone"),
    [
        (42.9, -8.5, "Europe/Madrid"),
        (53.3, -6.3, "Europe/Dublin"),
        (27.7, 85.3, "Asia/Kathmandu"),
        (30.6, 104.1, "Asia/Shanghai"),
        (-34.9, 138.6, "Australia/Adelaide"),
        (-13.8, -171.8, "Pacific/Apia"),
        (-16.8, -179.99, "Pacific/Fiji"),
    ],
)
def test_the_time_zone_is_the_standard_time_kept_there(latitude, longitude, zone):
    winter = datetime(2025, 1 if latitude > 0 else 7, 15, tzinfo=zoneinfo.ZoneInfo(zone))
    assert zoned_site(latitude, longitude).utc_offset_hours == winter.utcoffset().total_seconds() / 3600


def test_a_given_zone_stays_and_mid_ocean_keeps_the_guess():
    assert zoned_site(42.9, -8.5, 0).utc_offset_hours == 0
    assert zoned_site(-45, -120).utc_offset_hours == -8


def test_a_wrong_guess_gets_a_note():
    assert "Spain keeps UTC+1" in guessed_zone_note(site_at(40.4, -3.7))
    assert guessed_zone_note(site_at(48, 11.5)) is None


def test_the_tables_are_small_credited_and_not_read_on_import():
    assert sum(path.stat().st_size for path in FOLDER.glob("*.npz")) < 5e6
    assert all(path.name in (FOLDER / "CREDITS.md").read_text("utf-8") for path in FOLDER.glob("*.npz"))
    code = "import sunclad.addon.cli, sunclad.core.weather.world.tables as t; print(t.column.cache_info().misses)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "0\n"
