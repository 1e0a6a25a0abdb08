"""A year without clouds, from the site alone."""

from typing import Literal

import numpy as np

from ..dates import COMMON_YEAR, month_of, year_rows
from ..errors import InputError
from .series import Site, Weather
from .sun import extraterrestrial_w_m2
from .temperature import DEFAULT_WIND_M_S, latitude_temperature

ClearSkyModel = Literal["ashrae", "lattakia"]

_NAMES = {"ashrae": "ASHRAE clear sky", "lattakia": "Lattakia clear sky"}
# The classic ASHRAE table, January to December, for the northern hemisphere.
_APPARENT_W_M2 = np.array([1230, 1215, 1186, 1136, 1104, 1088, 1085, 1107, 1151, 1192, 1221, 1233])
_EXTINCTION = np.array([0.142, 0.144, 0.156, 0.180, 0.196, 0.205, 0.207, 0.201, 0.177, 0.160, 0.149, 0.142])
_DIFFUSE_RATIO = np.array([0.058, 0.060, 0.071, 0.097, 0.121, 0.134, 0.135, 0.122, 0.092, 0.073, 0.063, 0.057])


def clear_sky(site: Site, model: ClearSkyModel = "ashrae") -> Weather:
    """Hourly rows with DHI = C x DNI, where h is the sun's altitude and A, B and C go by month.

    "ashrae": DNI = A exp(-B / sin h). "lattakia": DNI = 1370 x 0.921 / (1 + 0.3135 / sin h) (Shahoud and Wadah, 2019).
    """
    if model not in _NAMES:
        raise InputError(f"There is no clear sky called {model!r}. Choose {' or '.join(_NAMES)}.")
    times = year_rows()
    sine = site.sun_at(times).cos_zenith
    month = month_of(times) - 1
    season = month if site.latitude >= 0 else (month + 6) % 12
    if model == "lattakia":
        dni = 1370 * 0.921 * sine / (sine + 0.3135)
    else:
        # Haze follows the season, but the Earth's distance follows the calendar.
        beam = extraterrestrial_w_m2(np.array([f"{COMMON_YEAR}-{m:02}-21" for m in range(1, 13)], "datetime64[s]"))
        apparent = _APPARENT_W_M2[season] * beam[month] / beam[season]
        dni = apparent * np.exp(-_EXTINCTION[season] / np.maximum(sine, 1e-3)) * (sine > 0)
    dhi = _DIFFUSE_RATIO[season] * dni
    return Weather(
        site=site,
        times=times,
        step_hours=1.0,
        ghi=dhi + dni * sine,
        dni=dni,
        dhi=dhi,
        temperature_c=latitude_temperature(site, times),
        wind_m_s=np.full(len(times), DEFAULT_WIND_M_S),
        source=_NAMES[model],
        kind="clear_sky",
        notes=[
            "A clear sky has no clouds, so totals are an upper bound, except on faces that the sun rarely reaches. "
            "Its air temperature is a rough estimate from the latitude. Load a weather file for real figures."
        ],
        has_temperature=False,
    )
