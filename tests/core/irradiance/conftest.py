from dataclasses import replace

import numpy as np
import pytest
import station
from sunclad.core import read_weather


@pytest.fixture(scope="session")
def year(tmp_path_factory):
    """Clear and dull days at 46 N."""
    return read_weather(station.saved(tmp_path_factory.mktemp("year"), station.epw_text(station.truth()), "year.epw"))


@pytest.fixture(scope="session")
def overcast(year):
    """No sun, and 1000 kWh/m2 from the sky on level ground."""
    dhi = np.full(8760, 1e6 / 8760)
    return replace(year, ghi=dhi, dhi=dhi, dni=0 * dhi)
