"""How a model's coordinates stand to those of the file that it came from."""

from dataclasses import dataclass, field

import numpy as np

from ..arrays import Floats


@dataclass(frozen=True)
class MapConversion:
    """As the source's IfcMapConversion has it."""

    crs: str
    unit_m: float  # of the map
    values: tuple[float, ...]  # eastings, northings, height, the X axis's abscissa and ordinate, and scale


@dataclass(frozen=True, eq=False)
class Source:
    unit_m: float = 1.0  # the file's unit of length
    matrix: Floats = field(
        default_factory=lambda: np.eye(4)
    )  # from the model's metres to the file's: turn, scale, move
    map: MapConversion | None = None

    @property
    def scale(self) -> float:
        return float(np.linalg.norm(self.matrix[:3, 0]))

    def points_m(self, points: Floats) -> Floats:
        return np.asarray(points @ self.matrix[:3, :3].T + self.matrix[:3, 3])

    def directions(self, vectors: Floats) -> Floats:
        return np.asarray(vectors @ self.matrix[:3, :3].T / self.scale)
