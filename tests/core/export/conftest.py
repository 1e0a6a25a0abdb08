from dataclasses import replace

import pytest
import shapely
from designs import design_of, study_of
from shapes import placed, sheet

NAMES = ("Süd 北 ');#9=IFCWALL('\\X2\\", "a\n0\nEOF %%d ^J \\U+0041")


@pytest.fixture(scope="module")
def gable():
    """A south wall of 7 by 4 m under a gable, with a window, and a flat roof behind it. Their names are awkward."""
    shape = shapely.Polygon([(0, 0), (7, 0), (7, 4), (3.5, 6), (0, 4)]) - shapely.box(2, 1, 3.5, 2.4)
    roof = placed([(0, 0), (7, 0), (7, 6), (0, 6)], tilt_deg=0, at=(0, 0.5, 4))
    study = study_of([*sheet(shape), roof], grid_m=3)
    return replace(study, facade_names=tuple(NAMES[int(tilt < 45)] for tilt in study.facades.tilt_deg))


@pytest.fixture(scope="module", params=[{"layout": "cladding"}, {"roof_mounting": "racks"}], ids=["clad", "stock"])
def design(request, gable):
    return design_of(gable, **request.param)
