"""The shared budget and shutdowns against exhaustive search."""

from itertools import product

import numpy as np
import pytest

import pmcore as pm


def random_tasks(seed, kinds):
    rng = np.random.default_rng(seed)
    return [
        (
            kinds[rng.integers(len(kinds))](pm.Weibull(rng.uniform(1.6, 5), rng.uniform(1, 8))),
            pm.Economics(
                preventive_cost=rng.uniform(50, 500), corrective_cost=rng.uniform(900, 5e3)
            ),
        )
        for _ in range(3)
    ]


@pytest.mark.parametrize("seed", range(10))
def test_no_split_of_the_budget_is_cheaper(seed):
    tasks = random_tasks(seed, [pm.AgeReplacement, pm.BlockReplacement, pm.MinimalRepair])
    free = sum(pm.optimise(*task, pm.Cost()).performance.planned_cost_rate for task in tasks)
    budget = free * (0.15 + 0.2 * (seed % 5))
    grid = np.append(np.geomspace(0.3, 80, 180), np.inf)
    a, b, c = (pm.evaluate(*task, grid) for task in tasks)
    planned, cost = (
        sum(np.ix_(*(getattr(each, name) for each in (a, b, c))))
        for name in ("planned_cost_rate", "cost_rate")
    )
    shared = pm.share_budget(tasks, budget)
    scored = [pm.evaluate(*task, at) for task, at in zip(tasks, shared.intervals, strict=True)]
    assert sum(each.planned_cost_rate for each in scored) <= budget
    assert shared.cost_rate == pytest.approx(sum(each.cost_rate for each in scored))
    assert shared.cost_rate <= 1.002 * cost[planned <= budget].min()


def test_what_more_budget_is_worth():
    # The cost is b + 4/b at a budget of b, so its slope at 1 is −3.
    task = pm.MinimalRepair(pm.Weibull(2, 1)), pm.Economics(preventive_cost=1, corrective_cost=4)
    assert pm.share_budget([task], 1).marginal_value == pytest.approx(3, rel=0.02)
    ample = pm.share_budget([task], 50)
    assert (ample.marginal_value, ample.cost_rate) == pytest.approx((0, 4))


def test_no_budget_stops_every_job():
    assert np.isinf(pm.share_budget(random_tasks(1, [pm.AgeReplacement]), 0).intervals).all()


@pytest.mark.parametrize("seed", range(12))
def test_no_pattern_of_stops_is_cheaper(seed):
    tasks = random_tasks(seed, [pm.BlockReplacement, pm.MinimalRepair])
    setup, bases = 10.0 * 3 ** (seed % 4), np.geomspace(0.05, 8, 500)
    costs = [[pm.evaluate(*task, k * bases).cost_rate for k in range(1, 13)] for task in tasks]
    least = min(
        (setup / bases + sum(cost[k] for cost, k in zip(costs, ks, strict=True))).min()
        for ks in product(range(12), repeat=3)
        if 0 in ks
    )
    shared = pm.share_shutdowns(tasks, setup)
    assert shared.cost_rate <= least * 1.0001
    assert shared.multiples.min() == 1
    assert shared.cost_rate >= sum(pm.optimise(*task, pm.Cost()).loss for task in tasks)


def test_age_replacement_goes_on_the_calendar():
    by_age, by_block = (
        random_tasks(2, [kind]) for kind in (pm.AgeReplacement, pm.BlockReplacement)
    )
    assert pm.share_shutdowns(by_age, 50).cost_rate == pm.share_shutdowns(by_block, 50).cost_rate


@pytest.mark.parametrize("share", [pm.share_budget, pm.share_shutdowns])
def test_refusals(share):
    with pytest.raises(pm.InputError, match="pairs"):
        share([], 1)
    with pytest.raises(pm.InputError, match="at least 0"):
        share(random_tasks(1, [pm.MinimalRepair]), -1)
