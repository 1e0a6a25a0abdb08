import numpy as np
import pytest
from designs import clear_year
from sunclad.core import InputError
from sunclad.core.pv.demand import Demand, from_flats, from_yearly


@pytest.mark.parametrize(
    ("area", "kw"), [(99, 1.413), (100, 1.5), (115, 1.5), (116, 1.535), (130, 1.535), (131, 1.699)]
)
def test_flats_follow_the_survey(area, kw):
    demand = from_flats(3, [area, area], hours_a_day=5)
    assert (demand.design_load_kw, demand.yearly_kwh) == pytest.approx((6 * kw, 6 * kw * 5 * 365))
    assert "read as kW" in demand.notes[0]


@pytest.mark.parametrize(
    ("make", "values"),
    [
        (from_flats, (0, [90])),
        (from_flats, (2, [])),
        (from_flats, (2, [np.nan])),
        (from_flats, (2, [90], 25)),
        (from_yearly, (-1,)),
    ],
)
def test_impossible_demands_are_refused(make, values):
    with pytest.raises(InputError, match="Enter"):
        make(*values)


def test_each_month_is_spread_over_its_own_hours():
    months, weather = 100.0 * np.arange(1, 13), clear_year()
    rows = Demand(months.sum(), "bills", monthly_kwh=months).by_row_kwh(weather)
    np.testing.assert_allclose(np.bincount(weather.month - 1, rows), months)
    assert rows[0] == pytest.approx(100 / 744)
