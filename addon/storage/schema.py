"""The stored format. The strings here are what a .blend holds: classes may move or be renamed, these may not.

A field added after a release goes at the end of its record, needs a default or a migration, and raises the format.
"""

from ...core.envelope.envelope import Envelope
from ...core.envelope.terrain import Terrain
from ...core.geometry.cells import Cells
from ...core.geometry.facades import Facades
from ...core.geometry.model import Model
from ...core.irradiance.result import Result
from ...core.irradiance.sky import Sky
from ...core.irradiance.sun_view import SunView
from ...core.orientation.advice import Advice, Walls
from ...core.orientation.seasons import OrientationSettings
from ...core.orientation.turn import Turn
from ...core.pv.cladding.pieces import Pieces
from ...core.pv.demand import Demand
from ...core.pv.modules import Module
from ...core.pv.money.figures import FacadeMoney, Money, Year
from ...core.pv.results import Design, FacadeYield, Loss, Moment, Panels
from ...core.pv.settings import DesignSettings
from ...core.settings import AnalysisSettings, Horizon
from ...core.storage import Record, Schema
from ...core.study import Study
from ...core.weather.series import Site, Weather
from .attachment import Attachment
from .records import (
    Advised,
    Analysed,
    DemandFile,
    DemandQuestion,
    KeptVariant,
    Logo,
    MeasuredFile,
    OwnModules,
    Placed,
    Turned,
    Variants,
)

_RECORDS = {
    "Weather": Record(
        Weather,
        "site times step_hours ghi dni dhi temperature_c wind_m_s source kind notes has_temperature missing_share",
    ),
    "Site": Record(Site, "latitude longitude utc_offset_hours elevation_m name"),
    "Horizon": Record(Horizon, "azimuth_deg altitude_deg from_equator"),
    "DemandFile": Record(DemandFile, "demand file column unit"),
    "DemandQuestion": Record(DemandQuestion, "file text column unit"),
    "Attachment": Record(Attachment, "name text"),
    "Demand": Record(Demand, "yearly_kwh source design_load_kw hourly_kwh notes monthly_kwh"),
    "MeasuredFile": Record(MeasuredFile, "file facade_name"),
    "Logo": Record(Logo, "name content"),
    "OwnModules": Record(OwnModules, "modules"),
    "Module": Record(
        Module,
        "name length_m width_m depth_m power_w temperature_percent_c bypass_diodes half_cut cell_columns "
        "cell_rows colour framed voltage_v current_a weight_kg",
    ),
    "Analysed": Record(Analysed, "study objects fingerprint weather_key"),
    "Study": Record(
        Study, "model settings ground_z facades cells result facade_names notes envelope=found_envelope note_faces"
    ),
    "Envelope": Record(
        Envelope,
        "terrain triangle_shows face_kind facade_kind facade_building building_names facade_surface facade_lead",
    ),
    "Terrain": Record(Terrain, "level_m triangles"),
    "Result": Record(
        Result,
        "weather sky normals sun_view season sky_factors reflected_factors reflected_sun_factors broad_sun_w_m2 "
        "parts_kwh_m2",
    ),
    "SunView": Record(SunView, "row_direction bits directions part_direction"),
    "Sky": Record(Sky, "sun sun_up beam circumsolar diffuse"),
    "Cells": Record(
        Cells,
        "grid_m points normals area_m2 facade piece_cell piece_face piece_area_m2 piece_start piece_corners "
        "covered_face covered_cell covered_area_m2",
    ),
    "Facades": Record(
        Facades,
        "origin normal across up area_m2 azimuth_deg tilt_deg interior ground face_facade face_flipped "
        "triangle_start triangle_ids triangles_2d triangle_heights edge_start edges_2d",
    ),
    "AnalysisSettings": Record(
        AnalysisSettings, "north_deg grid_m albedo reflectance ground_z sky horizon leaf_off_months quality"
    ),
    "Model": Record(
        Model,
        "vertices triangles triangle_face face_object face_index face_analysed face_no_panels face_reflectance "
        "object_names object_transmittance notes face_transmittance ground_z rounding_m "
        "face_hint face_mark picked_by_face face_material material_names",
    ),
    "Placed": Record(Placed, "design analysis by_hand"),
    "Design": Record(
        Design,
        "settings panels weather_label threshold_kwh_m2 hourly_kwh monthly_kwh by_facade nominal_kwh losses "
        "demand monthly_demand_kwh self_consumed_kwh shortfall_kwh moment cost savings co2_kg payback_years notes "
        "fillers money note_facades",
    ),
    "Money": Record(
        Money,
        "exported_kwh battery_loss_kwh panels_cost cladding_credit battery_cost upkeep npv lcoe_per_kwh "
        "discounted_payback_years carbon_payback_years by_facade poor good",
    ),
    "FacadeMoney": Record(FacadeMoney, "facade cost savings npv discounted_payback_years"),
    "Year": Record(Year, "energy_kwh savings npv discounted_payback_years"),
    "Moment": Record(
        Moment, "label demand_kw panels_needed delivered_kw facade irradiance_w_m2 load_w panel_count area_m2"
    ),
    "Pieces": Record(Pieces, "centre across up facade corner_count corners"),
    "Loss": Record(Loss, "name kwh percent"),
    "FacadeYield": Record(FacadeYield, "facade panel_count area_m2 capacity_kwp irradiation_kwh_m2 energy_kwh"),
    "Panels": Record(
        Panels,
        "centre across up normal width_m height_m azimuth_deg tilt_deg facade irradiation_kwh_m2 energy_kwh "
        "module modules",
    ),
    "DesignSettings": Record(
        DesignSettings,
        "module gap_m margin_m orientation align_rows roof_mounting wall_mounting standoff_m ventilated "
        "rack_tilt_deg rack_shading_limit_deg racks_follow_roof wall_tilt_deg wall_shading_limit_deg "
        "system_loss_percent inverter_efficiency_percent dc_ac_ratio min_irradiation_kwh_m2 sizing target_kwh "
        "target_percent budget moment_month moment_day moment_hour moment_solar_time currency cost_per_kwp "
        "price_per_kwh export_price_per_kwh co2_kg_per_kwh piece_width_m piece_height_m joint_m finish "
        "cost_per_m2 replaced_cost_per_m2 example_prices load_profile own_use_percent battery_kwh battery_power_kw "
        "battery_efficiency_percent battery_cost_per_kwh battery_years years discount_percent upkeep_percent "
        "ageing_percent panel_co2_kg_per_m2 "
        "wall_module layout on on_material min_height_m roof_setback_m path_every_m path_width_m",
    ),
    "Variants": Record(Variants, "variants"),
    "KeptVariant": Record(KeptVariant, "name placed"),
    "Advised": Record(Advised, "advice weather_key"),
    "Advice": Record(Advice, "settings real clear notes"),
    "Walls": Record(Walls, "monthly_direct_kwh_m2 monthly_total_kwh_m2 cold_kwh_m2 hot_kwh_m2 equator_deg"),
    "OrientationSettings": Record(
        OrientationSettings, "threshold_c direct_only temperature monthly_min_c monthly_max_c"
    ),
    "Turned": Record(Turned, "turn analysis"),
    "Turn": Record(
        Turn, "settings angles_deg winter_gain_kwh summer_load_kwh pv_potential_kwh clashes pivot object_names notes"
    ),
}

SCHEMA = Schema(format=2, records=_RECORDS)
