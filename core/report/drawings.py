"""Pictures with what makes them drawings: north arrow, scale bar, dimensions and numbered facades."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Bools, Floats
from .colours import nice_ticks
from .markup import Html, join, path, png_address, svg, tag
from .views import Picture, north_on_page


def drawing(picture: Picture, label: str, *overlays: Html) -> Html:
    """Overlays are in the picture's pixels, which the page shows at less than half size."""
    width, height = picture.camera.width, picture.camera.height
    image = tag("image", href=png_address(picture.png), width=width, height=height)
    return tag("div.drawing", svg(width, height, label, image, *overlays))


def north_arrow(picture: Picture, north_deg: float) -> Html:
    """A compass that lies on the ground, in the lower right corner."""
    north, east = north_on_page(picture.camera, north_deg) * 44
    centre = np.array([picture.camera.width - 90, picture.camera.height - 84])
    angle = np.linspace(0, 2 * np.pi, 49)[:, None]
    needle = np.array([north, -0.7 * north + 0.42 * east, -0.35 * north, -0.7 * north - 0.42 * east])
    x, y = centre + north + 22 * north / np.linalg.norm(north)
    return tag(
        "g.north",
        tag("path.dial", d=path(centre + np.cos(angle) * north + np.sin(angle) * east)),
        tag("path", d=path(centre + needle) + "Z"),
        tag("text", "N", x=x, y=y),
    )


def facade_numbers(picture: Picture, facades: Sequence[int]) -> Html:
    """Their places in the list, from 1, each on its facade if enough of that is seen and there is room."""
    coarse, placed, marks = picture.visible[::8, ::8], [np.array([-99.0, -99.0])], []
    for number, facade in enumerate(facades, 1):
        inner = _shrunk(coarse == facade)
        if inner.sum() < 6:
            continue
        while (further := _shrunk(inner)).any():
            inner = further
        spots = np.argwhere(inner)[:, ::-1] * 8.0
        spot = spots[np.argmin(np.linalg.norm(spots - spots.mean(axis=0), axis=1))]
        if np.linalg.norm(np.array(placed) - spot, axis=1).min() > 44:
            placed.append(spot)
            x, y = spot
            marks.append(tag("g.pin", tag("circle", cx=x, cy=y, r=19), tag("text", str(number), x=x, y=y)))
    return join(marks)


def scale_bar(picture: Picture) -> Html:
    camera = picture.camera
    metres = float(nice_ticks(0, camera.width / camera.px_per_m, 8)[1])
    left, right, y = 24, 24 + metres * camera.px_per_m, camera.height - 18
    bar = tag("path", d=path(np.array([[left, y - 9], [left, y], [right, y], [right, y - 9]])))
    return tag("g.measure", bar, tag("text", f"{metres:g} m", x=right + 10, y=y))


def ground_line(picture: Picture, point: Floats) -> Html:
    y = picture.camera.project(point)[1]
    return tag("path.ground", d=path(np.array([[24, y], [picture.camera.width - 24, y]])))


def _shrunk(region: Bools) -> Bools:
    around = np.pad(region, 1)
    return np.asarray(region & around[:-2, 1:-1] & around[2:, 1:-1] & around[1:-1, :-2] & around[1:-1, 2:])
