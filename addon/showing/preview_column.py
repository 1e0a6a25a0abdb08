"""The column beside the preview: title, the design's figures, the legend and a north arrow."""

import numpy as np

from ...core.geometry.frames import turn
from ...core.phrases import counted
from ...core.pv.results import Design
from ...core.study import Study
from ...core.weather.site import place_label
from . import heatmap, legend, lettering
from .legend import ABOVE, INK, PAPER, write_lines
from .meshes import Shapes
from .sun_path import north_arrow
from .viewpoint import Viewpoint

COLUMN = 0.36  # its width; it is one unit high, from the origin up
_LEFT, _ROOM, _TEXT = 0.04, COLUMN - 0.07, 0.0135


def column(study: Study, design: Design | None, title: str, view: Viewpoint) -> Shapes:
    weather, shapes = study.weather, Shapes()
    shapes.rectangles(0, -0.1, COLUMN + 0.1, 1.1, 0, PAPER)
    top = write_lines(shapes, title or "Solar study", _LEFT, 0.95, 0.023, _ROOM, most_lines=2)
    for line in (place_label(weather.site), weather.source):
        top = write_lines(shapes, line, _LEFT, top, 0.0115, _ROOM, most_lines=2)
    if design:
        top -= 0.035
        figures = (
            (counted(design.panel_count, "panel"), design.module_label),
            (f"{design.capacity_kwp:,.1f} kWp", f"{design.area_m2:,.0f} m² of panels"),
            (f"{design.energy_kwh:,.0f} kWh", ", ".join(filter(None, (weather.span_label, weather.caveat)))),
        )
        for figure, remark in figures:
            top = write_lines(shapes, figure, _LEFT, top, 0.02, _ROOM)
            top = write_lines(shapes, remark, _LEFT, top + 0.003, 0.0115, _ROOM, most_lines=2) - 0.012
    top -= 0.03
    if design and design.fillers:
        top = write_lines(shapes, f"{design.clad_area_m2:,.0f} m² clad", _LEFT, top, 0.02, _ROOM)
        write_lines(shapes, f"with {counted(len(design.fillers), 'filler')}", _LEFT, top + 0.003, 0.0115, _ROOM)
    else:
        legend.draw(shapes, heatmap.total_scale(study), _LEFT, top, max(0.055, top - 0.62), _TEXT, _ROOM)
    _north(shapes, study.settings.north_deg, view)
    return shapes


def _north(shapes: Shapes, north_deg: float, view: Viewpoint) -> None:
    """The arrow points the way a line running north does in the picture."""
    right, up = view.axes[:2] @ turn(np.array([0.0, 1, 0]), north_deg)
    angle_deg, middle = np.degrees(np.arctan2(right, up)), np.array([COLUMN - 0.09, 0.11, ABOVE])
    shapes.add(turn(north_arrow(0.05), angle_deg) + middle, INK)
    x, y, _ = middle + turn(np.array([0, 0.044, 0]), angle_deg)
    shapes.add(lettering.triangles("N", x, y - 0.008, ABOVE, 0.016, align=0.5), INK)
