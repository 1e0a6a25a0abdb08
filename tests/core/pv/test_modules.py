import contextlib

import numpy as np
import pvlib
import pytest
from sunclad.core import InputError
from sunclad.core.pv.modules import BUILT_IN, Module, find_module
from sunclad.core.pv.pan import read_pan

PAN = """PVObject_=pvModule
  PVObject_Commercial=pvCommercial
    Manufacturer=Société
    Model=S 300
    Width=1.000
    Height=1.660
  End of PVObject pvCommercial
  NCelS=60
  NCelP=1
  PNom=300.0
  muPmpReq=-0.400
End of PVObject pvModule
"""


def test_the_twelve_listed_modules_give_about_their_volts_times_amps():
    listed = [module for name, module in BUILT_IN.items() if name.startswith("CNC")]
    assert len(listed) == 12
    for module in listed:
        assert module.voltage_v * module.current_a == pytest.approx(module.power_w, rel=0.06)


def test_names_are_found_in_any_case_and_the_users_own_come_first():
    assert find_module(" cncb-250 w").length_m == 1.65
    own = Module(name="CNCB 250W", length_m=2, width_m=1, power_w=250)
    assert find_module("CNCB 250W", [own]) is own
    with pytest.raises(InputError, match=r"no module named 'x'.*CNCC 10W"):
        find_module("x")


@pytest.mark.parametrize(
    ("change", "message"),
    [({"length_m": 1650}, "Length"), ({"width_m": 2}, "long edge"), ({"power_w": 2500}, "efficient")],
)
def test_an_impossible_module_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        Module(**{"name": "Mine", "length_m": 1.65, "width_m": 1, "power_w": 250, **change})


def test_a_real_pan_file_reads_as_in_pvlib(data):
    path = data("published/ET-M772BH550GL.PAN")
    module, expected = read_pan(path), pvlib.iotools.read_panond(path)["PVObject_"]
    size = expected["PVObject_Commercial"]
    assert (module.length_m, module.width_m, module.depth_m) == (size["Height"], size["Width"], size["Depth"])
    assert (module.power_w, module.temperature_percent_c) == (expected["PNom"], expected["muPmpReq"])
    assert (module.half_cut, module.cell_columns, module.cell_rows, module.bypass_diodes) == (True, 6, 24, 3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_pan_file_reads_in_any_encoding_and_with_decimal_commas(tmp_path, encoding):
    (tmp_path / "m.pan").write_bytes(PAN.replace(".", ",").replace("\n", "\r\n").encode(encoding))
    expected = Module(name="Société S 300", length_m=1.66, width_m=1, power_w=300, temperature_percent_c=-0.4)
    assert read_pan(tmp_path / "m.pan") == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PAN.replace("pvModule", "pvGInverter"), "does not describe a module"),
        (PAN.replace("PNom", "Other"), "no PNom"),
        (PAN[:-30], "cut short"),
        (PAN.replace("300.0", "nan"), "no usable number"),
        (PAN.replace("1.660", "1660"), "impossible value. Length"),
    ],
)
def test_a_wrong_pan_file_is_refused_by_name(tmp_path, text, message):
    (tmp_path / "m.pan").write_text(text, "utf-8")
    with pytest.raises(InputError, match=f"m.pan .*{message}"):
        read_pan(tmp_path / "m.pan")


def test_damaged_pan_files_raise_only_input_error(tmp_path):
    rng, read = np.random.default_rng(0), []
    for _ in range(500):
        text = np.array(list(PAN))
        text[rng.integers(len(text), size=3)] = rng.choice(list("0-9e.=\n x"), 3)
        (tmp_path / "m.pan").write_text("".join(text), "utf-8")
        with contextlib.suppress(InputError):
            read.append(read_pan(tmp_path / "m.pan"))
    assert 0 < len(read) < 500
