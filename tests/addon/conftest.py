"""Every test here runs in the real Blender, in an empty file, with the add-on registered."""

import pytest
import sunclad


@pytest.fixture(scope="session")
def registered():
    pytest.importorskip("bpy")
    sunclad.register()
    yield
    sunclad.unregister()


@pytest.fixture(autouse=True)
def scene(registered):
    import bpy

    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    return bpy.context.scene


@pytest.fixture
def add_mesh(scene):
    """Makes a selected object from polygons such as those of `shapes`, welded unless told otherwise."""
    import bpy

    def add(polygons, name="Building", weld=True, select=True, collection=None):
        numbers, vertices, faces = {}, [], []
        for polygon in polygons:
            faces.append([])
            for corner in map(tuple, polygon):
                if not weld or corner not in numbers:
                    numbers[corner] = len(vertices)
                    vertices.append(corner)
                faces[-1].append(numbers[corner])
        mesh = bpy.data.meshes.new(name)
        mesh.from_pydata(vertices, [], faces)
        obj = bpy.data.objects.new(name, mesh)
        (collection or bpy.context.scene.collection).objects.link(obj)
        bpy.context.view_layer.update()
        if select and collection is None:
            obj.select_set(True)
            bpy.context.view_layer.objects.active = obj
        return obj

    return add


@pytest.fixture(scope="session")
def designed_file(registered, tmp_path_factory):
    import blender_user

    return blender_user.save_designed_block(tmp_path_factory.mktemp("designed"))


@pytest.fixture
def designed(scene, designed_file):
    """The scene of a reopened file: a selected block with a weather file, a heat map and panels."""
    import bpy

    bpy.ops.wm.open_mainfile(filepath=str(designed_file))
    return bpy.context.scene
