"""The switch between heat map, panels and model, and the legend on the screen."""

import bpy
from blender_user import add_block, made, press, settings
from sunclad.addon.showing import display, legend, legend_overlay


def roles_shown():
    return {each.get("sunclad_role") for each in bpy.context.scene.objects if each.visible_get()}


def test_the_switch_hides_only_what_is_sunclads(designed):
    own, hidden = add_block("Own", at=(40, 0)), made("panel")[0]
    hidden.users_collection[0].objects.link(own)
    designed.collection.objects.unlink(own)
    hidden.hide_viewport = True
    for view, roles in (("panels", {"panel"}), ("model", set()), ("heat_map", {"panel", "heatmap", "legend"})):
        settings().show.view = view
        assert roles_shown() - {None} == roles and own.visible_get()
        assert (legend_overlay.on_screen(designed) is None) == (view != "heat_map")
    assert hidden.hide_viewport and not hidden.hide_render


def test_a_button_shows_what_it_made(designed):
    settings().show.view = "model"
    press.place_panels()
    assert roles_shown() == {None, "panel"}
    press.update()
    assert "heatmap" in roles_shown()


def test_the_legend_follows_the_quantity(designed):
    settings().show.quantity = "sky_view"
    shown = legend_overlay.on_screen(designed)
    assert (shown.title, shown.ticks()[0], shown.ticks()[-1]) == ("Sky view factor, %", (0, "0"), (1, "100"))
    settings().show.kinds = True
    assert "Roof" in legend_overlay.on_screen(designed).labels
    made("heatmap")[0].hide_set(True)
    assert legend_overlay.on_screen(designed) is None


def test_an_old_files_card_gives_way_to_the_legend_on_the_screen(request):
    bpy.ops.wm.open_mainfile(filepath=str(request.path.parents[1] / "format_1.blend"))
    scene = bpy.context.scene
    assert "legend" in roles_shown() and legend_overlay.on_screen(scene) is None
    display.take_over(scene)
    assert "legend" not in roles_shown() and made("legend")
    assert isinstance(legend_overlay.on_screen(scene), legend.Scale)
