"""A service life from new, against lives played out one event at a time."""

import numpy as np
import pytest

import pmcore as pm
from pmcore.policies import InService

LIVES = 20_000
PRICES = pm.Economics(check_cost=0.05, preventive_cost=1, corrective_cost=4, downtime_cost=0.03)


def played_out(kind, shape, span, interval, works, rng):
    """The mean checks, planned jobs, failures and hidden time of a life with scale 100."""
    counts = np.zeros((4, LIVES))
    now, due = np.zeros(LIVES), np.full(LIVES, float(interval))
    fails = 100 * rng.weibull(shape, LIVES)
    shows = fails - 15 * rng.weibull(2, LIVES)
    while (going := now < span).any():
        visit = np.where(due < span * (1 - 1e-9), due, np.inf)
        if kind == "hidden":
            end = np.minimum(visit, span)
            counts[2] += going & (now <= fails) & (fails < end)
            counts[3] += going * np.maximum(end - np.maximum(fails, now), 0)
            broke, now = np.zeros(LIVES, bool), visit
        else:
            broke, now = going & (fails < np.minimum(visit, span)), np.minimum(fails, visit)
            counts[2] += broke
        visited = going & ~broke & (now < span)
        renewed = visited & (rng.random(LIVES) < works)
        if kind in ("hidden", "condition"):
            renewed &= now > (fails if kind == "hidden" else shows)
            counts[0] += visited
            counts[1] += renewed * (kind == "condition")
        else:
            counts[1] += visited
        due = np.where(visited | (broke & (kind != "block")), now + interval, due)
        fails = np.where(broke | renewed, now + 100 * rng.weibull(shape, LIVES), fails)
        shows = np.where(broke | renewed, fails - 15 * rng.weibull(2, LIVES), shows)
    return counts.mean(axis=1)


def policy_of(kind, shape, works):
    life = pm.Weibull(shape, 100)
    return {
        "age": pm.AgeReplacement(life, works),
        "block": pm.BlockReplacement(life, works),
        "hidden": pm.FailureFinding(life, works),
        "condition": pm.OnCondition(life, pm.Weibull(2, 15), works),
    }[kind]


@pytest.mark.parametrize("works", [1, 0.7])
@pytest.mark.parametrize(
    ("shape", "span", "interval"),
    [
        (3, 90, 45),
        (3, 90, 7),
        (2, 200, 61),
        (1, 300, 40),
        (4, 400, 9),
        (1.5, 60, 25),
        (2.5, 150, 12),
    ],
)
@pytest.mark.parametrize("kind", ["age", "block", "hidden", "condition"])
def test_the_cost_from_new_is_that_of_a_simulation(kind, shape, span, interval, works):
    checks, jobs, failures, hidden = played_out(
        kind, shape, span, interval, works, np.random.default_rng(1)
    )
    expected = (0.05 * checks + jobs + 4 * failures + 0.03 * hidden) / span
    served = InService(policy_of(kind, shape, works), span)
    within = 0.05 if kind == "condition" and span <= 2 * interval else 0.025
    assert pm.evaluate(served, PRICES, interval).cost_rate == pytest.approx(expected, rel=within)


@pytest.mark.parametrize(("shape", "interval"), [(1, 10), (3, 20), (3, 100), (1.5, 250)])
def test_tests_over_a_long_life(shape, interval):
    checks, _, failures, hidden = played_out(
        "hidden", shape, 500, interval, 0.8, np.random.default_rng(2)
    )
    cycle = InService(policy_of("hidden", shape, 0.8), 500).cycle(interval)
    found = cycle.checks, cycle.failures, cycle.hidden_downtime
    assert found == pytest.approx((checks, failures, hidden), rel=0.02 if interval < 90 else 0.035)


def overhauled(life, restoration, span, interval):
    now = age = failures = jobs = 0
    while now < span * (1 - 1e-9):
        step = min(interval, span - now)
        failures += life.cumulative_hazard(age + step) - life.cumulative_hazard(age)
        now, age, jobs = now + step, (1 - restoration) * (age + step), jobs + 1
    return (jobs - 1 + 4 * failures) / span


@pytest.mark.parametrize("restoration", [1, 0.6, 0.05])
@pytest.mark.parametrize("interval", [3.1, 11, 48, 70, 333])
def test_overhauls_from_new_follow_the_virtual_age(restoration, interval):
    life = pm.Weibull(2.2, 100)
    served = InService(pm.MinimalRepair(life, restoration), 600)
    expected = overhauled(life, restoration, 600, interval)
    assert pm.evaluate(served, PRICES, interval).cost_rate == pytest.approx(expected, rel=0.012)


@pytest.mark.parametrize("seed", range(24))
def test_no_interval_beats_the_best_over_a_service_life(seed):
    rng = np.random.default_rng(seed)
    kind, shape, works = seed % 6, rng.uniform(1, 4), rng.choice([1, 0.8])
    if kind < 2:
        policy = pm.MinimalRepair(pm.Weibull(shape, 100), rng.choice([1, 0.6]))
    else:
        policy = policy_of(["age", "block", "hidden", "condition"][kind - 2], shape, works)
    served = InService(policy, rng.uniform(60, 420), rng.choice([0, 0, 50]))
    best = pm.optimise(served, PRICES, pm.Cost())
    grid = served.limits.longest * np.geomspace(0.01, 1, 300)
    assert best.loss <= 1.01 * pm.evaluate(served, PRICES, grid).cost_rate.min()


def test_a_calendar_visit_that_misses_is_paid_for():
    expected = played_out("block", 3, 4000, 50, 0.7, np.random.default_rng(3))
    result = pm.evaluate(policy_of("block", 3, 0.7), PRICES, 50)
    assert result.cost_rate == pytest.approx((expected[1] + 4 * expected[2]) / 4000, rel=0.02)
