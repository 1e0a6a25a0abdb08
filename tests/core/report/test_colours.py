import numpy as np
import pytest
from sunclad.core.report.colours import nice_ticks, ramp


def cie_lightness(srgb):
    linear = np.where(srgb < 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)
    return 116 * np.cbrt(linear @ [0.2126, 0.7152, 0.0722]) - 16


def test_the_ramp_brightens_steadily_so_that_it_survives_a_grey_printer():
    steps = np.diff(cie_lightness(ramp(np.linspace(0, 1, 11))))
    assert steps.min() > 0.55 * steps.mean() > 4


def test_the_diverging_ramp_is_neutral_in_the_middle_and_darkens_alike_both_ways():
    colours = ramp(np.linspace(0, 1, 11), diverging=True)
    assert np.ptp(colours[5]) < 0.01
    assert (colours[0].argmax(), colours[-1].argmax()) == (0, 2)
    assert cie_lightness(colours) == pytest.approx(cie_lightness(colours[::-1]), abs=4)


def test_ticks_enclose_any_range():
    random = np.random.default_rng(1)
    for low, width in zip(random.normal(size=300) * 50, 10 ** random.uniform(-3, 7, 300), strict=True):
        ticks = nice_ticks(low, low + width)
        assert ticks[0] <= low < low + width <= ticks[-1]
        assert 2 <= len(ticks) <= 7
    assert nice_ticks(0, 1415).tolist() == [0, 250, 500, 750, 1000, 1250, 1500]
    assert len(nice_ticks(0, 0)) > 1
