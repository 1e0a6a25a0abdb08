"""Results on their way into a scene. Each is made and packed in steps that change nothing, then put in at once."""

from collections.abc import Sequence
from contextlib import suppress
from typing import get_args

from bpy.types import Object, Scene

from ...core.errors import InputError
from ...core.geometry.model import Model
from ...core.orientation import Turn
from ...core.pv.demand import Demand
from ...core.pv.design import Candidates, candidates_steps, choose
from ...core.pv.modules import BUILT_IN
from ...core.pv.results import Design
from ...core.pv.settings import DesignSettings
from ...core.pv.variants import Variant
from ...core.steps import Steps, finish, stage
from ...core.study import Study
from ...core.weather.clear_sky import ClearSkyModel
from ...core.weather.series import Site
from .. import caches, inputs
from ..fields import write_fields
from ..showing import display, draft, facade_list, heatmap, instances, panels, sun_path, visibility
from ..storage import freshness, stored
from ..storage.records import Analysed, DemandFile, KeptVariant, OwnModules, Placed, Turned, Variants
from ..storage.slot import Packed
from . import runner
from .studies import study_steps

_MOST_LIVE_PLACES = 2000  # with more, placing panels anew would make a dragged slider stutter
_MOST_LIVE_INSTANCES = 30_000

_candidates: dict[str, Candidates] = {}  # the last ones rated, under the token of their analysis


def analysis_steps(scene: Scene, model: Model, objects: Sequence[str]) -> Steps[Packed[Analysed]]:
    key = inputs.weather_key(scene)
    study = yield from stage(study_steps(scene, model), 0, 0.93)
    analysed = Analysed(study, tuple(objects), model.fingerprint(), key)
    return (yield from stage(stored.ANALYSIS.pack_steps(analysed), 0.93, 1))


def show_analysis_steps(scene: Scene, packed: Packed[Analysed]) -> Steps[None]:
    study = packed.value.study
    yield from heatmap.show_steps(scene, study)
    before = stored.study(scene)
    stored.ANALYSIS.put(scene, packed)
    stored.TURN.clear(scene)
    sun_path.clear(scene)
    with display.held():
        facade_list.fill(scene, study, before)
        inputs.of(scene).show.face = -1
    draft.clear()
    visibility.renewed(scene, visibility.HEAT_MAP)
    display.refresh(scene)


def design_steps(scene: Scene, study: Study, analysis: str) -> Steps[Packed[Placed]]:
    """`analysis` is the study's token. Places already rated for it are used again where they serve."""
    settings, demand = inputs.design_settings(scene), inputs.demand(scene, study.weather)
    candidates = _candidates.get(analysis)
    if not (candidates and candidates.serves(settings)):
        candidates = yield from stage(candidates_steps(study, settings), 0, 0.95)
        _candidates.clear()
        _candidates[analysis] = candidates
    placed = Placed(choose(study, candidates, settings, demand), analysis)
    return (yield from stage(stored.DESIGN.pack_steps(placed), 0.95, 1))


def show_design_steps(scene: Scene, study: Study, packed: Packed[Placed]) -> Steps[None]:
    yield from panels.place_steps(scene, study, packed.value.design)
    stored.DESIGN.put(scene, packed)
    visibility.renewed(scene, visibility.PANELS)


def follow_edit(scene: Scene) -> None:
    """Answer a new threshold, sizing, price or demand at once, if that needs no ray and undoes no work by hand."""
    token, study, placed = stored.ANALYSIS.token(scene), stored.study(scene), stored.DESIGN.get(scene)
    candidates = _candidates.get(token)
    if not (study and placed and candidates) or placed.analysis != token or placed.by_hand:
        return
    most = _MOST_LIVE_INSTANCES if instances.find(scene) else _MOST_LIVE_PLACES
    if runner.current or display.is_held() or len(candidates.rating.panels) > most:
        return
    with suppress(InputError):  # the sidebar shows it
        serves = candidates.serves(inputs.design_settings(scene)) and not freshness.analysis_change(scene)
        if serves and freshness.panels_match(scene, placed.design):
            finish(show_design_steps(scene, study, finish(design_steps(scene, study, token))))


def clear_design(scene: Scene) -> None:
    panels.clear(scene)
    stored.DESIGN.clear(scene)


def clear(scene: Scene) -> None:
    """Remove the results. Settings, loaded files, own modules and variants stay."""
    clear_design(scene)
    heatmap.clear(scene)
    draft.clear()
    visibility.set_adrift(scene, set())
    sun_path.clear(scene)
    inputs.of(scene).facades.clear()
    for slot in (stored.ANALYSIS, stored.TURN, stored.ADVICE):
        slot.clear(scene)


def forget() -> None:
    """Free all that is held in memory alone."""
    _candidates.clear()
    caches.forget()
    for slot in stored.SLOTS:
        slot.forget()


def keep(
    scene: Scene,
    study: Study,
    design: Design | None = None,
    objects: Sequence[Object] = (),
    demand: Demand | None = None,
    flats: tuple[int, Sequence[float], float] | None = None,
    variants: Sequence[Variant] = (),
    turn: Turn | None = None,
) -> None:
    """Store and show results made outside the sidebar, and set the sidebar to what they were made with.

    `flats` are the arguments of from_flats(), where the demand came from that.
    """
    clear(scene)
    with display.held():
        _set_analysis(scene, study)
        if design:
            set_design(scene, design.settings)
        _set_demand(scene, demand, flats)
    names = tuple(obj.name_full for obj in objects)
    analysed = Analysed(study, names, study.model.fingerprint(), inputs.weather_key(scene))
    finish(show_analysis_steps(scene, finish(stored.ANALYSIS.pack_steps(analysed))))
    token = stored.ANALYSIS.token(scene)
    if design:
        finish(show_design_steps(scene, study, finish(stored.DESIGN.pack_steps(Placed(design, token)))))
    if variants:
        named = tuple(KeptVariant(each.name, Placed(each.design, token)) for each in variants)
        stored.VARIANTS.set(scene, Variants(named))
    if turn:
        stored.TURN.set(scene, Turned(turn, token))


def set_site(scene: Scene, site: Site) -> None:
    """Take the location of a weather, until the user enters another."""
    group = inputs.of(scene).site
    write_fields(group, site)
    group.follows_weather = True


def set_design(scene: Scene, settings: DesignSettings) -> None:
    """A module that the scene does not have joins its own."""
    for module in filter(None, (settings.module, settings.wall_module)):
        own = stored.own_modules(scene)
        if module.name not in BUILT_IN and module.name not in [each.name for each in own]:
            stored.MODULES.set(scene, OwnModules((*own, module)))
    with display.held():
        group = inputs.of(scene).design
        write_fields(group, settings, "module", "wall_module")
        group.module = settings.module.name
        group.wall_module = settings.wall_module.name if settings.wall_module else inputs.SAME_MODULE


def _set_analysis(scene: Scene, study: Study) -> None:
    weather, settings, group = study.weather, study.settings, inputs.of(scene).analysis
    set_site(scene, weather.site)
    if weather.kind == "clear_sky":
        inputs.of(scene).site.weather = next(sky for sky in get_args(ClearSkyModel) if sky in weather.source.lower())
    elif weather.kind == "climate":
        inputs.of(scene).site.weather, inputs.of(scene).site.place_name = "climate", weather.site.name
    else:
        stored.WEATHER.set(scene, weather)
        inputs.of(scene).site.weather = "file"
    write_fields(group, settings, "leaf_off_months")
    group.leaf_off_months_automatic = settings.leaf_off_months is None
    group.leaf_off_months = [month in (settings.leaf_off_months or ()) for month in range(1, 13)]
    if settings.horizon:
        stored.HORIZON.set(scene, settings.horizon)
    else:
        stored.HORIZON.clear(scene)


def _set_demand(scene: Scene, demand: Demand | None, flats: tuple[int, Sequence[float], float] | None) -> None:
    group = inputs.of(scene).demand
    if demand is None:
        group.source = "none"
    elif flats and len(flats[1]) <= len(group.flat_areas_m2):
        group.floors, areas, group.hours_a_day = flats
        group.source, group.flats, group.flat_areas_m2[: len(areas)] = "flats", len(areas), list(areas)
    elif demand.hourly_kwh is None and demand.monthly_kwh is None and demand.design_load_kw is None:
        group.source, group.yearly_kwh = "yearly", demand.yearly_kwh
    else:
        group.source = "file"
        stored.DEMAND.set(scene, DemandFile(demand, None))
