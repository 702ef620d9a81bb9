import numpy as np
import pytest
from scipy import stats

import pmcore as pm
from tests.benchmarks.coverage import measure_as_old


def history(ages_of_each, end):
    rows = [(f"U{n}", f"{age:.4f},1") for n, ages in enumerate(ages_of_each) for age in ages]
    rows += [(f"U{n}", f"{end},0") for n in range(len(ages_of_each))]
    return "\n".join(["unit,age,status", *map(",".join, rows)]).encode()


def simulated(repairs, seed, end=3000):
    rng = np.random.default_rng(seed)
    draws = rng.exponential(size=(8, 60))
    ages = 1000 * (draws.cumsum(1) ** 0.4 if repairs == "as_old" else (draws**0.4).cumsum(1))
    return [row[row < end].round(4) for row in ages]


def test_as_old_is_the_closed_form_of_crow():
    ages = simulated("as_old", 1)
    every = np.concatenate(ages)
    life = pm.fit(pm.read_records(history(ages, 3000), repairs="as_old", from_new=True)).life
    shape = len(every) / np.log(3000 / every).sum()
    assert life.shape == pytest.approx(shape, rel=1e-4)
    assert life.scale == pytest.approx(3000 / (len(every) / 8) ** (1 / shape), rel=1e-4)


@pytest.mark.parametrize("read_as", ["as_new", "as_old"])
def test_laplace_is_the_same_under_either_reading(read_as):
    ages = simulated("as_old", 2)
    every = np.concatenate(ages)
    found = pm.trend(pm.read_records(history(ages, 3000), repairs=read_as, from_new=True))
    expected = (every - 1500).sum() / np.sqrt(len(every) * 3000**2 / 12)
    assert found.laplace == pytest.approx(expected)
    assert found.p_value == pytest.approx(2 * stats.norm.sf(abs(expected)))


@pytest.mark.parametrize("truth", ["as_new", "as_old"])
def test_the_evidence_never_favours_the_wrong_reading(truth):
    files = (history(simulated(truth, seed), 3000) for seed in range(10))
    found = [pm.trend(pm.read_records(f, repairs="as_new", from_new=True)).repairs for f in files]
    assert set(found) <= {truth, None}
    assert found.count(truth) >= 8


def test_separate_lives_have_no_trend():
    with pytest.raises(pm.InputError, match="history"):
        pm.trend(pm.read_records(b"Hours\n5\n9\n7\n"))


def test_the_ranges_of_a_patched_up_machine_hold_the_truth():
    assert 0.75 <= measure_as_old(40).interval <= 1
