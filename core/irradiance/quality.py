"""How finely the engine samples."""

from dataclasses import dataclass, replace

from ..settings import AnalysisSettings

# By their sun and sky as a share of the global irradiation, sensors are dim, ordinary or bright.
DIM, ORDINARY, BRIGHT = range(3)
BRIGHTNESS_BOUNDS = (0.07, 0.45)
FEW_SENSORS = 1500  # up to these, casting every ray takes no longer than avoiding some


@dataclass(frozen=True)
class Detail:
    """How one generation of points looks around it."""

    lines: int  # through the sky; each is followed up or down
    patch_ratio: float  # of a patch's size to its distance
    least_patch_m: float


@dataclass(frozen=True)
class Quality:
    sun_directions: int
    between_rows: int  # further sun directions, for sun hours
    scouts: int  # the sun directions whose rays go first
    sky_lines: int
    broad_suns: int  # the sun directions that light patches
    details: tuple[Detail, ...]  # for the sensors, for the patches they see, and so on; the last serves the rest
    most_bounces: int
    fan_steps: int = 0  # how finely shadows are swept; 0 casts rays for all of them
    shared_within: float = 0  # how unlike, in sky view, cells that share reflected light may be; 0 shares none
    # In place of the first of the details, for sensors with little direct light and for those with much.
    dim_detail: Detail | None = None
    bright_detail: Detail | None = None


FULL = Quality(
    sun_directions=1200,
    between_rows=336,
    scouts=300,
    sky_lines=256,
    broad_suns=48,
    details=(Detail(256, 0.7, 0.5), Detail(64, 1.5, 2), Detail(32, 3, 4)),
    most_bounces=8,
)
STANDARD = replace(
    FULL,
    sun_directions=768,
    between_rows=256,
    scouts=200,
    broad_suns=28,
    details=(Detail(128, 0.7, 1), Detail(24, 1.5, 1), Detail(12, 3, 4)),
    dim_detail=Detail(256, 0.3, 0.25),
    bright_detail=Detail(56, 1, 2),
    fan_steps=90,
    shared_within=0.03,
)
# For sums over many sensors, in which the scatter of single ones cancels, and for a first look.
DRAFT = Quality(150, 10, 150, 96, 16, (Detail(96, 1.5, 2), Detail(32, 3, 4), Detail(16, 3, 4)), 2)
COARSE = replace(DRAFT, details=(Detail(32, 2, 2), Detail(16, 3, 4)), fan_steps=48, shared_within=0.1)


def quality_for(sensors: int, settings: AnalysisSettings, draft: bool = False) -> Quality:
    if draft:
        return DRAFT if sensors <= FEW_SENSORS else COARSE
    return FULL if sensors <= FEW_SENSORS or settings.quality == "full" else STANDARD
