"""The rule of the guards: all that was released is still there, and more may have been added."""

import re

import numpy as np

# The end of a figure's name, and how far it may move: as a share, and in its own unit. All else is exact.
TOLERANCES = (
    (r"sun_hours", 0.06, 0),  # the release counts whole hours, which is up to 4.4 % off here
    (r"sky_view_factor", 0, 0.01),
    (r"_w_m2", 0.015, 0),
    (r"(sun|sky|reflected|direct)_kwh_m2", 0.015, 2),  # a part can be small
    (r"(?<!demand)(?<!threshold)(?<!target)(?<!per)_kwh|(?<!min_irradiation)(?<!threshold)_kwh_m2", 0.015, 0),
    (r"_kwh_kwp|coverage|savings|payback_years|co2_kg", 0.015, 0),
    (r" [xyz]", 0, 0.005),
)


def plain(value):
    """As JSON holds it, with the six figures that a property of Blender keeps."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value


def breaks(released, now, path=""):
    """A line for each way in which `now` falls short of `released`."""
    if not (isinstance(released, dict) and isinstance(now, dict)):
        return [] if _holds(path, released, now) else [f"{path} was {released!r} and is {now!r}"]
    found = []
    for name, value in released.items():
        where = f"{path} {name}".strip()
        if name in now:
            found += breaks(value, now[name], where)
        elif name not in ("min", "max"):
            found.append(f"{where} is gone")
    if "type" in released:
        found += [f"{path} has a new {name}" for name in ("min", "max") if name in now and name not in released]
    return found


def _holds(path, released, now):
    last = path.rpartition(" ")[2]
    if last == "columns":
        return now[: len(released)] == released
    if last in ("accepts", "names"):
        return set(released) <= set(now)
    if last in ("min", "max"):
        return now <= released if last == "min" else now >= released
    if isinstance(released, list) and isinstance(now, list):
        return len(now) == len(released) and all(_holds(path, *pair) for pair in zip(released, now, strict=True))
    if isinstance(released, float) and isinstance(now, int | float):
        share, amount = next((limits for end, *limits in TOLERANCES if re.search(f"({end})$", path)), (1e-5, 1e-6))
        return abs(now - released) <= max(share * abs(released), amount)
    return now == released
