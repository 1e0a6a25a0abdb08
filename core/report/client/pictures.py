"""The building with its panels, and the sunlight on it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...pv.results import Design
from ...steps import Steps, stage
from ..drawings import drawing, facade_numbers, north_arrow
from ..images import image_address
from ..markup import Html, tag
from ..raster import Camera
from ..scale import Scale
from ..sections.pictures import cover_light, side_of
from ..views import Picture, Setting

_COVER_PX, _VIEW_PX = (1500, 1160), (820, 620)


def cover_steps(setting: Setting, design: Design, render: bytes | None) -> Steps[Html]:
    label = "The building with the proposed panels"
    if render is None:
        camera = setting.axonometric(False, *_COVER_PX, fill=0.84)
        render = (yield from setting.shaded_steps(camera, design, cover_light(setting, camera)[0])).png
    return tag("div.hero", tag("img", src=image_address(render), alt=label))


def where_steps(setting: Setting, design: Design, numbered: Sequence[int]) -> Steps[Html]:
    """Sunlight beside panels, from the sunny side, and from the other too if a numbered facade shows only there."""
    study, views, unseen = setting.study, [], set(numbered)
    scale = Scale.of("", study.result.total_kwh_m2)
    listed_under = np.append(study.envelope.facade_lead, -1)
    fillers = design.fillers.facade if design.fillers else np.zeros(0, np.int64)
    carrier = listed_under[np.concatenate([design.panels.facade, fillers, [-1]])]
    for side in range(2):
        camera = setting.axonometric(bool(side), *_VIEW_PX, fill=0.88)
        sun = cover_light(setting, camera)[0]
        panels = yield from stage(setting.shaded_steps(camera, design, sun), side / 2, side / 2 + 0.3)
        panels = replace(panels, visible=carrier[panels.visible])
        seen = set(np.unique(panels.visible[::8, ::8]).tolist())
        if side and not unseen & seen:
            break
        heat = yield from stage(setting.heat_view_steps(camera), side / 2 + 0.3, side / 2 + 0.5)
        sunlight = heat.painted(study, study.result.total_kwh_m2, scale)
        pins = facade_numbers(panels, [facade if facade >= 0 else -2 for facade in numbered])
        views += [_view(setting, camera, "Sunlight", sunlight), _view(setting, camera, "Panels", panels, pins)]
        if not (unseen := unseen - seen):
            break
    key = tag("p.key", "Little sun", tag("i", style=f"background:{scale.gradient}"), "Much sun")
    return tag("div.where", tag("div.views" + ".both" * (len(views) > 2), views), key)


def _view(setting: Setting, camera: Camera, what: str, picture: Picture, *overlays: Html) -> Html:
    label = f"{what}, from the {side_of(setting, camera)}"
    compass = north_arrow(picture, setting.study.settings.north_deg)
    return tag("div", tag("h4", label), drawing(picture, label, compass, *overlays))
