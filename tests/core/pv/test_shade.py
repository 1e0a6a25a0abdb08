import numpy as np
import pytest
from sunclad.core.pv.modules import Module
from sunclad.core.pv.pan import read_pan
from sunclad.core.pv.placement import Placement
from sunclad.core.pv.shade import Shade, shade_points

SIZE = {"name": "Film", "length_m": 2, "width_m": 1.2, "power_w": 450, "bypass_diodes": 1}
UPRIGHT = Placement(np.zeros((1, 3)), np.eye(3)[:1], np.eye(3)[1:2], np.array([(1.2, 2.0)]), np.zeros(1, int))


def usable_share(module, is_lit):
    x, y, _ = shade_points(UPRIGHT, module, 0)[0].T
    shade = Shade.of(is_lit(x, y)[None, :, None] * 1.0, module)
    return shade.usable_w_m2(np.ones((1, 1)), np.zeros((1, 1)), np.zeros(1, int)).item()


@pytest.mark.parametrize(("columns", "rows", "foot", "side"), [(200, 1, 2 / 3, 0), (1, 200, 0, 2 / 3), (6, 10, 0, 0)])
def test_the_darkest_cell_sets_the_current(columns, rows, foot, side):
    """A third of the module is shaded, along its foot or along one side."""
    module = Module(**SIZE, cell_columns=columns, cell_rows=rows)
    assert usable_share(module, lambda x, y: y > -1 / 3) == pytest.approx(foot)
    assert usable_share(module, lambda x, y: x > -0.2) == pytest.approx(side)


def test_slanting_shadows_cost_thin_film_about_what_its_darkest_stripe_loses():
    module, rng, errors = Module(**SIZE, cell_columns=200, cell_rows=1), np.random.default_rng(0), []
    stripes = np.meshgrid(np.linspace(-0.6, 0.6, 40), np.linspace(-1, 1, 200))
    for angle, offset in rng.uniform((0, -0.8), (2 * np.pi, 0.8), (300, 2)):

        def is_lit(x, y, angle=angle, offset=offset):
            return x * np.cos(angle) + y * np.sin(angle) > offset

        errors.append(usable_share(module, is_lit) - is_lit(*stripes).mean(axis=0).min())
    assert abs(np.mean(errors)) < 1 / 12  # half the step in which the points measure
    assert np.abs(errors).mean() < 1 / 6


@pytest.mark.parametrize(
    ("technology", "stripes"), [("mtCdTe", "lengthwise"), ("mtCIS", "lengthwise"), ("mtSiMono", "")]
)
def test_a_pan_file_tells_thin_film(tmp_path, technology, stripes):
    entries = f"Width=1.2\nHeight=2\nPNom=400\nNCelS=120\nTechnol={technology}"
    (tmp_path / "a.PAN").write_text(f"PVObject_=pvModule\n{entries}\nEnd of PVObject pvModule\n")
    assert read_pan(tmp_path / "a.PAN").stripes == stripes
