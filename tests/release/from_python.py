"""What a script finds in `sunclad.core`."""

import inspect

import numpy as np
import sunclad
from sunclad import core

POINTS = [(0, 0, 2.5), (0, 0, 1), (9, 0, 1), (-9, 0, 1), (0, 5, 4)]
NORMALS = [(0, -1, 0), (0, -1, 0), (1, 0, 0), (-1, 0, 0), (0, 0, 1)]
CANOPY = [[(-2, -1, 3), (2, -1, 3), (2, 0, 3)], [(-2, -1, 3), (2, 0, 3), (-2, 0, 3)]]
TOTALS = ("total_kwh_m2", "sun_kwh_m2", "sky_kwh_m2", "reflected_kwh_m2", "sun_hours", "sky_view_factor")
NOON_IN_MARCH = 80 * 24 + 11


def observe(folder):
    weather = core.read_weather(folder / "site.epw")
    result = core.simulate(POINTS, NORMALS, CANOPY, weather)
    found = {"core": {"names": core.__all__}, "InputError is a ValueError": issubclass(core.InputError, ValueError)}
    found |= _signatures(sunclad, "register", "unregister")
    found |= _signatures(core, "read_weather", "simulate")
    found |= _signatures(result, "hourly_w_m2", "irradiation_kwh_m2", "irradiance_w_m2")
    found |= _weather(weather)
    found |= {f"result {name}": getattr(result, name) for name in TOTALS}
    found["result July_kwh_m2"] = result.irradiation_kwh_m2(weather.month == 7)
    found["result July's direct_kwh_m2"] = result.irradiation_kwh_m2(weather.month == 7, direct_only=True)
    found["result noon_w_m2"] = result.irradiance_w_m2(NOON_IN_MARCH)
    hourly = result.hourly_w_m2([1, 2])
    found["result hourly"] = {"shape": hourly.shape, "mean_w_m2": hourly.mean(axis=1), "peak_w_m2": hourly.max(axis=1)}
    others = {"north_deg": 40, "albedo": 0.5, "reflectance": [0.8, 0.8], "ground_z": -1, "sky": "isotropic"}
    found["other settings total_kwh_m2"] = core.simulate(POINTS, NORMALS, CANOPY, weather, **others).total_kwh_m2
    found["no triangles total_kwh_m2"] = core.simulate(POINTS, NORMALS, [], weather).total_kwh_m2
    found["totals are arrays"] = all(isinstance(getattr(result, name), np.ndarray) for name in TOTALS)
    return found


def _signatures(owner, *names):
    found = {}
    for name in names:
        found[f"{name}()"] = {}
        for position, argument in enumerate(inspect.signature(getattr(owner, name)).parameters.values()):
            default = {} if argument.default is argument.empty else {"default": argument.default}
            found[f"{name}({argument.name})"] = {"position": position, "passed": argument.kind.description, **default}
    return found


def _weather(weather):
    found = {"weather site": [weather.site.latitude, weather.site.longitude], "weather step_hours": weather.step_hours}
    for name in ("ghi", "dni", "dhi", "month", "day", "hour"):
        values = getattr(weather, name)
        found[f"weather {name}"] = {"shape": values.shape, "at_noon": values[NOON_IN_MARCH]}
    found["weather means_w_m2"] = [weather.ghi.mean(), weather.dni.mean(), weather.dhi.mean()]
    found["weather times"] = np.datetime_as_string(weather.times[NOON_IN_MARCH], "m")
    found["weather notes are a list"] = isinstance(weather.notes, list)
    return found
