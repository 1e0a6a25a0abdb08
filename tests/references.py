"""Outside references for the engine, and the measures of error against them. Shared by the tests and the benchmark."""

import numpy as np
import pandas as pd
import pvlib
from sunclad.core import read_weather, simulate
from sunclad.core.weather.series import Site

RADIANCE_CASES = ("canyon", "district", "downtown", "engel_house")
PLANES = {"horizontal": (0, 0, 1), "north": (0, 1, 0), "east": (1, 0, 0), "south": (0, -1, 0), "west": (-1, 0, 0)}
HOLZKIRCHEN = Site(latitude=47.874, longitude=11.728, utc_offset_hours=1, elevation_m=690)


def errors_percent(values, reference):
    """RMSE and bias over the mean reference, and the 95th percentile of |error| / max(reference, 50 kWh/m2)."""
    error = values - reference
    p95 = np.percentile(np.abs(error) / np.maximum(reference, 50), 95)
    return 100 * np.sqrt(np.mean(error**2)) / reference.mean(), 100 * error.mean() / reference.mean(), 100 * p95


def in_the_open(weather, normals, **options):
    return simulate(np.tile([0, 0, 10], (len(normals), 1)), normals, [], weather, **options)


def radiance_case(find, name, **options):
    """Our result on a case, and Radiance's. `find` gives a reference file's path."""
    case = dict(np.load(find(f"radiance/{name}.npz")))
    case["total"] = case["sun"] + case["sky"] + case["reflected"]
    weather = read_weather(find(f"weather/{case['weather']}"))
    options = {"albedo": 0.2, "reflectance": 0.3, **options}
    return simulate(case["points"], case["normals"], case["triangles"], weather, **options), case


def pvlib_w_m2(weather, azimuth_deg, tilt_deg, sky="perez"):
    site = weather.site
    utc = (pd.DatetimeIndex(weather.times) - pd.Timedelta(hours=site.utc_offset_hours)).tz_localize("UTC")
    sun = pvlib.solarposition.get_solarposition(utc, site.latitude, site.longitude, site.elevation_m)
    light = (sun.apparent_zenith, sun.azimuth, weather.dni, weather.ghi, weather.dhi)
    top = pvlib.irradiance.get_extra_radiation(utc)
    parts = pvlib.irradiance.get_total_irradiance(tilt_deg, azimuth_deg, *light, top, albedo=0.2, model=sky)
    return parts[["poa_direct", "poa_sky_diffuse", "poa_ground_diffuse"]].sum(axis=1).to_numpy()


def ashrae_140(find):
    """Our year on the five surfaces of case 600, with the least and greatest of the six published programs."""
    programs = pd.read_csv(find("published/case600_annual_incident_kWh_m2.csv"), index_col=0)
    ours = in_the_open(read_weather(find("weather/denver_tmy3.epw")), [PLANES[name] for name in programs.index])
    return pd.DataFrame({"ours": ours.total_kwh_m2, "least": programs.min(axis=1), "most": programs.max(axis=1)})


def holzkirchen(find):
    """Our walls against the pyranometers, from the station's GHI and DHI: bias, and RMSE of daylight hours, in %."""
    path = find("published/holzkirchen_measured.csv")
    weather, walls = read_weather(path, HOLZKIRCHEN), ("north", "east", "south", "west")
    ours = in_the_open(weather, [PLANES[wall] for wall in walls], albedo=0.23).hourly_w_m2(range(4))
    ours = pd.DataFrame(ours.T, pd.DatetimeIndex(weather.times), walls)
    measured = pd.read_csv(path, index_col=0, parse_dates=True).dropna().rename(columns=lambda name: name.rstrip("90"))
    # The reader keeps the rows' order and moves their times by less than a row.
    ours = ours.reindex(measured.index - pd.Timedelta("4min"), method="nearest").set_axis(measured.index)
    ours, measured = ours.resample("h").mean(), measured.resample("h").mean()
    day = measured.ghi > 10
    rows = [errors_percent(ours[wall][day], measured[wall][day])[:2] for wall in walls]
    return pd.DataFrame(rows, walls, ["hourly_rmse", "bias"])
