import io

import pytest
import shapely
from sunclad.core.export.dxf import dxf_steps
from sunclad.core.steps import finish

ezdxf = pytest.importorskip("ezdxf")


@pytest.fixture(scope="module")
def sheet(gable, design):
    drawing = ezdxf.read(io.StringIO(finish(dxf_steps(design, gable, "House"))))
    audit = drawing.audit()
    assert (audit.errors, audit.fixes, drawing.units) == ([], [], ezdxf.units.MM)
    return drawing.modelspace()


def test_every_piece_is_drawn_once_and_cladding_at_its_true_size(sheet, design):
    panels, fillers = (
        [shapely.Polygon(each.get_points("xy")) for each in sheet.query(f'LWPOLYLINE[layer=="{layer}"]')]
        for layer in ("PANELS", "FILLERS")
    )
    assert (len(panels), len(fillers)) == (design.panel_count, len(design.fillers or ()))
    area_m2 = shapely.union_all(panels + fillers).area / 1e6
    assert area_m2 == pytest.approx(design.clad_area_m2, rel=1e-4 if fillers else 0.04)  # racks are foreshortened


def test_dimensions_show_what_they_measure(sheet, design):
    measured = []
    for each in sheet.query("DIMENSION"):
        (text,) = each.get_geometry_block().query("TEXT")
        measured.append(round(each.get_measurement()))
        assert int(text.dxf.text.split()[0]) == pytest.approx(measured[-1], abs=1)
    assert {7000, 6000} <= set(measured) and len(measured) > 8


def test_names_stay_text(sheet, gable):
    texts = [each.dxf.text for each in sheet.query("TEXT")]
    assert any(name in texts for name in gable.facade_names if "北" in name)
    assert "a 0 EOF %%%%%%d ^ J \\U+005CU+0041" in texts  # DXF's own spellings of %, ^ and \
