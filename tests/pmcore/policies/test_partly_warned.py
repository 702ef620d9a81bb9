"""On condition with ways of failing that give no warning, against an event simulation."""

from dataclasses import replace

import numpy as np
import pytest

import pmcore as pm
from pmcore.planning.timelines import CHECKS, ENDED, FAILURES, JOBS, timeline_of
from pmcore.policies import InService
from pmcore.policies._partly_warned import PartlyWarned, failures_by_mode
from pmcore.studies.modes import breakdown_shares, fewest_breakdowns

MODES = [(3.0, 1000.0), (1.0, 2500.0), (0.7, 9000.0)]
LIFE = pm.Competing([pm.Weibull(*mode) for mode in MODES])
WARNING, DETECTION, PARTS = pm.Weibull(2.0, 200.0), 0.8, 200_000
MARKS = [(True, False, False), (False, True, True), (False, False, False), (True, True, True)]


def simulated(warns, interval, rng):
    """For each part: its age at renewal, its checks, whether it failed, and its mode."""
    ages = np.array([scale * rng.weibull(shape, PARTS) for shape, scale in MODES])
    mode, end = ages.argmin(axis=0), ages.min(axis=0)
    shows = end - np.where(np.array(warns)[mode], 200 * rng.weibull(2.0, PARTS), 0)
    check = np.maximum(np.ceil(shows / interval), 1) + rng.geometric(DETECTION, PARTS) - 1
    failed = check * interval >= end
    age = np.where(failed, end, check * interval)
    return age, np.where(failed, end // interval, check), failed, mode


@pytest.mark.parametrize("interval", [15.0, 120.0, 700.0])
@pytest.mark.parametrize("warns", MARKS)
def test_the_cycle_its_modes_and_its_timeline_agree_with_a_simulation(warns, interval):
    policy = PartlyWarned(LIFE, WARNING, DETECTION, warns)
    age, checks, failed, mode = simulated(warns, interval, np.random.default_rng(1))
    cycle = policy.cycle(interval)
    assert (cycle.uptime, cycle.checks) == pytest.approx((age.mean(), checks.mean()), rel=0.006)
    assert cycle.failures == pytest.approx(failed.mean(), abs=0.004)
    by_mode = np.bincount(mode[failed], minlength=3) / PARTS
    assert failures_by_mode(policy, interval) == pytest.approx(by_mode, abs=0.004)

    ages = np.array([100.0, 555.0, 910.0, 4000.0])
    tally, over = timeline_of(policy, interval).tally(ages), age <= ages[:, None]
    for row, events in {FAILURES: over & failed, JOBS: over & ~failed, ENDED: over}.items():
        assert tally[row] == pytest.approx(events.mean(axis=1), abs=0.004)
    made = np.minimum(checks, ages[:, None] // interval).mean(axis=1)
    assert tally[CHECKS] == pytest.approx(made, rel=0.01)


@pytest.mark.parametrize("warns", MARKS[:3])
def test_a_short_service_life_agrees_with_a_simulation(warns):
    rng, span, interval = np.random.default_rng(2), 1500.0, 60.0
    clock, failures, jobs = np.zeros(PARTS), 0.0, 0.0
    while (clock < span).any():
        age, _, failed, _ = simulated(warns, interval, rng)
        clock += age
        failures += np.mean((clock < span) & failed)
        jobs += np.mean((clock < span) & ~failed)
    cycle = InService(PartlyWarned(LIFE, WARNING, DETECTION, warns), span).cycle(interval)
    assert (cycle.failures, cycle.preventive_jobs) == pytest.approx((failures, jobs), rel=0.06)


def test_if_every_mode_warns_it_is_plain_on_condition():
    intervals = np.geomspace(0.1, 1e4, 9)
    plain = pm.OnCondition(LIFE, WARNING, DETECTION).cycle(intervals)
    marked = PartlyWarned(LIFE, WARNING, DETECTION, MARKS[3]).cycle(intervals)
    assert np.array(marked) == pytest.approx(np.array(plain), rel=1e-5, abs=1e-6)


def asset(**changes):
    base = {"modes": "2", "mode2_life": 20_000.0, "mode2_wear_out": 1.0, "mode2_warns": "no"}
    return replace(pm.Scenario(**base).viewed_as("condition"), **changes)


def test_arrays_give_what_each_asset_gives_alone():
    lives, spans = np.array([3e3, 2e4, 1e6]), np.array([0.0, 2.0, 0.0])
    together = pm.decide(asset(mode2_life=lives, service_life=spans))
    alone = [
        pm.decide(asset(mode2_life=a, service_life=b)) for a, b in zip(lives, spans, strict=True)
    ]
    assert together.cost == pytest.approx([each.cost for each in alone], rel=1e-4)


def test_no_check_thins_out_a_random_mode_that_gives_no_warning():
    s = asset()
    breakdowns = s.at(200.0).cycle.failures * breakdown_shares(s, 200.0)
    assert breakdowns[1] == pytest.approx(s.life.mean / 20_000, rel=1e-5)
    assert s.use / 20_000 < fewest_breakdowns(s) < s.yearly(s.at(200.0)).breakdowns
    assert fewest_breakdowns(asset(mode2_warns="yes")) < 1e-6


@pytest.mark.parametrize("goal", ["cost", "availability", "stops"])
@pytest.mark.parametrize("service_life", [0.0, 2.0])
@pytest.mark.parametrize("wear_out", [0.6, 3.0])
@pytest.mark.parametrize("check", [{}, {"check_cost": 0.0, "check_hours": 0.0}])
def test_checks_are_never_best_if_no_mode_warns(goal, service_life, wear_out, check):
    s = asset(mode_warns="no", goal=goal, service_life=service_life, wear_out=wear_out, **check)
    assert s._checks_are_futile
    assert pm.decide(s).basis in ("none", "today")


def test_the_marks_count_only_on_condition_with_several_modes():
    assert "mode2_warns" in asset().life_inputs
    assert asset()._warning_inputs == ("mode_warns", "mode2_warns")
    for s in (asset(kind="age"), asset(modes="1", mode_warns="no")):
        assert not s._warning_inputs
        assert not s._checks_are_futile
        assert (
            s.advice().interval == replace(s, mode_warns="yes", mode2_warns="yes").advice().interval
        )
