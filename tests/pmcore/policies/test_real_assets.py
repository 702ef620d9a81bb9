"""On condition, partial overhauls, several ways of failing and a service life."""

import numpy as np
import pytest
from scipy import integrate

import pmcore as pm
from pmcore.policies import InService
from tests.pmcore.cases import LIVES, draw, random_problem, scipy_value

DEVICE = pm.Competing([pm.Weibull(0.671, 449.5), pm.Weibull(4.337, 340.4)])
WARNINGS = [pm.Weibull(2, 12), pm.Weibull(0.5, 10), pm.Weibull(10, 30), pm.Lognormal(150, 1.2)]


@pytest.mark.parametrize("life", [*LIVES, pm.Weibull(10, 100), DEVICE], ids=repr)
@pytest.mark.parametrize("warning", WARNINGS, ids=repr)
@pytest.mark.slow
def test_on_condition_against_events(life, warning):
    rng, runs = np.random.default_rng(4), 300_000
    fails, lead = draw(life, runs, rng), draw(warning, runs, rng)
    for found in (1, 0.7, 0.08):
        tries = rng.geometric(found, runs)
        for interval in (0.3, 3, 11, 35, 90, 250):
            seen = np.maximum(np.ceil((fails - lead) / interval), 1) + tries - 1
            events = {
                "failures": seen * interval > fails,
                "uptime": np.minimum(seen * interval, fails),
                "checks": np.minimum(seen, fails // interval),
            }
            cycle = pm.OnCondition(life, warning, found).cycle(interval)
            for name, each in events.items():
                room = 4 * each.std() / runs**0.5 + 0.003 * each.mean() + 2e-5
                assert abs(getattr(cycle, name) - each.mean()) < room, (name, found, interval)


def test_on_condition_takes_arrays():
    shapes, prices = (
        [1.0, 2.5, 8.0],
        pm.Economics(check_cost=1, preventive_cost=20, corrective_cost=200),
    )
    policies = [pm.OnCondition(pm.Weibull(s, 100), WARNINGS[0], 0.9) for s in (shapes, *shapes)]
    together, *apart = (pm.optimise(p, prices, pm.Cost()).loss for p in policies)
    assert together == pytest.approx(apart, rel=1e-4)


def test_partial_overhauls_settle_at_the_steady_state():
    rng, life, age, failures = np.random.default_rng(1), pm.Weibull(2.5, 100), 0.0, []
    for _ in range(4000):
        # A Poisson process of rate one, read on the clock of the cumulative hazard.
        arrivals = (age / 100) ** 2.5 + rng.exponential(size=30).cumsum()
        failures.append((100 * arrivals**0.4 < age + 80).sum())
        age = (age + 80) * (1 - 0.6)
    assert pm.MinimalRepair(life, 0.6).cycle(80).failures == pytest.approx(
        np.mean(failures), rel=0.04
    )


@pytest.mark.parametrize("other", LIVES, ids=repr)
def test_competing_lives_against_quadrature(other):
    life = pm.Competing([pm.Weibull(6, 120), other])

    def survival(age):
        return np.exp(-((age / 120) ** 6)) * scipy_value(other, "sf", age)

    for age in (1e-3, 4, 70, 130, 400):
        assert life.uptime(age) == pytest.approx(integrate.quad(survival, 0, age)[0], rel=1e-6)
    assert life.mean == pytest.approx(integrate.quad(survival, 0, 400)[0], rel=1e-6)
    assert survival(life.quantile(0.3)) == pytest.approx(0.7)


def test_competing_lives_against_events():
    ages = draw(DEVICE, (100_000, 12), np.random.default_rng(1))
    failures = (ages.cumsum(axis=1) < 400).sum(axis=1).mean()
    assert pm.BlockReplacement(DEVICE).cycle(400).failures == pytest.approx(failures, rel=0.008)
    best = pm.optimise(
        pm.AgeReplacement(DEVICE), pm.Economics(preventive_cost=1, corrective_cost=10), pm.Cost()
    )
    assert best.interval == pytest.approx(205.4, abs=0.1)


def test_competing_lives_take_arrays():
    life = pm.Competing([pm.Weibull([2, 2], [[100], [50]]), pm.Weibull(2, 100)])
    twin = pm.Weibull(2, (np.array([[100.0], [50]]) ** -2 + 100.0**-2) ** -0.5)
    ages = np.array([5.0, 60])[:, None, None]
    assert life.uptime(ages) == pytest.approx(twin.uptime(ages) + np.zeros(2), rel=1e-7)


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.slow
def test_nothing_within_the_limits_beats_the_answer(seed):
    policy, economics, criterion = random_problem(seed)
    rng = np.random.default_rng(seed)
    span = policy.clock.mean * np.exp(rng.uniform(-2, 3))
    served = InService(policy, span, span * rng.choice([0, 0.1, 0.6]))
    best, longest = pm.optimise(served, economics, criterion), served.limits.longest
    tried = np.append(np.geomspace(longest / 1e4, longest, 2000), np.inf)
    least = criterion.score_at(served, economics, tried).min()
    if np.isnan(best.interval):
        assert np.isinf(least)
    else:
        # From new, a whole fraction of the life is preferred to an interval a hair shorter.
        stepped = served._whole_fractions() is not None
        assert best.loss <= least * (1 + (5e-3 if stepped else 2e-6))
        assert best.band[1] <= longest or (np.isinf(best.interval) and not served.longest)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: pm.Competing([]), "one or more lives"),
        (lambda: pm.Competing([1.0]), "must be a lifetime"),
        (lambda: pm.MinimalRepair(DEVICE, 0), "restoration"),
        (lambda: pm.OnCondition(DEVICE, 5), "warning"),
        (lambda: pm.weibull_through([10, 5], [0.1, 0.5]), "later age"),
        (lambda: pm.weibull_through([10], [0.1]), "two ages"),
        (lambda: pm.weibull_through([5, 10], [0.1, 1]), "share failed"),
        (lambda: pm.PresentValue(0.1).seeing(pm.FailureFinding(DEVICE)), "Use Cost"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(pm.InputError, match=cause):
        make()
