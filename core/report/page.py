"""The report: one HTML page that needs no other file."""

from ..curves import whole_curves_steps
from ..steps import Steps, stage
from ..weather.site import place_label
from .contents import Contents
from .markup import Child, Html, document, figure, png_address, tag
from .script import SCRIPT
from .sections.answer import answer, findings
from .sections.assumptions import assumptions
from .sections.buildings import buildings_table
from .sections.curves import through_time
from .sections.money import has_figures, money_section
from .sections.orientation import useful_sun_maps, which_way
from .sections.panels import panels, variants
from .sections.pictures import cover_steps, elevations_steps, heat_views_steps
from .sections.sunlight import sunlight, sunlight_scale
from .style import STYLE
from .views import Setting

_OFFLINE = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"


def page_steps(contents: Contents) -> Steps[str]:
    study, design = contents.study, contents.design
    judged = contents.advice or contents.turn
    orientation = judged.settings if judged else None
    sections: dict[str, Child] = {}
    cover: Child = None
    elevations: Child = None
    useful_sun: Child = None
    renders = [figure("", tag("img", src=png_address(png), alt=text), caption=text) for text, png in contents.views]
    if study:
        setting = Setting.of(study)
        cover = yield from stage(cover_steps(setting, design, sunlight_scale(study)), 0, 0.25)
        views = yield from stage(heat_views_steps(setting), 0.25, 0.6)
        sections["Sunlight on the building"] = sunlight(setting, views), buildings_table(study, design), renders
        yield 0.65
        if orientation:
            useful_sun = useful_sun_maps(setting, views, orientation)
        if design and design.panel_count:
            elevations = yield from stage(elevations_steps(setting, design), 0.7, 0.9)
    if design and (design.panel_count or design.moment or design.fillers):
        sections["Solar panels"] = panels(contents, design, elevations)
    if design and design.panel_count and design.money and has_figures(design):
        sections["Use on site and money"] = money_section(contents, design, design.money)
    if contents.variants:
        sections["Variants compared"] = variants(contents.variants)
    if study and (contents.curve_facades or contents.measured):
        tracing = whole_curves_steps(study, contents.curve_facades, contents.solar_time, contents.measured)
        curves = yield from stage(tracing, 0.9, 1)
        sections["Through the day and the year"] = through_time(contents, curves)
    if orientation:
        sections["Orientation"] = which_way(contents, orientation, useful_sun)
    sections["Assumptions and notes"] = assumptions(contents, orientation)
    return _document(contents, cover, sections)


def _document(contents: Contents, cover: Child, sections: dict[str, Child]) -> str:
    place = place_label(contents.weather.site)
    links = (tag("a", heading, href=f"#part-{at}") for at, heading in enumerate(sections, 1))
    header = tag(
        "header" + ".cover" * bool(cover),
        tag("div.kicker", "Solar report" if contents.study else "Orientation report"),
        tag("h1", contents.title, dir="auto"),
        tag("p.place", place),
        answer(contents),
        cover,
        findings(contents),
        tag("nav", links),
    )
    parts = (
        tag("section", tag("h2", heading), content, id=f"part-{at}")
        for at, (heading, content) in enumerate(sections.items(), 1)
    )
    main = tag("main", header, parts, tag("footer", f"{contents.title} · {place} · Calculated with Sunclad"))
    body = tag("body", main, tag("div", id="tip", hidden=""), tag("script", Html(SCRIPT)))
    return document(contents.title, STYLE, _OFFLINE, body)
