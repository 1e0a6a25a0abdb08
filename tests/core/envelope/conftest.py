import os

import numpy as np
import pytest


@pytest.fixture(params=range(int(os.environ.get("SUNCLAD_TEST_SEEDS", "2"))))
def rng(request):
    return np.random.default_rng(request.param)
