import re

import numpy as np
import pytest
from buildings import extruded
from designs import design_of, study_of
from shapes import box
from sunclad.core.report.buildings import building_totals
from sunclad.core.report.contents import Contents
from sunclad.core.report.files import write_outputs
from sunclad.core.report.sections.buildings import buildings_table
from sunclad.core.report.sheets import faces_columns


def test_each_building_has_its_own_totals_and_faces():
    study = study_of(box() + box((6, 4, 3), (40, 0, 0)), objects=[0] * 6 + [1] * 6, grid_m=2)
    design = design_of(study)
    large, small = building_totals(study, design)
    assert (large.surface_m2, small.surface_m2) == pytest.approx((36 * 6 + 80, 20 * 3 + 24))
    on_small = design.panels.centre[:, 0] > 30
    assert (small.panel_count, large.panel_count) == (on_small.sum(), (~on_small).sum())
    assert small.energy_kwh == pytest.approx(design.panels.energy_kwh[on_small].sum())
    assert "Building 2" in str(buildings_table(study, design))
    columns = faces_columns(study)
    assert columns["kind"][6:] == ["wall"] * 4 + ["roof", "interior"]
    assert columns["building"][6:11] == ["Building 2"] * 5


def test_the_facets_of_a_curve_are_not_listed_again_as_other_surfaces(tmp_path):
    arc = [(6 * np.sin(angle), 6 * np.cos(angle)) for angle in np.linspace(0.5, -0.5, 13)]
    study = study_of(extruded(arc, 0, 6)[1:-2], grid_m=2)
    write_outputs(tmp_path, Contents(study.weather, "Vault", study))
    assert len(study.main_facades(20)) == 3
    assert not re.search(r"\d other surface", (tmp_path / "report.html").read_text("utf-8"))
