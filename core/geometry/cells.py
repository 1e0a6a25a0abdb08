"""The sensor grid on facades."""

from dataclasses import dataclass

from ..arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Cells:
    """Grid cells clipped to their facade, sorted by facade. A piece is a cell's overlap with one triangle of a face."""

    grid_m: float
    points: Floats  # (cells, 3) where each is evaluated: on the facade, lifted a little along its normal
    normals: Floats  # (cells, 3)
    area_m2: Floats
    facade: Ints
    piece_cell: Ints  # (pieces,)
    piece_face: Ints  # (pieces,) into the model's faces
    piece_area_m2: Floats
    piece_start: Ints  # (pieces + 1,) each convex piece's range in piece_corners
    piece_corners: Floats  # (corners, 3) on the model's surface, anticlockwise seen from outside

    def __len__(self) -> int:
        return len(self.area_m2)
