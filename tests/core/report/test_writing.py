import numpy as np
from sunclad.core.report.writing import csv_steps
from sunclad.core.steps import finish


def test_numbers_are_spelled_as_python_spells_them(tmp_path):
    rng = np.random.default_rng(0)
    values = np.r_[0, -0.0004, 9.9996, 1000, rng.normal(size=500) * 10.0 ** rng.integers(-4, 4, 500)]
    for odd in (1.0, 4.5e12, np.nan):
        values[-1] = odd
        finish(csv_steps(tmp_path / "table.csv", {str(places): (values, places) for places in (0, 3, 5)}))
        rows = [[f"{round(value, places) + 0:.{places}f}" for places in (0, 3, 5)] for value in values.tolist()]
        expected = "".join(",".join(row).replace("nan", "") + "\r\n" for row in [["0", "3", "5"], *rows])
        assert (tmp_path / "table.csv").read_bytes() == expected.encode()
