"""What the sidebar shows, and that every setting and button can be found and understood."""

import re

import bpy
import pytest
from blender_user import add_block, analyse_quickly, made, press, settings, sidebar_items, sidebar_text, state
from sunclad.addon import inputs, operators, properties
from sunclad.addon.storage import stored
from sunclad.core.orientation import OrientationSettings
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.settings import AnalysisSettings

OPERATORS = [each for each in operators.CLASSES if issubclass(each, bpy.types.Operator)]


def own_properties(rna):
    return [each for each in rna.properties if each.is_runtime and each.type not in ("POINTER", "COLLECTION")]


def test_two_clicks_on_the_default_cube():
    bpy.ops.wm.read_homefile(use_factory_startup=True)
    assert "Example site" in sidebar_text()
    assert press.analyse() == {"FINISHED"}
    assert press.place_panels() == {"FINISHED"}
    # One 430 W module fits each 2 m face; the north wall is too dull and the floor is dark.
    assert len(made("panel")) == 4
    text = sidebar_text()
    assert "4 panels, 8 m² 1.7 kWp" in text
    assert "Clear sky: an upper bound" in text
    assert "Out of date" not in text
    assert any("only an example" in note for note in stored.study(bpy.context.scene).notes)


def test_the_first_view_has_only_the_way_to_the_clients_report(designed):
    items = sidebar_items(unfolded_only=True)
    buttons = [re.sub(r"bpy\.ops\.sunclad\.|\(.*", "", item["operator"]) for item in items if item.get("operator")]
    wanted = "analyse clear place_panels clear_panels use_example_prices save_picture client_report"
    assert buttons == wanted.split()
    fields = {re.sub(r".*\.|\[.*", "", item["rna"]) for item in items if item.get("rna")}
    assert fields == {"place", "layout", "view"}


def test_several_buildings_each_have_their_totals(scene):
    hall, shed = add_block("Hall"), add_block("Shed", (6, 5, 3), at=(30, 0))
    analyse_quickly()
    assert "Building" not in sidebar_text().replace("Turn the Building", "")
    hall.select_set(True), shed.select_set(True)
    analyse_quickly()
    press.place_panels()
    panels = stored.design(scene).panels
    for name, own in (("Hall", panels.centre[:, 0] < 15), ("Shed", panels.centre[:, 0] > 15)):
        assert f"{name} ({own.sum()}) {panels.energy_kwh[own].sum():,.0f}" in sidebar_text()


def test_untouched_settings_are_cores_defaults(scene):
    assert inputs.analysis_settings(scene) == AnalysisSettings()
    assert inputs.design_settings(scene) == DesignSettings()
    assert inputs.orientation_settings(scene) == OrientationSettings()


def test_every_setting_of_core_has_a_property():
    groups = {AnalysisSettings: "analysis", DesignSettings: "design", OrientationSettings: "orientation"}
    missing = {
        name
        for kind, group in groups.items()
        for name in kind.model_fields
        if not hasattr(getattr(settings(), group), name)
    }
    assert missing == {"horizon", "monthly_min_c", "monthly_max_c"}  # a file, and two of the site's properties


def test_every_setting_and_button_is_somewhere_in_the_sidebar(designed, capfd):
    groups = [getattr(settings(), name) for name in ("site", "analysis", "show", "design", "demand", "orientation")]
    press.keep_variant()
    items = sidebar_items()
    for group in groups:
        for rna in own_properties(group.bl_rna):
            if rna.type == "BOOLEAN" and not rna.is_array and not rna.is_hidden:
                setattr(group, rna.identifier, not rna.identifier.endswith("_automatic"))
    for group in groups:
        for rna in own_properties(group.bl_rna):
            for option in rna.enum_items if rna.type == "ENUM" and "month" not in rna.identifier else ():
                setattr(group, rna.identifier, option.identifier)
                items += sidebar_items()
            settings().design.layout = "densest"  # cladding hides the mounting
    shown = {re.sub(r"\[.*", "", item.get("rna", "")) for item in items}
    wanted = {
        f"{each.bl_rna.identifier}.{rna.identifier}"
        for each in groups
        for rna in own_properties(each.bl_rna)
        if not rna.is_hidden
    }
    assert wanted - shown == set()
    buttons = {re.sub(r"bpy\.ops\.|\(.*", "", item.get("operator", "")) for item in items}
    only_at_times = "example show_heat_map discard stop remove_horizon remove_measured apply_turn choose_demand"
    only_at_times += " make_real choose_place read_note select_noted"
    assert {each.bl_idname for each in OPERATORS} - buttons == {f"sunclad.{name}" for name in only_at_times.split()}
    assert not re.search("not found|unknown operator", "".join(capfd.readouterr()))


def test_every_control_has_a_tooltip_and_its_unit():
    rnas = [each.bl_rna for each in properties.CLASSES]
    rnas += [getattr(press, each.bl_idname.split(".")[1]).get_rna_type() for each in OPERATORS]
    units = {"_m": "(m)", "_deg": "°", "_kwh": "kWh", "_m2": "m²", "_percent": "%", "_c": "°C", "_w": "W"}
    for rna in rnas:
        for each in own_properties(rna):
            assert each.description, each
            assert all(item.description for item in getattr(each, "enum_items", ())), each
            assert all(unit in each.name for suffix, unit in units.items() if each.identifier.endswith(suffix)), each
    assert all(each.bl_description for each in OPERATORS)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("place_panels", "Press Analyse first"),
        ("report", "Press Analyse first"),
        ("keep_variant", "Place panels first"),
        ("edit_module", "Built-in modules cannot be changed"),
        ("apply_turn", "Press Try All Turns first"),
    ],
)
def test_a_disabled_button_says_why(name, reason):
    with pytest.raises(RuntimeError, match=reason):
        getattr(press, name)()


def test_no_selection_changes_nothing(designed):
    bpy.ops.object.select_all(action="DESELECT")
    before = state()
    with pytest.raises(RuntimeError, match=r"^Error: No building is selected"):
        press.analyse()
    assert state() == before


@pytest.mark.parametrize(
    ("group", "name", "value", "button", "message"),
    [
        ("site", "latitude", 95, "analyse", "Latitude cannot be 95. Enter a number from -90 to 90."),
        ("analysis", "albedo", 20, "analyse", "Ground albedo cannot be 20. Enter a number from 0 to 1."),
        ("design", "gap_m", -1, "place_panels", "Gap cannot be -1."),
        ("design", "sizing", "target", "place_panels", "The target is 0 kWh."),
        ("demand", "source", "file", "place_panels", "No demand file is open."),
    ],
)
def test_a_bad_setting_is_named_and_changes_nothing(designed, group, name, value, button, message):
    setattr(getattr(settings(), group), name, value)
    before = state()
    assert message in sidebar_text()
    with pytest.raises(RuntimeError, match=re.escape(f"Error: {message}")):
        getattr(press, button)()
    assert state() == before


@pytest.mark.parametrize("name", ["weather", "horizon", "demand", "module", "measured"])
def test_a_missing_or_wrong_file_changes_nothing(designed, designed_file, tmp_path, name):
    (tmp_path / "letter.txt").write_text("Dear client,\nhere is the weather.\n")
    before = state()
    for path in (tmp_path / "absent.epw", tmp_path / "letter.txt", designed_file):
        with pytest.raises(RuntimeError, match=path.name) as refusal:
            getattr(press, f"open_{name}")(filepath=str(path))
        assert "Traceback" not in str(refusal.value)
    assert state() == before


def test_the_example_leaves_the_users_scene_alone(scene):
    block = add_block()
    press.example()
    assert list(scene.objects) == [block]
    assert bpy.context.scene != scene
    assert "Flats is selected" in sidebar_text()
