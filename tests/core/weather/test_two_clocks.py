import numpy as np
import pandas as pd
import pvlib
import pytest
from station import SITE, epw_text, saved, truth, walls_kwh_m2
from sunclad.core.weather.read import read_weather
from sunclad.core.weather.split import disc_split


def zenith_at(frame, site, minutes):
    utc = (frame.index + pd.Timedelta(minutes=minutes - 60 * site.utc_offset_hours)).tz_localize("UTC")
    return pvlib.solarposition.get_solarposition(utc, site.latitude, site.longitude).apparent_zenith.to_numpy()


def with_beam_for_another_sun(frame, site, minutes, how):
    zenith = zenith_at(frame, site, minutes)
    if how == "erbs":
        return frame.assign(**pvlib.irradiance.erbs(frame.ghi, zenith, frame.index)[["dni", "dhi"]].round())
    beam = (frame.ghi - frame.dhi) / np.cos(np.radians(zenith))
    return frame.assign(dni=np.where(zenith < 87, beam, 0).clip(0, 1200).round())


@pytest.fixture
def read(tmp_path):
    return lambda text: read_weather(saved(tmp_path, text, "site.epw"))


@pytest.mark.parametrize("minutes", [-60, 30])
def test_a_beam_for_another_sun_is_derived_again_from_the_diffuse(read, minutes):
    frame = truth()
    sound, mended = read(epw_text(frame)), read(epw_text(with_beam_for_another_sun(frame, SITE, minutes, "closure")))
    assert walls_kwh_m2(mended) == pytest.approx(walls_kwh_m2(sound), rel=0.02)
    assert np.array_equal(mended.times, frame.index) and np.array_equal(mended.ghi, frame.ghi)
    assert sound.notes == [] and len(mended.notes) == 1
    assert ("1 h earlier" if minutes < 0 else "30 min later") in mended.notes[0]


@pytest.mark.parametrize(("name", "minutes"), [("chicago_tmy3", 30), ("denver_tmy3", -60), ("santiago_tmyx", 45)])
def test_a_real_year_split_for_another_sun_gets_its_east_and_west_back(data, read, name, minutes):
    sound = read_weather(data(f"weather/{name}.epw"))
    columns = {"ghi": sound.ghi, "dni": sound.dni, "dhi": sound.dhi, "temperature": 10, "wind": 2}
    frame = with_beam_for_another_sun(pd.DataFrame(columns, index=sound.times), sound.site, minutes, "erbs")
    assert walls_kwh_m2(read(epw_text(frame, sound.site)))[1::2] == pytest.approx(walls_kwh_m2(sound)[1::2], rel=0.04)


def test_light_that_is_late_and_split_for_a_third_time_gets_one_note(read):
    late = truth(site=SITE.model_copy(update={"longitude": SITE.longitude + 7.5}))
    weather = read(epw_text(with_beam_for_another_sun(late, SITE, -30, "erbs")))
    assert weather.times[0] - late.index[0] == pd.Timedelta(minutes=30)
    assert len(weather.notes) == 1 and "moved 30 min later" in weather.notes[0]


def test_a_hill_to_the_east_is_not_taken_for_a_late_sun(read):
    frame = truth()
    hidden = (frame.index.hour < 12) & (frame.zenith > 65)
    frame = frame.assign(dni=frame.dni.mask(hidden, 0), ghi=frame.ghi.mask(hidden, frame.dhi))
    weather = read(epw_text(frame))
    assert np.array_equal(weather.dni, frame.dni) and weather.notes == []


@pytest.mark.parametrize("rows_in_utc", [True, False])
def test_a_stated_offset_is_believed(read, rows_in_utc):
    # The light of each row is that of 18 minutes past the hour, which the file states as 12.
    taken = truth(site=SITE.model_copy(update={"longitude": SITE.longitude - 3, "utc_offset_hours": 1 - rows_in_utc}))
    weather = read(epw_text(taken).replace("COMMENTS 2,", "COMMENTS 2,Irradiance Time Offset (h):-0.8"))
    assert weather.hour[0] == pytest.approx(0.2 + rows_in_utc) and weather.notes == []


def test_disc_agrees_with_pvlib():
    frame = truth().query("zenith < 80")
    top = pvlib.irradiance.get_extra_radiation(frame.index, 1370).to_numpy()
    dni, _ = disc_split(frame.ghi.to_numpy(), np.cos(np.radians(frame.zenith.to_numpy())), top, 0.9)
    expected = pvlib.irradiance.disc(frame.ghi, frame.zenith, frame.index, pressure=0.9 * 101325).dni
    assert dni == pytest.approx(expected.to_numpy(), abs=0.5)
