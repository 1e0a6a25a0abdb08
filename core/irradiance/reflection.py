"""Diffuse light: the sky that a point sees, and what the surfaces around it send on.

Light is carried as factors of a few sources, so that no hour or period needs another ray. The patches that sensors see
are lit the same way as the sensors, by the coarser patches that they see in turn.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats, Ints
from ..rays.directions import dome_lines, ray_directions
from ..rays.kernel import dot, pick
from ..rays.landings import Surfaces
from ..rays.scene import NOTHING, Scene, Sight
from ..rays.tiles import by_tile
from ..rays.workers import in_parallel, slices
from ..settings import Horizon
from ..steps import Steps, stage
from .patches import GROWTH, Look, patches_steps
from .plan import Plan
from .quality import BRIGHT, DIM, ORDINARY, Detail
from .reach import reached_steps
from .sky import BAND_HEIGHT, DIFFUSE_SOURCES, OPEN_GROUND, behind_terrain, diffuse_factors

LIGHT_LEFT_OUT = 0.03  # bounces go on until about this share of the reflected light is left, and that is estimated


@dataclass(frozen=True, eq=False)
class Transport:
    """Factors have a column for each diffuse source in each season, then one for each broad sun."""

    scene: Scene
    surfaces: Surfaces
    plan: Plan
    horizon: Horizon | None

    @property
    def diffuse_columns(self) -> int:
        return DIFFUSE_SOURCES * self.plan.seasons

    @property
    def column_season(self) -> Ints:
        return np.concatenate([np.repeat(np.arange(self.plan.seasons), DIFFUSE_SOURCES), self.plan.broad_suns.season])

    def bounces(self) -> int:
        strongest = float(self.surfaces.reflectance.max())
        if not strongest or not len(self.scene.opaque) + len(self.scene.translucent):
            return 0
        # Outdoors, a good part of each bounce leaves for the sky.
        quality = self.plan.quality
        return min(int(np.ceil(np.log(LIGHT_LEFT_OUT) / np.log(0.7 * strongest))), quality.most_bounces)

    def reflected_steps(self, points: Floats, normals: Floats, brightness: Ints, spacing_m: float) -> Steps[Floats]:
        """Factors for what sensors get from patches and from open ground. With no bounce, there are none for suns.

        Sensors that stand over a metre apart get patches that are larger to match.
        """
        quality, bounces = self.plan.quality, self.bounces()
        tiers = [(quality.dim_detail, DIM), (quality.bright_detail, BRIGHT)]
        own = {level: detail for detail, level in tiers if detail}
        brightness, members, looks = np.where(np.isin(brightness, list(own)), brightness, ORDINARY), [], []
        for level in (DIM, ORDINARY, BRIGHT):
            some, detail = np.flatnonzero(brightness == level), own.get(level, quality.details[0])
            if len(some):
                size_m = np.full(len(some), detail.least_patch_m * spacing_m / GROWTH, np.float32)
                looking = self._look_steps(points[:, some], normals[:, some], detail, size_m, 0)
                looks.append((yield from stage(looking, 0.4 * level / 3, 0.4 * (level + 1) / 3)))
                members.append(some)
        gathered = yield from stage(self._diffuse_steps(looks, 0), 0.4, 1)
        factors = np.zeros((len(brightness), len(self.column_season) if bounces else self.diffuse_columns), np.float32)
        for some, (direct, reflected) in zip(members, gathered, strict=True):
            factors[some] = reflected if bounces else 0
            factors[some, OPEN_GROUND : self.diffuse_columns : DIFFUSE_SOURCES] += direct[
                :, OPEN_GROUND::DIFFUSE_SOURCES
            ]
        return factors

    def _look_steps(self, points: Floats, normals: Floats, detail: Detail, size_m: Floats, bounce: int) -> Steps[Look]:
        """`size_m` is that of the patches that the points stand for. Those that they see are coarser."""
        sight = yield from stage(self.scene.sight_steps(points, normals, dome_lines(detail.lines)), 0, 0.95)
        # Enclosed sensors must not share patches with those outside, or light would leak through walls.
        lit = np.ones(points.shape[1], bool)
        if bounce == 0 < self.bounces():
            lit = yield from stage(reached_steps(self.scene, self.surfaces, sight), 0.95, 1)
        return Look(sight, lit, detail.patch_ratio, np.maximum(GROWTH * size_m, detail.least_patch_m))

    def _diffuse_steps(self, looks: list[Look], bounce: int) -> Steps[list[tuple[Floats, Floats]]]:
        """For each look, factors for the light straight from diffuse sources, and for all that is reflected."""
        lights: list[tuple[Floats, Ints] | None] = [None] * len(looks)
        if bounce < self.bounces():
            patches = yield from stage(patches_steps(looks, self.surfaces), 0, 0.25)
            # The last row stays dark, for the rays that meet no patch.
            sent = np.zeros((len(patches.reflectance) + 1, len(self.column_season)), np.float32)
            received = partial(self._received, bounce=bounce + 1)
            scale = float(np.clip(64 / self.plan.quality.details[: bounce + 2][-1].lines, 1, 2))
            lighting = by_tile(received, sent.__setitem__, patches.points, patches.normals, patches.size_m, scale=scale)
            yield from stage(lighting, 0.25, 0.9)
            sent[:-1] *= patches.reflectance[:, None]
            lights = [(sent, seen) for seen in patches.seen]
        gathered = []
        for look, light in zip(looks, lights, strict=True):
            gathered.append((yield from stage(self._gathered(look.sight, light), 1, 1)))
        return gathered

    def _received(self, points: Floats, normals: Floats, size_m: Floats, bounce: int) -> Steps[Floats]:
        suns, detail = self.plan.broad_suns, self.plan.quality.details[: bounce + 1][-1]
        cosine = np.maximum(dot(suns.vectors, normals), 0)
        casting = self.scene.passing_steps(points, ray_directions(suns.vectors), cosine > 0, suns.season)
        passing = yield from stage(casting, 0, 0.2)
        look = yield from stage(self._look_steps(points, normals, detail, size_m, bounce), 0.2, 0.6)
        [(direct, reflected)] = yield from stage(self._diffuse_steps([look], bounce), 0.6, 1)
        straight = np.hstack([direct, (cosine * passing).T])
        if bounce < self.bounces():
            return straight + reflected
        # The last patches take their surroundings to be lit as they are themselves.
        return np.asarray(straight / (1 - np.minimum(reflected, 0.8)))

    def _gathered(self, sight: Sight, patches: tuple[Floats, Ints] | None = None) -> Steps[tuple[Floats, Floats]]:
        """With no patches, the second answer is one column: the mean reflectance of what each point sees."""
        count = sight.points.shape[1]
        direct = np.empty((count, self.plan.seasons, DIFFUSE_SOURCES), np.float32)
        reflected = np.empty((count, patches[0].shape[1] if patches else 1), np.float32)
        terrain = behind_terrain(sight.lines, self.horizon)[:, None]
        in_band = np.maximum(1 - sight.lines[:, 2:] / np.float32(BAND_HEIGHT), 0)
        column_season = self.column_season

        def gather(part: slice) -> None:
            normal_z, cosine = sight.normals[2, part], sight.cosines(part)
            rising, falling = _shares(np.maximum(cosine, 0)), _shares(np.maximum(-cosine, 0))
            # Scaled so that an open plane gets its exact view of sky and ground, however few the lines.
            view = rising * ((1 + normal_z) / 2) + falling * ((1 - normal_z) / 2)
            leaves = sight.surface[:, part] == NOTHING
            to_sky = leaves & (cosine > 0) & ~terrain
            for season in range(self.plan.seasons):
                passing = np.float32(1) if sight.passing is None else sight.passing[season, :, part]
                sky, seen = to_sky * passing, view * passing
                dome_seen = (rising * sky).sum(0)
                band_seen = (_shares(rising * in_band) * sky).sum(0)
                ground = self.scene.albedo * (seen * (leaves & ~to_sky)).sum(0)
                direct[part, season] = diffuse_factors(normal_z, dome_seen, band_seen, ground)
                if patches:
                    sent, patch = patches
                    light = (np.ascontiguousarray(seen.T)[:, None] @ pick(sent, patch[:, part].T, axis=0))[:, 0]
                    np.copyto(reflected[part], light, where=column_season == season)
            if not patches:
                reflected[part, 0] = (view * self.surfaces.reflectance.take(sight.surface[:, part])).sum(0)

        yield from in_parallel(gather, slices(count, (60_000 if patches else 200_000) // len(sight.lines)))
        return direct.reshape(count, -1), reflected


def _shares(weights: Floats) -> Floats:
    return np.asarray(weights / np.maximum(weights.sum(0), np.float32(1e-12)))
