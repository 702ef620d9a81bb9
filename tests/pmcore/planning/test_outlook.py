import numpy as np
import pytest
from scipy import integrate, stats

import pmcore as pm
from tests.pmcore.planning.histories import history

LIFE, WARNING = pm.Weibull(2.5, 100), pm.Weibull(2, 15)
ENDS = np.array([60.0, 120, 180, 240])
PRICES = pm.Economics(check_cost=1, preventive_cost=20, corrective_cost=90, downtime_cost=2)
CASES = {
    "age": (pm.AgeReplacement(LIFE), 70, 25),
    "a job at each period's very end": (pm.AgeReplacement(LIFE), 60, 0),
    "overdue": (pm.AgeReplacement(LIFE), 50, 90),
    "visits that miss": (pm.AgeReplacement(LIFE, 0.6), 45, 10),
    "overdue, and may miss": (pm.AgeReplacement(LIFE, 0.5), 45, 80),
    "early failures": (pm.AgeReplacement(pm.Weibull(0.6, 80)), np.inf, 0.3),
    "block": (pm.BlockReplacement(LIFE), 130, 40),
    "block, overdue": (pm.BlockReplacement(LIFE), 70, 95),
    "minimal": (pm.MinimalRepair(LIFE, 0.7), 85, 30),
    "never overhauled": (pm.MinimalRepair(pm.Weibull(1.5, 100)), np.inf, 50),
    "hidden": (pm.FailureFinding(LIFE, 0.7, 0.1), 22, 50),
    "defects": (pm.DelayTime(0.02, WARNING, 0.7), 14, 5),
    "condition": (pm.OnCondition(LIFE, WARNING, 0.8), 9, 58),
    "condition, seldom": (pm.OnCondition(LIFE, WARNING), 55, 10),
    "condition, long warning": (pm.OnCondition(LIFE, pm.Weibull(1, 70), 0.5), 13, 20),
}
each_case = pytest.mark.parametrize(("policy", "interval", "age"), CASES.values(), ids=CASES)


def simulated(policy, interval, ages):
    return history(policy, interval, ages, ENDS, np.random.default_rng(3))


def assert_means(ahead, counts, units=1):
    found = np.array([ahead.failures, ahead.preventive_jobs, ahead.checks, ahead.hidden_downtime])
    error, means = counts.std(axis=2) / np.sqrt(counts.shape[2]), counts.mean(axis=2)
    assert np.all(np.abs(found / units - means) <= 4 * error + 0.003 * means + 2e-4)


@each_case
def test_means_range_and_spares_against_events(policy, interval, age):
    counts = simulated(policy, interval, np.full(60_000, float(age)))
    ahead = pm.outlook(policy, PRICES, interval, ENDS, age)
    assert_means(ahead, counts)

    costs = np.tensordot([90, 20, 1, 2], counts, 1)
    low, high = ahead.cost_range[:, :, None]
    # A few checks or false alarms either way are no matter.
    assert np.all(((costs >= low - 8) & (costs <= high + 8)).mean(axis=1) > 0.85)
    assert np.all(((costs > low + 8) & (costs < high - 8)).mean(axis=1) < 0.93)

    used = counts[:2, :2].sum(axis=(0, 1))
    fleets = np.random.default_rng(5).choice(used, (40_000, 12)).sum(axis=1)
    stock = pm.spares(policy, interval, 120, 12, 0.9, age)
    assert (fleets <= stock).mean() > 0.89
    assert (fleets <= stock - 1).mean() < 0.91


@pytest.mark.parametrize("case", ["age", "visits that miss", "block", "minimal"])
def test_a_thousand_units_of_all_ages(case):
    policy, interval, _ = CASES[case]
    ages = np.random.default_rng(1).uniform(0, 1.1 * interval, 1000)
    counts = simulated(policy, interval, np.tile(ages, 200))
    ahead = pm.outlook(policy, PRICES, interval, ENDS, ages)
    assert_means(ahead, counts, 1000)
    fleets = np.tensordot([90, 20, 1, 2], counts, 1).reshape(4, 200, 1000).sum(axis=2)
    assert np.diff(ahead.cost_range, axis=0)[0] == pytest.approx(3.29 * fleets.std(axis=1), rel=0.2)


@pytest.mark.parametrize("interval", [0.02, 0.5, 9, 40])
@pytest.mark.parametrize("case", ["age", "block", "minimal", "hidden", "defects", "condition"])
def test_far_ahead_it_is_the_long_run(case, interval):
    policy = CASES[case][0]
    ahead = pm.outlook(policy, PRICES, interval, [2880, 5760])
    assert ahead.cost[1] / 2880 == pytest.approx(
        pm.evaluate(policy, PRICES, interval).cost_rate, rel=0.01
    )
    assert ahead.cost_range[0, 1] <= 1.001 * ahead.cost[1] <= 1.002 * ahead.cost_range[1, 1]


def test_present_value_of_random_failures():
    policy, prices = pm.AgeReplacement(pm.Exponential(0.02)), pm.Economics(corrective_cost=50)
    ahead = pm.outlook(policy, prices, np.inf, [0.1, 300], rate=0.01)
    assert ahead.present_value == pytest.approx((1 - np.exp(-3)) / 0.01, rel=1e-3)
    assert ahead.failures == pytest.approx([0.002, 5.998], rel=2e-3)


@pytest.mark.parametrize("units", [1, 40, 1000, 10**6])
def test_spares_for_random_failures_are_poisson(units):
    policy = pm.AgeReplacement(pm.Exponential(0.02))
    wanted = stats.poisson(0.6 * units).ppf(0.95)
    assert pm.spares(policy, np.inf, 30, units, 0.95) == pytest.approx(wanted, rel=2e-3)


@pytest.mark.parametrize("make", [pm.AgeReplacement, pm.BlockReplacement, pm.MinimalRepair])
def test_the_least_present_value_is_least_in_the_outlook(make):
    policy, rate = make(LIFE), 0.02
    best = pm.optimise(policy, PRICES, pm.PresentValue(rate))
    values = [
        pm.outlook(policy, PRICES, best.interval * factor, [700], rate=rate).present_value
        for factor in (1, 0.85, 1.18)
    ]
    assert values[0] == pytest.approx(best.loss / rate, rel=3e-3)
    assert values[0] < min(values[1:])
    plain = pm.optimise(policy, PRICES, pm.Cost()).interval
    assert pm.optimise(policy, PRICES, pm.PresentValue(0)).interval == pytest.approx(
        plain, rel=1e-4
    )


def test_postponing_against_quadrature():
    policy, twin = pm.AgeReplacement(LIFE), stats.weibull_min(2.5, scale=100)
    rate = pm.optimise(policy, PRICES, pm.Cost()).performance.cost_rate
    risk = 1 - twin.sf(90) / twin.sf(50)
    running = integrate.quad(twin.sf, 50, 90)[0] / twin.sf(50)
    found = pm.postpone(policy, PRICES, 50, 40, False)
    assert (found.risk, found.extra_cost) == pytest.approx((risk, 70 * risk - rate * running))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"age": -1}, "The age must be"),
        ({"age": 400}, "all but impossible"),
        ({"ends": [5, 5]}, "each after the last"),
        ({"interval": 0}, "above 0"),
        ({"rate": -0.1}, "discount rate"),
        ({"units": 2.5}, "whole number"),
        ({"policy": pm.AgeReplacement(pm.Weibull([2, 3], 1))}, "one asset at a time"),
    ],
)
def test_refusals(change, cause):
    given = {"policy": pm.AgeReplacement(LIFE), "economics": PRICES, "interval": 50, "ends": [9]}
    with pytest.raises(pm.InputError, match=cause):
        pm.outlook(**given | change)
