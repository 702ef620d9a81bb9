"""Sets of protective units, against closed forms and a simulation of their events."""

import numpy as np
import pytest

import pmcore as pm

FREE = pm.Economics()


def dead_share(policy, interval):
    return pm.evaluate(policy, FREE, interval).unavailability


def simulated(shape, installed, needed, common, found, interval, seed=1, sets=4000, tests=260):
    """The share of time dead and the repairs a test, for units with a mean life of 100."""
    rng = np.random.default_rng(seed)
    scale = 100 / pm.Weibull(shape, 1).mean / (1 - common)
    fails = scale * rng.weibull(shape, (sets, installed))
    shock = rng.exponential(100 / common, sets) if common else np.full(sets, np.inf)
    dead = repairs = 0
    for test in range(1, tests + 1):
        now = test * interval
        set_fails = np.minimum(np.sort(fails, axis=1)[:, installed - needed], shock)
        seen = (fails < now) & (rng.random(fails.shape) < found)
        cleared = (shock < now) & (rng.random(sets) < found)
        if test > 60:
            dead += np.clip(now - set_fails, 0, interval).mean() / interval
            repairs += (seen | cleared[:, None]).sum(axis=1).mean()
        fails = np.where(seen, now + scale * rng.weibull(shape, fails.shape), fails)
        if common:
            shock = np.where(cleared, now + rng.exponential(100 / common, sets), shock)
    return dead / (tests - 60), repairs / (tests - 60)


@pytest.mark.parametrize(
    ("shape", "installed", "needed", "common", "found", "interval"),
    [
        (1, 2, 1, 0.1, 1, 20),
        (1, 3, 2, 0, 0.8, 10),
        (2.5, 2, 1, 0, 1, 30),
        (2.5, 8, 6, 0, 0.7, 12),
        (1.5, 3, 1, 0.1, 0.9, 25),
    ],
)
def test_against_a_simulation(shape, installed, needed, common, found, interval):
    life = pm.Weibull(shape, 100 / pm.Weibull(shape, 1).mean)
    policy = pm.Redundant(life, installed, needed, common, found)
    dead, repairs = simulated(shape, installed, needed, common, found, interval)
    assert dead_share(policy, interval) == pytest.approx(dead, rel=0.03)
    assert policy.cycle(interval).failures == pytest.approx(repairs, rel=0.03)


@pytest.mark.parametrize("interval", [0.01, 30, 500, 1e5])
@pytest.mark.parametrize("life", [pm.Weibull(0.7, 100), pm.Weibull(6, 100), pm.Lognormal(80, 1)])
def test_one_of_one_is_failure_finding(life, interval):
    prices = pm.Economics(check_cost=3, check_duration=0.1, preventive_cost=7, corrective_cost=20)
    single, alone = pm.FailureFinding(life, 0.8, 0.05), pm.Redundant(life, 1, 1, 0.3, 0.8, 0.05)
    one, other = (pm.evaluate(policy, prices, interval) for policy in (single, alone))
    assert (other.unavailability, other.cost_rate) == pytest.approx(
        (one.unavailability, one.cost_rate), rel=2e-3
    )


def test_rare_failures_follow_the_textbooks_powers():
    life, x = pm.Exponential(1e-6), 1e-6 * 1000
    sets = pm.Redundant(life, [2, 3, 3, 2], [1, 1, 2, 2])
    assert dead_share(sets, 1000) == pytest.approx([x**2 / 3, x**3 / 4, x**2, x], rel=3e-3)


def test_more_needed_than_installed_is_refused():
    with pytest.raises(pm.InputError, match="3 units must work, but only 2 are installed"):
        pm.Redundant(pm.Exponential(1), 2, 3)


@pytest.mark.parametrize("share", [0, 1])
def test_a_target_of_nothing_or_everything_is_refused(share):
    with pytest.raises(pm.InputError, match="above 0 and below 1"):
        pm.ProtectionTarget(share)
