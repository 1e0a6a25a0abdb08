"""Stock modules over a whole model, the sunniest surface first."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...arrays import Ints
from ...geometry.frames import dot
from ...geometry.groups import row_numbers
from ...geometry.kinds import Kind
from ...steps import Steps, stage
from ...study import Study
from ..placement import Placement
from ..settings import ArraySettings
from .clearance import Clearance, clearance_steps
from .curved import curved_steps, curved_surfaces
from .densest import densest_steps, shared_rows_steps
from .limits import high_enough
from .sheet import Arrange, FlatSheet, Sheet, is_plumb
from .tidy import tidy_steps
from .usable import MAX_PANELS, usable

_LEADING_WALLS = 8  # the largest walls, which decide the heights of aligned rows
_ONE_PLANE_M = 0.06


@dataclass(frozen=True, eq=False)
class _Job:
    flat: Ints  # facades to lay out as they are
    facets: Ints  # of a curved surface, which is laid out as one if it then holds more than `flat` does


def layout_steps(study: Study, settings: ArraySettings) -> Steps[tuple[Placement, list[str]]]:
    """The places, row by row within each surface, and notes on what was left out."""
    facades, notes = usable(study, settings)
    jobs = _jobs(study, facades, settings)
    if not jobs:
        return Placement.joined([]), notes
    every = np.concatenate([facades, *(job.facets for job in jobs)])
    clearance = yield from stage(clearance_steps(study, every, settings), 0, 0.1)
    shared, walls = None, facades[is_plumb(study.facades.tilt_deg[facades])]
    if settings.align_rows and len(walls):
        gathered = study.facade_area_m2 * study.facade_mean(study.result.total_kwh_m2)
        leading = walls[np.argsort(-gathered[walls], kind="stable")[:_LEADING_WALLS]]
        sheets: list[Sheet] = [FlatSheet(study, wall, settings, clearance, wall) for wall in leading]
        shared = yield from stage(shared_rows_steps(study, sheets), 0.1, 0.2)
    is_tidy = settings.layout == "tidy"
    arrange = partial(tidy_steps, study, shared, {}) if is_tidy else partial(densest_steps, study, shared)

    parts, count, arrays = [], 0, 0
    for done, job in enumerate(jobs):
        if count >= MAX_PANELS:
            notes.append(
                f"Layout stops at about {MAX_PANELS:,} panels, so the {len(jobs) - done:,} least sunny facades got "
                "none. Analyse fewer buildings at a time to cover them."
            )
            break
        share = 0.2 + 0.8 * max(done / len(jobs), count / MAX_PANELS)
        made = yield from stage(_job_steps(study, job, settings, clearance, arrange), share, share)
        for part in filter(len, made):
            clearance.add_panels(part, settings)
            parts.append(replace(part, slot=part.slot + np.outer(part.slot[:, 0] >= 0, (arrays, 0, 0))))
            count, arrays = count + len(part), arrays + part.slot[:, 0].max() + 1
    return Placement.joined(parts), notes


def _jobs(study: Study, facades: Ints, settings: ArraySettings) -> list[_Job]:
    surfaces = curved_surfaces(study, settings)
    jobs = [_Job(facades[np.isin(facades, facets)], facets) for facets in surfaces]
    alone = facades[~np.isin(facades, np.concatenate([facades[:0], *surfaces]))]
    groups = _coplanar_walls(study, alone) if settings.layout == "tidy" else list(alone[:, None])
    jobs += [_Job(group, alone[:0]) for group in groups]
    light = study.facade_mean(study.result.total_kwh_m2)
    if settings.layout == "tidy":  # the main walls set the manner for the rest
        gathered = light * study.facade_area_m2
        return sorted(jobs, key=lambda job: -gathered[np.union1d(job.flat, job.facets)].sum())
    return sorted(jobs, key=lambda job: -light[np.append(job.flat, job.facets)].max())


def _coplanar_walls(study: Study, facades: Ints) -> list[Ints]:
    """Groups of facades that read as one wall, such as the spandrels between ribbon windows."""
    if not len(facades):
        return []
    envelope, normal = study.envelope, study.facades.normal[facades]
    apart = np.where(envelope.facade_kind[facades] == Kind.WALL, -1, facades)
    facing = row_numbers(np.column_stack([np.round(normal, 3) + 0.0, envelope.facade_building[facades], apart]))
    first = np.unique(facing, return_index=True)[1][facing]
    depth = dot(study.facades.origin[facades] - study.facades.origin[facades[first]], normal[first])
    order = np.lexsort((depth, facing))
    breaks = (np.diff(facing[order]) != 0) | (np.diff(depth[order]) > _ONE_PLANE_M)
    return [facades[np.sort(group)] for group in np.split(order, np.flatnonzero(breaks) + 1)]


def _job_steps(
    study: Study, job: _Job, settings: ArraySettings, clearance: Clearance, arrange: Arrange
) -> Steps[list[Placement]]:
    """Parts that each number their arrays from 0."""
    parts, taken = list[Placement](), clearance.copy()
    for group in list(job.flat[:, None]) if len(job.facets) else [job.flat]:
        if parts:
            taken.add_panels(parts[-1], settings)
        part = yield from arrange([FlatSheet(study, facade, settings, taken, group[0]) for facade in group])
        parts.append(part[high_enough(study, part, settings)])
    if not len(job.facets):
        return parts
    joined = yield from curved_steps(study, job.facets, settings, clearance, arrange)
    return joined if sum(map(len, joined)) > sum(map(len, parts)) else parts
