"""Global irradiance parted into beam and diffuse."""

import numpy as np

from ..arrays import Floats

_LOW_SUN = 0.065  # cosine of the zenith, about 86.3 degrees: below it, dividing by it magnifies every error
_NO_BEAM = float(np.cos(np.radians(87)))


def erbs_split(ghi: Floats, cos_zenith: Floats, extraterrestrial_w_m2: Floats) -> tuple[Floats, Floats]:
    """DNI and DHI by the hourly diffuse fraction of Erbs, Klein and Duffie (1982)."""
    clearness = np.clip(ghi / (extraterrestrial_w_m2 * np.maximum(cos_zenith, _LOW_SUN)), 0, 1)
    middle = np.polyval([12.336, -16.638, 4.388, -0.1604, 0.9511], clearness)
    fraction = np.where(clearness <= 0.22, 1 - 0.09 * clearness, np.where(clearness <= 0.8, middle, 0.165))
    dni = beam_from(ghi, fraction * ghi, cos_zenith, extraterrestrial_w_m2)
    return dni, ghi - dni * cos_zenith


def beam_from(ghi: Floats, dhi: Floats, cos_zenith: Floats, extraterrestrial_w_m2: Floats) -> Floats:
    """DNI = (GHI - DHI) / cos(zenith), held to what very clear air lets through; none from a sun under 3 degrees."""
    cosine = np.maximum(cos_zenith, _NO_BEAM)
    clearest = extraterrestrial_w_m2 * 0.85 ** (cosine**-0.678)
    return np.asarray(np.clip((ghi - dhi) / cosine, 0, clearest) * (cos_zenith >= _NO_BEAM))
