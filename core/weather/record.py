"""A weather file's values as read, before any check."""

from dataclasses import dataclass, field

from ..arrays import Floats
from ..dates import Times
from .series import Site


@dataclass(frozen=True, eq=False)
class Record:
    """Like Weather, but NaN where the file has no value, and its times are only what the file claims."""

    label: str  # how messages begin: "The weather file site.epw"
    site: Site
    times: Times
    step_hours: float
    ghi: Floats
    dni: Floats
    dhi: Floats
    temperature_c: Floats
    wind_m_s: Floats
    notes: list[str] = field(default_factory=list)
    # Shifts of the times that are no fault of the file, as when it does not say which end of an interval they mark.
    fair_shifts_hours: tuple[float, ...] = (0.0,)
    sun_only: bool = False  # the format has no place for temperature or wind
    states_offset: bool = False  # the file says when in each interval its light was taken
