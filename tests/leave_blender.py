"""A pytest plugin. Once an add-on's classes exist, some versions of bpy crash or hang as Python ends: end it sooner."""

import atexit
import os
import sys

import pytest

_codes = []


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main():
    _codes.append((yield))
    return _codes[-1]


@atexit.register  # early, so that it runs after the others
def _leave():
    if _codes and "bpy" in sys.modules:
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(_codes[-1])
