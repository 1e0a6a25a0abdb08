import numpy as np
import pytest
from sunclad.core.export.ifc import ifc_steps
from sunclad.core.export.source import MapConversion, Source
from sunclad.core.pv.cladding.schedule import Schedule
from sunclad.core.steps import finish

ifcopenshell = pytest.importorskip("ifcopenshell")
geom, validate, element = (pytest.importorskip(f"ifcopenshell.{name}") for name in ("geom", "validate", "util.element"))

FAR_AND_TURNED = np.array([[0, -1, 0, 512_345.6], [1, 0, 0, 5_432_109.8], [0, 0, 1, 300], [0, 0, 0, 1]])


def opened(text, tmp_path):
    (tmp_path / "panels.ifc").write_bytes(text.encode("ascii"))
    faults = validate.json_logger()
    validate.validate(str(tmp_path / "panels.ifc"), faults)
    assert faults.statements == []
    return ifcopenshell.open(tmp_path / "panels.ifc")


@pytest.mark.parametrize(
    "source",
    [
        Source(),
        Source(0.3048),
        Source(0.001, FAR_AND_TURNED, MapConversion("EPSG:25832", 1, (1.0, 2.0, 3.0, 1.0, 0.0, 1.0))),
    ],
    ids=["metres", "feet", "far"],
)
def test_each_piece_lands_where_it_stands(gable, design, source, tmp_path):
    file, pieces = opened(finish(ifc_steps(design, gable, "House", source)), tmp_path), Schedule.of(design).pieces
    elements = file.by_type("IfcSolarDevice") + file.by_type("IfcCovering")
    assert (len(file.by_type("IfcSolarDevice")), len(elements)) == (design.panel_count, len(pieces))
    settings = geom.settings()
    settings.set("use-world-coords", True)
    for piece in (0, design.panel_count - 1, len(pieces) - 1):
        shape = geom.create_shape(settings, elements[piece])
        wanted = pieces[[piece]].outlines @ source.matrix[:3, :3].T + source.matrix[:3, 3]
        apart = np.linalg.norm(np.reshape(shape.geometry.verts, (-1, 1, 3)) - wanted, axis=2)
        assert apart.min(axis=0).max() < 1e-4 and apart.min(axis=1).max() < 0.04


def test_figures_and_names_come_back_as_they_were(gable, design, tmp_path):
    title = "O'Brien \\ Häuser 🏠\n"
    file = opened(finish(ifc_steps(design, gable, title)), tmp_path)
    facts = [element.get_pset(each, "Sunclad_Piece") for each in file.by_type("IfcSolarDevice")]
    assert file.by_type("IfcProject")[0].Name == title and not file.by_type("IfcWall")
    assert {each["Facade"] for each in facts} == set(gable.facade_names)
    assert sum(each["RatedPower"] for each in facts) == pytest.approx(1000 * design.capacity_kwp)
    assert sum(each["Energy_kWh"] for each in facts) == pytest.approx(design.energy_kwh, rel=1e-3)
    assert all(element.get_container(each).is_a("IfcBuilding") for each in file.by_type("IfcElement"))
