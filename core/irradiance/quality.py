"""How finely the engine samples."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Detail:
    """How one generation of points looks around it."""

    lines: int  # through the sky; each is followed up or down
    patch_ratio: float  # of a patch's size to its distance
    least_patch_m: float


@dataclass(frozen=True)
class Quality:
    sun_directions: int
    scouts: int  # the sun directions that are cast from every sensor
    broad_suns: int  # the sun directions that light patches
    details: tuple[
        Detail, ...
    ]  # for the sensors, for the patches they see, and so on; the last serves all further ones
    most_bounces: int


FULL = Quality(1200, 300, 48, (Detail(256, 0.7, 0.5), Detail(64, 1.5, 2), Detail(32, 3, 4)), 8)
# For sums over many sensors, in which the scatter of single ones cancels.
DRAFT = Quality(150, 150, 16, (Detail(96, 1.5, 2), Detail(32, 3, 4), Detail(16, 3, 4)), 2)
