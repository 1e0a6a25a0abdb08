import io

import numpy as np
import pytest
import shapely
from PIL import Image
from sunclad.core.report.raster import Camera, axes_from, frame_steps
from sunclad.core.report.scale import Scale
from sunclad.core.report.views import Setting, north_on_page
from sunclad.core.steps import finish


@pytest.mark.parametrize("seed", range(5))
def test_each_pixel_shows_the_nearest_triangle(seed):
    random = np.random.default_rng(seed)
    far = np.array([4.5e6, 6e6, 0])
    triangles = random.uniform(-12, 12, (25, 3, 3)) + far
    camera = Camera(axes_from(random.uniform(0, 360), 30), far, 4, 70, 50)
    y, x = np.mgrid[:50, :70] + 0.5
    depths = [np.full(x.shape, 1e9)]
    for corners in camera.project(triangles):
        across, down, level = np.linalg.solve(np.c_[corners[:, :2], np.ones(3)], corners[:, 2])
        inside = shapely.contains_xy(shapely.Polygon(corners[:, :2]), x, y)
        depths.append(np.where(inside, across * x + down * y + level, np.inf))
    assert (finish(frame_steps(camera, triangles)).triangle == np.argmin(depths, axis=0) - 1).mean() > 0.99


@pytest.mark.parametrize(
    ("camera_deg", "altitude_deg", "north_deg", "north"),
    [(180, 90, 0, (0, -1)), (180, 90, 90, (1, 0)), (90, 30, 0, (1, 0)), (0, 30, 0, (0, 0.5))],
)
def test_the_north_arrow_points_north(camera_deg, altitude_deg, north_deg, north):
    camera = Camera(axes_from(camera_deg, altitude_deg), np.zeros(3), 1, 9, 9)
    assert north_on_page(camera, north_deg)[0] == pytest.approx(north, abs=1e-9)


def test_a_cell_is_drawn_in_its_place_in_the_legends_colour_though_a_neighbour_stands_before_it(contents):
    study = contents.study
    setting = Setting.of(study)
    camera = setting.axonometric(False, 600, 500, 0.9)
    values = np.random.default_rng(1).uniform(0, 1000, len(study.cells))
    scale = Scale.of("", values)
    picture = finish(setting.heat_view_steps(camera)).painted(study, values, scale)
    pixels = np.asarray(Image.open(io.BytesIO(picture.png)).convert("RGB")) / 255
    seen = study.cells.normals @ camera.axes[2] < 0
    x, y, _ = camera.project(study.cells.points[seen]).astype(int).T
    assert seen.sum() == 60 + 48 + 80
    assert pixels[y, x] == pytest.approx(scale.palette[scale.level(values[seen])], abs=0.01)


def test_the_south_elevation_shows_the_south_walls_panels_at_their_size(contents):
    study, design = contents.study, contents.design
    setting = Setting.of(study)
    camera = Camera.framing(setting.points, axes_from(setting.square_deg, 0), 600, 400, 0.9)
    energy = design.panels.energy_kwh
    visible = finish(setting.elevation_steps(camera, design, energy, Scale.of("", energy))).visible
    south = np.flatnonzero(design.panels.facade == study.facade_names.index("South wall"))
    assert np.unique(visible[visible >= 0]).tolist() == south.tolist()
    area_m2 = (visible >= 0).sum() / camera.px_per_m**2
    assert area_m2 == pytest.approx(len(south) * design.settings.module.area_m2, rel=0.02)
