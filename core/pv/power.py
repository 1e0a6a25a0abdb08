"""From light on a module to AC power. Arrays are (panels, rows); power is in W per kWp, like irradiance in W/m2."""

import numpy as np

from ..arrays import Floats
from .modules import Module

# Nominal operating cell temperatures. The first two are PVWatts's; SAM adds 18 for a module with no air behind it.
OPEN_RACK_C, VENTILATED_C, CLOSED_C = 45.0, 49.0, 63.0
_ANGULAR_LOSS = 0.16  # Martin and Ruiz's a_r for clean glass


def martin_ruiz(cos_incidence: Floats) -> Floats:
    """The share of a beam that passes the glass, relative to one that meets it squarely."""
    return np.asarray((1 - np.exp(cos_incidence * (-1 / _ANGULAR_LOSS))) * float(1 / -np.expm1(-1 / _ANGULAR_LOSS)))


def martin_ruiz_diffuse(tilt_deg: Floats) -> Floats:
    """The same for the light of an even sky."""
    tilt = np.radians(np.minimum(tilt_deg, 179))
    spread = np.sin(tilt) + (np.pi - tilt - np.sin(tilt)) / (1 + np.cos(tilt))
    return np.asarray(1 - np.exp(-(4 / (3 * np.pi) + (0.5 * _ANGULAR_LOSS - 0.154) * spread) * spread / _ANGULAR_LOSS))


def noct_cell_temperature_c(
    irradiance_w_m2: Floats, air_c: Floats, wind_m_s: Floats, noct_c: Floats, module: Module
) -> Floats:
    """SAM's NOCT model, for an array one storey up."""
    cooling = 9.5 / (5.7 + 3.8 * 0.51 * wind_m_s)
    return np.asarray(air_c + irradiance_w_m2 * cooling * ((noct_c - 20) * ((1 - module.efficiency / 0.9) / 800)))


def pvwatts_inverter(dc: Floats, efficiency: float, dc_ac_ratio: float) -> tuple[Floats, Floats]:
    """AC power before and after clipping, by the part-load curve of PVWatts version 5."""
    most_ac = 1000 / dc_ac_ratio
    most_dc = most_ac / efficiency
    load = np.minimum(dc * (1 / most_dc), 1)
    ac = np.maximum((dc * (0.9858 - 0.0162 * load) - 0.0059 * np.maximum(dc, most_dc)) * (efficiency / 0.9637), 0)
    return ac, np.minimum(ac, most_ac)
