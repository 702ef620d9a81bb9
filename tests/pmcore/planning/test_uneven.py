import numpy as np
import pytest

import pmcore as pm
from tests.pmcore.cases import LIVES, draw

PRICES = pm.Economics(check_cost=2, check_duration=0.1, preventive_cost=5, downtime_cost=1)


@pytest.mark.parametrize("life", LIVES, ids=repr)
@pytest.mark.parametrize("found", [1, 0.7])
def test_the_schedule_costs_what_its_events_do(life, found):
    plan = pm.uneven_checks(pm.FailureFinding(life, found, 0.05), PRICES)
    rng = np.random.default_rng(2)
    ages, times = draw(life, 200_000, rng), plan.until(1e4)
    sound = np.searchsorted(times, ages)
    checks = sound + rng.geometric(found, len(ages))
    down = times[checks - 1] - ages + 0.1 * checks
    cost = 2 * checks + 5 * rng.binomial(sound, 0.05) + down
    assert plan.performance.cost_rate == pytest.approx(cost.sum() / (ages + down).sum(), rel=0.006)
    assert plan.performance.cost_rate <= plan.even.performance.cost_rate


def test_the_gaps_follow_barlow_hunter_and_proschans_recursion():
    life = pm.Weibull(3, 1000)
    plan = pm.uneven_checks(pm.FailureFinding(life), pm.Economics(check_cost=20, downtime_cost=1))
    t = np.append(0, plan.times[:6])
    gaps = np.diff(life.failed_by(t[:-1])) / life.density(t[1:-1]) - 20 / (1 - 0.1619)
    assert np.diff(t)[1:] == pytest.approx(gaps, rel=2e-3)


def test_without_wear_they_are_even():
    plan = pm.uneven_checks(pm.FailureFinding(pm.Exponential(0.01)), PRICES)
    assert np.diff(plan.times, prepend=0) == pytest.approx(plan.even.interval)


def test_no_gap_passes_the_longest_allowed():
    plan = pm.uneven_checks(pm.FailureFinding(pm.Weibull(3, 100)), PRICES, longest=25)
    assert np.diff(plan.times, prepend=0).max() == pytest.approx(25)


def test_tests_that_never_pay_have_no_times():
    plan = pm.uneven_checks(pm.FailureFinding(pm.Weibull(3, 100)), pm.Economics(check_cost=1))
    assert (len(plan.times), plan.even.verdict) == (0, "never")
