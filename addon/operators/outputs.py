"""The report, the tables, and the measurements that both can show."""

# mypy: disable-error-code="valid-type"

import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy

from ...core.curves import read_measured
from ...core.errors import InputError
from ...core.orientation import advise
from ...core.pv.results import Design
from ...core.report.contents import Contents
from ...core.report.files import (
    client_steps,
    curves_steps,
    elevations_dxf_steps,
    panels_ifc_steps,
    panels_steps,
    report_steps,
    schedule_steps,
)
from ...core.report.sheets import hourly_steps
from ...core.steps import Steps, stage
from ...core.study import Study
from .. import inputs
from ..fields import switch
from ..reading.source import source_of
from ..showing import charts, facade_list, picture
from ..storage import freshness, stored
from ..storage.attachment import Attachment
from ..storage.records import MeasuredFile
from ..workflow.runner import Action, Caution, Job
from .analysis import needs_analysis
from .design import needs_design
from .files import WithFile, WithNewFile, file_filter, table_filter

_PICTURE_PX = 1280
_EXAMPLE_SITE = "These figures are for an example site, not for the building's own."


def _title(scene: Any) -> str:
    return str(inputs.of(scene).title.strip() or Path(bpy.data.filepath).stem or Contents.title)


def _contents(scene: Any) -> Contents:
    settings, study = inputs.of(scene), facade_list.named(scene, stored.ANALYSIS.need(scene).study)
    weather, design = study.weather, stored.design(scene)
    orientation = inputs.orientation_settings(scene)
    return Contents(
        weather,
        _title(scene),
        study,
        design,
        variants=stored.compared(scene),
        advice=advise(weather, orientation, study.settings.albedo, study.settings.sky)
        if weather.is_full_year
        else None,
        turn=stored.turn(scene),
        period=None if settings.show.span == "year" else inputs.period(settings.show),
        solar_time=settings.show.solar_time,
        measured=charts.measured(scene),
        notes=[note] if (note := freshness.note(scene)) else [],
        facades=facade_list.charted(scene),
    )


def _rendered(scene: Any, study: Study) -> bytes | None:
    """None where Blender cannot render, as the page then draws a picture of its own."""
    with tempfile.TemporaryDirectory() as folder, suppress(InputError):
        path = Path(folder, "building.jpg")
        picture.render(scene, study, path, width=_PICTURE_PX)
        return path.read_bytes()
    return None


class _Writer(WithNewFile, Job):
    doing = "Writing"
    button = "sunclad.report"
    bl_options = set()  # noqa: RUF012

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context)

    def write_steps(self, scene: Any, path: Path) -> Steps[None]:
        raise NotImplementedError

    def steps(self, context: Any) -> Steps[str]:
        path = self.path
        yield from stage(freshness.look_steps(context, thorough=True), 0, 0.05)
        yield from stage(self.write_steps(context.scene, path), 0.05, 1)
        note = freshness.note(context.scene)
        return Caution(f"Wrote {path}. {note}") if note else f"Wrote {path}"


class SUNCLAD_OT_report(_Writer):
    bl_idname = "sunclad.report"
    bl_label = "Full Report"
    bl_description = "Write one web page for an engineer, with every view, chart and assumption. It prints on A4"

    filter_glob: file_filter("*.html")

    def write_steps(self, scene: Any, path: Path) -> Steps[None]:
        yield from report_steps(path, _contents(scene))
        if self.in_window:
            bpy.ops.wm.url_open(url=path.resolve().as_uri())


class _TableWriter(_Writer):
    filter_glob: file_filter("*.csv")


class _DesignWriter(_Writer):
    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context) or needs_design(context)

    def placed(self, scene: Any) -> tuple[Design, Study]:
        return stored.DESIGN.need(scene).design, facade_list.named(scene, stored.ANALYSIS.need(scene).study)


class SUNCLAD_OT_client_report(_DesignWriter):
    bl_idname = "sunclad.client_report"
    bl_label = "Client Report"
    bl_description = "Write three pages in plain words: what is proposed, where and why, and what it costs and saves"
    ending = " client.html"

    filter_glob: file_filter("*.html")
    render: switch("Render the Picture", "Show the building in its own materials. A white model is quicker", True)

    def write_steps(self, scene: Any, path: Path) -> Steps[None]:
        (design, study), logo = self.placed(scene), stored.LOGO.get(scene)
        contents = Contents(
            study.weather,
            _title(scene),
            variants=stored.compared(scene),
            practice=inputs.of(scene).practice.strip(),
            logo=logo.content.tobytes() if logo else None,
            picture=_rendered(scene, study) if self.render else None,
            warning=freshness.note(scene) or _EXAMPLE_SITE * (study.weather.site.name == inputs.EXAMPLE_SITE),
        )
        yield from client_steps(path, contents, study, design)
        if self.in_window:
            bpy.ops.wm.url_open(url=path.resolve().as_uri())


class SUNCLAD_OT_export_panels(_DesignWriter):
    bl_idname = "sunclad.export_panels"
    bl_label = "Panel Schedule"
    bl_description = "Write a CSV table with each panel's place, direction and yield"
    ending = " panels.csv"

    filter_glob: file_filter("*.csv")

    def write_steps(self, scene: Any, path: Path) -> Steps[None]:
        return panels_steps(path, *self.placed(scene))


class SUNCLAD_OT_export_schedule(_DesignWriter):
    bl_idname = "sunclad.export_schedule"
    bl_label = "Piece Schedule"
    bl_description = "Write a CSV table with each piece's type, size and corners, fillers included"
    ending = " schedule.csv"

    filter_glob: file_filter("*.csv")

    def write_steps(self, scene: Any, path: Path) -> Steps[None]:
        return schedule_steps(path, *self.placed(scene))


class SUNCLAD_OT_export_ifc(_DesignWriter):
    bl_idname = "sunclad.export_ifc"
    bl_label = "Panels as IFC"
    bl_description = "Write the panels as an IFC file that lands on the building when opened with its model"
    ending = " panels.ifc"

    filter_glob: file_filter("*.ifc")

    def write_steps(self, scene: Any, path: Path) -> Steps[None]:
        return panels_ifc_steps(path, *self.placed(scene), _title(scene), source_of(scene))


class SUNCLAD_OT_export_dxf(_DesignWriter):
    bl_idname = "sunclad.export_dxf"
    bl_label = "Elevations as DXF"
    bl_description = "Write a CAD drawing of each wall and roof with its panels and their dimensions"
    ending = " elevations.dxf"

    filter_glob: file_filter("*.dxf")

    def write_steps(self, scene: Any, path: Path) -> Steps[None]:
        return elevations_dxf_steps(path, *self.placed(scene), _title(scene))


class SUNCLAD_OT_export_hourly(_TableWriter):
    bl_idname = "sunclad.export_hourly"
    bl_label = "Hourly Values per Face"
    bl_description = "Write a CSV table of the sunlight on each face in every hour, in W/m²"
    ending = " hourly.csv"

    def write_steps(self, scene: Any, path: Path) -> Steps[None]:
        return hourly_steps(path, facade_list.named(scene, stored.ANALYSIS.need(scene).study))


class SUNCLAD_OT_export_curves(_TableWriter):
    bl_idname = "sunclad.export_curves"
    bl_label = "Facade Curves"
    bl_description = "Write a CSV table of the sunlight on the ticked facades through the period shown, in W/m²"
    ending = " curves.csv"

    def write_steps(self, scene: Any, path: Path) -> Steps[None]:
        return curves_steps(path, charts.curves(scene))


class SUNCLAD_OT_open_measured(WithFile, Action):
    bl_idname = "sunclad.open_measured"
    bl_label = "Compare with Measurements"
    bl_description = (
        "Read a table of measured sunlight in W/m², with columns named after facades. "
        "A single column of another name goes to the facade highlighted in the list"
    )

    filter_glob: table_filter()

    @classmethod
    def obstacle(cls, context: Any) -> str:
        return needs_analysis(context)

    def act(self, context: Any) -> str:
        scene, settings = context.scene, inputs.of(context.scene)
        study, facade_name = facade_list.named(scene, stored.ANALYSIS.need(scene).study), None
        try:
            found = read_measured(self.path, study)
        except InputError:
            if not 0 <= settings.active_facade < len(settings.facades):
                raise
            facade_name = settings.facades[settings.active_facade].name
            found = read_measured(self.path, study, facade_name)
        stored.MEASURED.set(scene, MeasuredFile(Attachment.of(self.path, "measured irradiance"), facade_name))
        settings.show.chart = "facades"
        return f"Measurements for {', '.join(study.facade_names[each.facade] for each in found)}"


class SUNCLAD_OT_remove_measured(Action):
    bl_idname = "sunclad.remove_measured"
    bl_label = "Remove Measurements"
    bl_description = "Stop comparing with the measured table"

    def act(self, context: Any) -> str:
        stored.MEASURED.clear(context.scene)
        return ""


CLASSES = (
    SUNCLAD_OT_report,
    SUNCLAD_OT_client_report,
    SUNCLAD_OT_export_panels,
    SUNCLAD_OT_export_schedule,
    SUNCLAD_OT_export_ifc,
    SUNCLAD_OT_export_dxf,
    SUNCLAD_OT_export_hourly,
    SUNCLAD_OT_export_curves,
    SUNCLAD_OT_open_measured,
    SUNCLAD_OT_remove_measured,
)
