import numpy as np
import pytest
from sunclad.core.geometry.groups import connected
from sunclad.core.geometry.pairs import box_pairs_steps
from sunclad.core.steps import finish


@pytest.mark.parametrize("count", [0, 1, 2, 3, 64, 65, 1500])
def test_touching_boxes_are_those_found_by_comparing_all(count):
    rng = np.random.default_rng(count)
    low = rng.uniform(0, 1, (count, 3))
    high, group = low + rng.uniform(0, 1, (count, 3)) ** 3 + 2 / (count + 1), rng.permutation(count) // 2
    touch = (low[:, None] <= high).all(axis=2) & (low <= high[:, None]).all(axis=2) & (group[:, None] != group)
    found = finish(box_pairs_steps(low, high, group, lambda a, b: a < b))
    assert found.tolist() == np.argwhere(np.triu(touch)).tolist()


def test_shuffled_chains_come_out_as_groups():
    chains = np.random.default_rng(0).permutation(3000).reshape(3, -1)
    group = connected(3000, np.stack([chains[:, 1:].ravel(), chains[:, :-1].ravel()], axis=1))
    assert sorted(tuple(set(each)) for each in group[chains]) == [(0,), (1,), (2,)]
