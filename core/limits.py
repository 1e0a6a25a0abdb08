"""The most that one analysis takes."""

MAX_SENSORS = 2_000_000
MAX_TRIANGLES = 5_000_000
