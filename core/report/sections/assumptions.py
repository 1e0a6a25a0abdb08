"""The last section: every note, and every input that the figures rest on."""

from ...dates import MONTH_NAMES
from ...orientation import OrientationSettings
from ...phrases import counted
from ...pv.layout.limits import min_height_m, roof_setback_m
from ...pv.results import Design
from ...pv.settings import DesignSettings
from ...study import Study
from ...weather.series import Weather
from ...weather.site import place_label
from ...weather.world.climate import CREDIT
from ..contents import Contents
from ..markup import Child, amount, figure, number, percent, tag
from .cladding import cladding_facts
from .money import money_facts
from .wording import sentence, unit_over

Facts = dict[str, str]


def assumptions(contents: Contents, orientation: OrientationSettings | None) -> Child:
    study, design = contents.study, contents.design
    groups = {
        "Site and weather": _weather(contents.weather),
        "Model and sunlight": study and _study(study),
        "Panels": design and _array(design.settings),
        "Sizing, demand and money": design and _sizing(design, contents.weather) | money_facts(design),
        "Cold and hot times": orientation and _orientation(orientation),
    }
    lists = (
        figure(name, tag("dl", ((tag("dt", label), tag("dd", text)) for label, text in facts.items() if text)))
        for name, facts in groups.items()
        if facts
    )
    limits = "These are estimates for early design. The weather of any one year differs from the weather used here."
    if study:
        limits += " Only what is in the model casts shade, and surfaces reflect as if matt."
        limits += " Sunlight is what arrives at the outside of a surface, not the heat that passes through it."
    if design:
        limits += " Structure, wiring, fire rules and permits are not checked."
    notes = contents.all_notes
    listed = tag("div.flows", tag("h3", "Notes"), tag("ul.small", (tag("li", note) for note in notes)), id="notes")
    return tag("p", limits), listed if notes else None, tag("div.columns", lists)


def _weather(weather: Weather) -> Facts:
    site, air = weather.site, weather.temperature_c
    kinds = {"file": "A weather file", "clear_sky": "No clouds: an upper bound", "monthly": "Made from monthly figures"}
    kinds["climate"] = f"Estimated from a world map: {CREDIT}"
    return {
        "Place": place_label(site),
        **({"Elevation": f"{number(site.elevation_m)} m"} if site.elevation_m else {}),  # 0 stands for unknown
        "Time zone": f"UTC{site.utc_offset_hours:+g}, no daylight saving",
        "Weather": weather.source,
        "Kind": kinds[weather.kind],
        "Rows": f"{len(weather.times):,} of {weather.step_hours * 60:g} minutes",
        "Sunlight on open ground": f"{amount(weather.ghi_kwh_m2)} {unit_over('kWh/m²', weather)}",
        "Air temperature": f"{number(air.min())} to {number(air.max())} °C, mean {number(air.mean(), 1)}"
        + " (estimated)" * (not weather.has_temperature),
    }


def _study(study: Study) -> Facts:
    model, settings = study.model, study.settings
    analysed = len(set(model.face_object[model.face_analysed].tolist()))
    see_through = int(model.object_transmittance.any(axis=1).sum())
    own_reflectance = bool((model.face_reflectance >= 0).any())
    bare = settings.leaf_off_months
    return {
        "Analysed": f"{counted(analysed, 'object')}, {counted(int(study.facades.outside.sum()), 'outside facade')}",
        "Casting shade only": counted(len(model.object_names) - analysed, "object"),
        "Letting light through": counted(see_through, "object") * bool(see_through),
        "Trees are bare in": ", ".join(MONTH_NAMES[month - 1][:3] for month in bare or ()),
        "True north": f"{round(settings.north_deg, 1):g}° clockwise from the model's +Y",
        "Grid": f"{study.cells.grid_m:.3g} m, {counted(len(study.cells), 'cell')}",
        "Sky": {"perez": "Perez (1990)", "isotropic": "Evenly bright"}[settings.sky],
        "Ground": f"At {number(study.ground_z, 2)} m, reflecting {percent(settings.albedo)}",
        "Surfaces reflect": percent(settings.reflectance) + ", unless set otherwise" * own_reflectance,
        "Far horizon": f"Up to {max(settings.horizon.altitude_deg):.0f}° high" if settings.horizon else "Level",
    }


def _array(settings: DesignSettings) -> Facts:
    module, wall, limit = settings.module, settings.wall_module, settings.rack_shading_limit_deg
    racks = f" at {settings.rack_tilt_deg:g}°" + ", following the roof" * settings.racks_follow_roof
    racks += f"; rows spaced for {f'a sun {limit:g}° high' if limit else 'the midwinter sun'}"
    rows = f"Rows at {settings.wall_tilt_deg:g}°, spaced for a sun {settings.wall_shading_limit_deg:g}° high"
    stock = {
        "Module": module.name,
        "Rating": f"{module.power_w:g} W, {percent(module.efficiency, 1)} efficient",
        "Size": f"{module.length_m:g} by {module.width_m:g} m",
        "Change with heat": f"{percent(module.temperature_percent_c / 100, 2)} per °C",
        "Cells": f"Thin film, {module.stripes} stripes"
        if module.stripes
        else counted(module.bypass_diodes, "bypass diode") + ", half-cut" * module.half_cut,
        "Module on walls": f"{wall.name}: {wall.power_w:g} W, {wall.length_m:g} by {wall.width_m:g} m" if wall else "",
        "Layout": {"tidy": "Whole, centred blocks"}.get(settings.layout, "As many as fit"),
        "Laid": {"best": "portrait or landscape"}.get(settings.orientation, settings.orientation).capitalize()
        + ", rows aligned" * settings.align_rows,
        "Gap and margin": f"{settings.gap_m:g} m and {settings.margin_m:g} m",
        "On flat roofs": {"flush": "Flush", "racks": f"Racks{racks}", "east_west": f"East-west racks{racks}"}[
            settings.roof_mounting
        ],
        "On walls": {"flush": "Flush", "tilted": rows}[settings.wall_mounting],
    }
    return (cladding_facts(settings) if settings.layout == "cladding" else stock) | {
        **_limits(settings),
        "Stand-off": f"{settings.standoff_m:g} m, {'ventilated' if settings.ventilated else 'closed'}",
        "System losses": percent(settings.system_loss_percent / 100, 1),
        "Inverter": f"{settings.inverter_efficiency_percent:g} % efficient, DC to AC {settings.dc_ac_ratio:g}",
    }


def _limits(settings: DesignSettings) -> Facts:
    height, flat, pitched = min_height_m(settings), roof_setback_m(settings, 0), roof_setback_m(settings, 45)
    on = {"all": "Roofs and walls"}.get(settings.on, settings.on.capitalize())
    paths = f"{settings.path_width_m:g} m wide, at most {settings.path_every_m:g} m apart"
    return {
        "Placed on": on + f" of {settings.on_material}" * bool(settings.on_material),
        "Above the ground": f"From {height:g} m" * bool(height),
        "Roof setback": f"{flat:g} m" * bool(flat) + f", or {pitched:g} m if pitched" * (flat != pitched),
        "Access paths": paths * bool(settings.path_every_m),
    }


def _sizing(design: Design, weather: Weather) -> Facts:
    settings = design.settings
    aims = {
        "all": "every place that qualifies",
        "target": f"a target of {amount(settings.target_kwh)} kWh",
        "demand": f"{settings.target_percent:g} % of the demand",
        "budget": f"a budget of {number(settings.budget)} {settings.currency}",
        "moment": f"the load on {design.moment.label if design.moment else 'one day'}",
    }
    return {
        "Sized for": sentence(aims[settings.sizing]),
        "Least sunlight on a panel": f"{amount(design.threshold_kwh_m2)} kWh/m² {weather.span_label}",
    }


def _orientation(settings: OrientationSettings) -> Facts:
    source = "Erbs's mean day of each month" if settings.temperature == "erbs" else "The weather's"
    lows, highs = (", ".join(f"{t:g}" for t in ends or ()) for ends in (settings.monthly_min_c, settings.monthly_max_c))
    return {
        "Hot from": f"{settings.threshold_c:g} °C",
        "Temperatures": "Erbs's mean day between these" if lows else source,
        "Judged": "By each day's daytime mean" if settings.temperature == "daily" else "Hour by hour",
        "Monthly lows, °C": lows,
        "Monthly highs, °C": highs,
        "Light counted": "Direct sun only" if settings.direct_only else "Sun, sky and reflected",
    }
