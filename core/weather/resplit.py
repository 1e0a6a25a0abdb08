"""Beam and diffuse anew, for a file whose maker parted them with the sun in the wrong place."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from .record import Record
from .split import beam_from, disc_split, erbs_split
from .sun import SunPosition, extraterrestrial_w_m2, pressure_ratio

_MOST_LEAN = 0.03  # sound files stay under 0.015; a split for a sun 15 minutes off has 0.08
_MOST_BEAM = 0.92  # of GHI


def split_anew(record: Record) -> Record:
    """GHI stays. So does DHI if it suits this sun; else models part the light, keeping the file's sum of each part."""
    sun, top = record.site.sun_at(record.times), extraterrestrial_w_m2(record.times)
    cosine, ghi, dhi = sun.cos_zenith, np.maximum(record.ghi, 0), record.dhi
    # On east and west walls of sound files, Erbs errs low and DISC high.
    by_disc, _ = disc_split(ghi, cosine, top, pressure_ratio(record.site.elevation_m))
    modelled = (by_disc + erbs_split(ghi, cosine, top)[0]) / 2 * cosine
    if abs(_lean(ghi, dhi, sun, top)) > _MOST_LEAN:
        known = np.isfinite(ghi + dhi)
        scale = np.maximum(ghi - dhi, 0)[known].sum() / max(modelled[known].sum(), 1e-9)
        dhi = ghi - np.minimum(scale * modelled, _MOST_BEAM * ghi)
    dni = beam_from(ghi, np.where(np.isnan(dhi), ghi - modelled, dhi), cosine, top)
    return replace(record, dni=dni, dhi=ghi - dni * cosine)


def _lean(ghi: Floats, dhi: Floats, sun: SunPosition, top: Floats) -> float:
    """How much more of the morning's light is diffuse than of the afternoon's, beyond what their clearness explains."""
    excess = dhi - erbs_split(ghi, sun.cos_zenith, top)[1]
    day, morning = np.isfinite(excess) & (sun.cos_zenith > 0.1), sun.solar_hour < 12
    early, late = (excess[half].sum() / max(ghi[half].sum(), 1e-9) for half in (day & morning, day & ~morning))
    return float(early - late)
