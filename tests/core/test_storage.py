import io
import json
import zipfile
from dataclasses import dataclass, field

import numpy as np
import pytest
from sunclad.core import InputError, storage
from sunclad.core.settings import AnalysisSettings, Horizon
from sunclad.core.steps import finish
from sunclad.core.storage import Record, Schema


@dataclass(frozen=True)
class Leaf:
    values: np.ndarray


@dataclass(frozen=True)
class Tree:
    leaves: tuple[Leaf, ...] = ()
    settings: AnalysisSettings | None = None
    extras: dict[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Stranger:
    pass


SCHEMA = Schema(
    3,
    {
        "leaf": Record(Leaf, "values"),
        "tree": Record(Tree, "leaves settings extras"),
        "settings": Record(AnalysisSettings, "north_deg horizon"),
        "horizon": Record(Horizon, "azimuth_deg altitude_deg"),
    },
)


def pack(value, schema=SCHEMA):
    return finish(storage.pack_steps(value, schema))


def unpack(data, kind, schema=SCHEMA):
    return storage.unpack(data, kind, schema)


def rewritten(data, change=lambda manifest: None, **replaced):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(manifest)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in {**members, "manifest.json": json.dumps(manifest), **replaced}.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "values",
    [
        np.array([0.1, np.nan, -np.inf]),
        np.arange(12, dtype=np.float32).reshape(3, 4).T,
        np.broadcast_to(np.uint8(7), (2, 3)),
        np.zeros((0, 3, 3)),
        np.array(2.5),
        np.array([True, False]),
        np.array(["2001-07-17T12:30"], "datetime64[s]"),
        np.arange(400_000),
    ],
)
def test_arrays_come_back_exactly(values):
    back = unpack(pack(Leaf(values)), Leaf).values
    assert (back.dtype, back.shape, back.tobytes()) == (values.dtype, values.shape, values.tobytes())


def test_settings_and_plain_values_come_back_with_their_types():
    tree = Tree(
        settings=AnalysisSettings(north_deg=0.1 + 0.2, horizon=Horizon(azimuth_deg=(0, 180), altitude_deg=(3, 9))),
        extras={"notes": ["Süd", "شمال"], "pair": (1, None), "count": np.int64(3), "tuple": {2: True}},
    )
    assert unpack(pack(tree), Tree) == tree


def test_what_is_shared_is_stored_once_and_stays_shared():
    leaf = Leaf(np.random.default_rng(0).random(10_000))
    data = pack(Tree((leaf, leaf, Leaf(leaf.values))))
    first, second, third = unpack(data, Tree).leaves
    assert first is second
    assert third.values is first.values
    assert len(data) < 1.1 * leaf.values.nbytes


@pytest.mark.parametrize("value", [Stranger(), np.array([None]), {1}])
def test_types_outside_the_schema_are_not_written(value):
    with pytest.raises(TypeError, match="cannot be stored"):
        pack(Tree(extras={"value": value}))


def test_types_outside_the_schema_are_not_built():
    with pytest.raises(InputError, match="damaged"):
        unpack(pack(Stranger(), Schema(3, {"stranger": Record(Stranger, "")})), Stranger)
    with pytest.raises(InputError, match="damaged"):
        unpack(pack(Leaf(np.zeros(1))), Tree)


def test_a_pickled_array_is_refused():
    pickled = io.BytesIO()
    np.save(pickled, np.array([{}]), allow_pickle=True)
    with pytest.raises(InputError, match="damaged"):
        unpack(rewritten(pack(Leaf(np.zeros(1))), **{"0.npy": pickled.getvalue()}), Leaf)


def test_a_newer_format_is_refused_by_name():
    with pytest.raises(InputError, match="newer Sunclad"):
        unpack(rewritten(pack(Tree()), lambda manifest: manifest.update(format=4)), Tree)


def test_an_older_format_passes_through_its_migration():
    def double(manifest, arrays):
        arrays[0] = arrays[0] * 2

    data = pack(Leaf(np.array([1, 2])))
    assert unpack(data, Leaf, Schema(6, SCHEMA.records, {2: double, 4: double})).values.tolist() == [2, 4]


def test_a_class_and_its_fields_can_be_renamed_and_added_to():
    @dataclass
    class Blade:
        numbers: np.ndarray
        colour: str = "green"

    later = Schema(4, {"leaf": Record(Blade, "values=numbers colour")})
    blade = unpack(pack(Leaf(np.array([1, 2]))), Blade, later)
    assert (blade.numbers.tolist(), blade.colour) == ([1, 2], "green")


def test_damage_is_refused_or_harmless():
    values = np.arange(50.0)
    data = pack(Tree((Leaf(values),), AnalysisSettings()))
    random = np.random.default_rng(1)
    refused = 0
    for trial in range(600):
        damaged = bytearray(data)
        damaged[random.integers(len(data))] ^= random.integers(1, 256)
        try:
            back = unpack(bytes(damaged[: None if trial % 5 else trial]), Tree)
        except InputError:
            refused += 1
        else:
            assert back.leaves[0].values.tolist() == values.tolist()
    assert refused > 300
