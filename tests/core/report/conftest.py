from dataclasses import replace

import numpy as np
import pytest
from shapes import box, model_of
from sunclad.core.curves import Measured
from sunclad.core.orientation import OrientationSettings, Turn
from sunclad.core.pv.demand import from_yearly
from sunclad.core.pv.design import design_steps
from sunclad.core.pv.settings import DesignSettings
from sunclad.core.pv.variants import Variant
from sunclad.core.report.contents import Contents
from sunclad.core.report.files import write_outputs
from sunclad.core.settings import AnalysisSettings
from sunclad.core.steps import finish
from sunclad.core.study import analyse_steps
from sunclad.core.weather.clear_sky import clear_sky
from sunclad.core.weather.site import site_at

MARKUP = '<script>window.ran = 1</script>"><img src=x onerror="window.ran = 1">'


@pytest.fixture(scope="package")
def contents():
    """A house with every section, and with markup or a formula wherever a user can type."""
    weather = clear_sky(site_at(35, 15).model_copy(update={"name": MARKUP}))
    weather = replace(weather, source=MARKUP, has_temperature=True)
    model = model_of(box(), context=box((6, 6, 9), (16, -12, 0)), name="=1+1")
    study = finish(analyse_steps(model, weather, AnalysisSettings(grid_m=1, north_deg=20)))
    renamed = {"East wall": MARKUP, "West wall": "=1+1", "North wall": "Façade, nord"}
    study = replace(study, facade_names=tuple(renamed.get(name, name) for name in study.facade_names))
    module = DesignSettings().module.model_copy(update={"name": f"@{MARKUP}"})
    settings = DesignSettings(module=module, cost_per_kwp=1500, price_per_kwh=0.2, currency="<b>")
    design = finish(design_steps(study, settings, from_yearly(90_000)))
    steps, roof = np.arange(24), study.facade_names.index("Roof")
    kwh = 1000.0 + 10 * steps
    turn = Turn(OrientationSettings(), 15.0 * steps, kwh, kwh[::-1], kwh, steps > 20, np.zeros(3), (), [])
    measured = [Measured(roof, weather.ghi / 1.1, MARKUP)]
    return Contents(
        weather, MARKUP, study, design, [Variant(MARKUP, design)], turn=turn, measured=measured, notes=[MARKUP]
    )


@pytest.fixture(scope="package")
def folder(contents, tmp_path_factory):
    folder = tmp_path_factory.mktemp("outputs")
    write_outputs(folder, contents)
    return folder
