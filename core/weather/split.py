"""Global irradiance parted into beam and diffuse."""

import numpy as np

from ..arrays import Floats

_LOW_SUN = 0.065  # cosine of the zenith, about 86.3 degrees: below it, dividing by it magnifies every error
_NO_BEAM = float(np.cos(np.radians(87)))
_DISC = (  # a, b and c as polynomials of the clearness, up to 0.6 and above
    ((-2.222, 2.286, -1.56, 0.512), (11.56, -27.49, 21.77, -5.743)),
    ((0.962, 0.37), (31.9, 66.05, -118.5, 41.4)),
    ((-2.048, 0.932, -0.28), (73.81, -222.0, 184.2, -47.01)),
)


def erbs_split(ghi: Floats, cos_zenith: Floats, extraterrestrial_w_m2: Floats) -> tuple[Floats, Floats]:
    """DNI and DHI by the hourly diffuse fraction of Erbs, Klein and Duffie (1982)."""
    clearness = np.clip(ghi / (extraterrestrial_w_m2 * np.maximum(cos_zenith, _LOW_SUN)), 0, 1)
    middle = np.polyval([12.336, -16.638, 4.388, -0.1604, 0.9511], clearness)
    fraction = np.where(clearness <= 0.22, 1 - 0.09 * clearness, np.where(clearness <= 0.8, middle, 0.165))
    dni = beam_from(ghi, fraction * ghi, cos_zenith, extraterrestrial_w_m2)
    return dni, ghi - dni * cos_zenith


def disc_split(
    ghi: Floats, cos_zenith: Floats, extraterrestrial_w_m2: Floats, pressure_ratio: float = 1.0
) -> tuple[Floats, Floats]:
    """DNI and DHI by the DISC model of Maxwell (1987). It knows the air mass, so it leaves a low sun more beam."""
    clearness = np.clip(ghi / (extraterrestrial_w_m2 * np.maximum(cos_zenith, _LOW_SUN)), 0, 1)
    air_mass = pressure_ratio / (cos_zenith + 0.15 * (93.885 - np.degrees(np.arccos(cos_zenith))) ** -1.253)
    air_mass = np.minimum(air_mass, 12)
    a, b, c = (
        np.where(clearness <= 0.6, np.polyval(dull, clearness), np.polyval(bright, clearness)) for dull, bright in _DISC
    )
    clearest = np.polyval([1.4e-5, -0.000653, 0.0121, -0.122, 0.866], air_mass)
    level_beam = (clearest - a - b * np.exp(c * air_mass)) * extraterrestrial_w_m2 * cos_zenith
    dni = beam_from(ghi, ghi - np.minimum(level_beam, ghi), cos_zenith, extraterrestrial_w_m2)
    return dni, ghi - dni * cos_zenith


def beam_from(ghi: Floats, dhi: Floats, cos_zenith: Floats, extraterrestrial_w_m2: Floats) -> Floats:
    """DNI = (GHI - DHI) / cos(zenith), held to what very clear air lets through; none from a sun under 3 degrees."""
    cosine = np.maximum(cos_zenith, _NO_BEAM)
    clearest = extraterrestrial_w_m2 * 0.85 ** (cosine**-0.678)
    return np.asarray(np.clip((ghi - dhi) / cosine, 0, clearest) * (cos_zenith >= _NO_BEAM))
