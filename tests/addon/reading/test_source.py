"""What is exported lands on the file that the model came from."""

import numpy as np
import pytest
from sunclad.addon.reading.model_files import open_model
from sunclad.addon.reading.source import source_of

ifcopenshell = pytest.importorskip("ifcopenshell")


@pytest.fixture
def wall_in_mm(tmp_path):
    from ifcopenshell.api import context, geometry, georeference, root, unit

    file = ifcopenshell.file(schema="IFC4")
    root.create_entity(file, "IfcProject")
    unit.assign_unit(file)
    body = context.add_context(file, "Model", "Body", "MODEL_VIEW", parent=context.add_context(file, "Model"))
    wall, place = root.create_entity(file, "IfcWall"), np.eye(4)
    place[:3, 3] = 100, 200, 3
    geometry.assign_representation(file, wall, geometry.add_wall_representation(file, body, 6, 3, thickness=0.2))
    geometry.edit_object_placement(file, wall, place)
    georeference.add_georeferencing(file)
    file.by_type("IfcMapConversion")[0].Eastings = 5e5
    file.write(str(tmp_path / "wall.ifc"))
    return tmp_path / "wall.ifc"


@pytest.mark.parametrize(("up", "unit_m"), [(None, None), ("y", 0.01)])
def test_an_ifc_file_gets_its_own_coordinates_back(wall_in_mm, up, unit_m):
    import bpy

    (wall,) = open_model(wall_in_mm, up, unit_m).objects
    source = source_of(bpy.context.scene)
    corners = source.points_m(np.array([wall.matrix_world @ vertex.co for vertex in wall.data.vertices], float))
    assert [*corners.min(axis=0), *corners.max(axis=0)] == pytest.approx([100, 200, 3, 106, 200.2, 6], abs=1e-3)
    assert (source.unit_m, source.map.values[0]) == (0.001, 5e5)


def test_a_mesh_file_keeps_its_unit_but_stays_upright(wall_in_mm, tmp_path):
    import bpy

    (tmp_path / "wall.obj").write_text("v 0 0 0\nv 600 0 0\nv 600 300 0\nf 1 2 3\n")
    open_model(tmp_path / "wall.obj", None, 0.01, [wall_in_mm])
    source = source_of(bpy.context.scene)
    assert (source.unit_m, source.map) == (0.01, None) and np.array_equal(source.matrix, np.eye(4))
