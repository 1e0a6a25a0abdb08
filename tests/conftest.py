import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("SUNCLAD_TEST_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


@pytest.fixture(scope="session")
def data():
    """The path of a public reference file, which is not part of the repository. Skips the test without it."""

    def find(name):
        if not (DATA / name).exists():
            pytest.skip(f"reference file {name} is absent: set SUNCLAD_TEST_DATA to its folder")
        return DATA / name

    return find
