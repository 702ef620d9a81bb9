"""Each policy against a seeded event-by-event simulation, and its sums against brute force."""

import numpy as np
import pytest
from scipy import special

import pmcore as pm
from tests.pmcore.cases import LIVES, draw, scipy_value

RUNS = 60_000
T = 70.0
each_life = pytest.mark.parametrize("life", LIVES, ids=repr)


@pytest.fixture
def rng():
    return np.random.default_rng(7)


def assert_simulated(policy, **simulated):
    cycle = policy.cycle(T)
    for name, samples in simulated.items():
        error = np.std(samples) / np.sqrt(len(samples))
        assert getattr(cycle, name) == pytest.approx(np.mean(samples), abs=4 * error), name


@each_life
@pytest.mark.parametrize("success", [1, 0.6])
def test_age_replacement(life, success, rng):
    age, working_visit = draw(life, RUNS, rng), rng.geometric(success, RUNS)
    renewed = age > working_visit * T
    assert_simulated(
        pm.AgeReplacement(life, success),
        uptime=np.minimum(age, working_visit * T),
        preventive_jobs=np.minimum(working_visit, age // T),
        failures=~renewed,
        reliability=renewed,
    )


@each_life
def test_block_replacement(life, rng):
    failures = (np.cumsum(draw(life, (RUNS, 16), rng), axis=1) < T).sum(axis=1)
    assert_simulated(pm.BlockReplacement(life), failures=failures, reliability=failures == 0)


@each_life
def test_minimal_repair(life, rng):
    # After each repair the part survives as one of that age would.
    survival = np.cumprod(rng.random((RUNS, 12)), axis=1)
    failures = (survival > scipy_value(life, "sf", T)).sum(axis=1)
    assert_simulated(pm.MinimalRepair(life), failures=failures, reliability=failures == 0)


@each_life
def test_failure_finding(life, rng):
    age = draw(life, RUNS, rng)
    healthy_checks = (age // T).astype(int)
    checks = healthy_checks + rng.geometric(0.7, RUNS)
    assert_simulated(
        pm.FailureFinding(life, detection=0.7, false_alarm=0.1),
        uptime=age,
        checks=checks,
        hidden_downtime=checks * T - age,
        preventive_jobs=rng.binomial(healthy_checks, 0.1),
    )


@each_life
def test_delay_time(life, rng):
    rate, periods = 0.02, RUNS + 100
    born = rng.uniform(0, periods * T, rng.poisson(rate * periods * T))
    fails = born + draw(life, len(born), rng)
    found = (born // T + rng.geometric(0.6, len(born))) * T

    def per_period(times):
        return np.bincount((times // T).astype(int), minlength=periods)[100:periods]

    assert_simulated(
        pm.DelayTime(rate, life, detection=0.6),
        failures=per_period(fails[fails < found]),
        preventive_jobs=per_period(found[fails >= found] - 1),
        reliability=per_period(fails[fails // T == born // T]) == 0,
    )


def test_wear_inspection(rng):
    wear, worn_failure, sudden = 0.02, 0.03, 0.004
    clock, worn, failures = np.zeros(RUNS), np.zeros(RUNS, bool), np.zeros(RUNS)
    while (clock < T).any():
        clock += rng.exponential(1 / np.where(worn, worn_failure, wear + sudden))
        happens = clock < T
        fails = happens & (worn | (rng.random(RUNS) < sudden / (wear + sudden)))
        worn = np.where(happens, ~fails, worn)
        failures += fails
    assert_simulated(
        pm.WearInspection(wear, worn_failure, sudden),
        preventive_jobs=worn,
        failures=failures,
        reliability=failures == 0,
    )


def test_economics_by_hand():
    economics = pm.Economics(
        preventive_cost=10, preventive_duration=2, corrective_cost=50, corrective_duration=8,
        downtime_cost=3,
    )  # fmt: skip
    result = pm.evaluate(pm.MinimalRepair(pm.Weibull(2, 100)), economics, 50)
    assert result.cost_rate == pytest.approx((10 + 50 / 4 + 3 * 4) / 54)
    assert (result.availability, result.failure_rate) == pytest.approx((50 / 54, 0.25 / 54))


@pytest.mark.parametrize("life", [*LIVES, pm.Weibull(25, 100), pm.Normal(100, 2)], ids=repr)
@pytest.mark.parametrize("interval", [0.3, 2, 9])
@pytest.mark.parametrize("chance", [0.002, 0.05, 0.7])
def test_shortened_sums_match_brute_force(life, interval, chance):
    j = np.arange(1.0, 60_000)
    survival, weights = life.survival(j * interval), chance * (1 - chance) ** (j - 1)
    cycle = pm.AgeReplacement(life, chance).cycle(interval)
    assert cycle.reliability == pytest.approx(weights @ survival, rel=2e-7)
    assert cycle.uptime == pytest.approx(weights @ life.uptime(j * interval), rel=2e-7)
    hidden = pm.FailureFinding(life).cycle(interval).hidden_downtime
    assert hidden == pytest.approx(interval * (1 + survival.sum()) - life.mean, rel=1e-6)


@pytest.mark.parametrize("shape", [0.5, 1, 1.3, 2, 60])
def test_renewal_function_matches_the_gamma_series(shape):
    times = shape * np.geomspace(0.01, 300, 200)
    series = special.gammainc(shape * np.arange(1, 900)[:, None], times).sum(axis=0)
    assert pm.Gamma(shape, 1).renewals(times) == pytest.approx(series, rel=1e-5)
