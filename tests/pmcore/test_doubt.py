"""The doubt about a fitted life travels with it, and holds the decision back."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special

import pmcore as pm
from pmcore.scenario.storage import scenario_from_link, scenario_link

COSTS = {
    "preventive_cost": 1000,
    "corrective_cost": 6000,
    "preventive_hours": 0,
    "corrective_hours": 0,
}


def sample(count, shape, seed, watched=np.inf):
    lives = 5000 * np.random.default_rng(seed).weibull(shape, count)
    return pm.Records(np.minimum(lives, watched), np.where(lives < watched, lives, np.inf))


def by_brute_force(records, plan, today):
    """The chance of a saving and its 90 % range, from a fine grid over shape and scale."""
    shape, scale = np.meshgrid(np.geomspace(0.15, 25, 300), np.geomspace(200, 2e6, 900))
    ratios = records.lower[:, None, None] / scale
    failed = np.isfinite(records.upper)[:, None, None]
    logs = (failed * (np.log(shape / scale) + (shape - 1) * np.log(ratios)) - ratios**shape).sum(0)
    weights = np.exp(logs - logs.max()).ravel()

    def cost(interval):
        wear = (interval / scale) ** shape
        uptime = scale * special.gamma(1 + 1 / shape) * special.gammainc(1 / shape, wear)
        return 8760 * (6000 - 5000 * np.exp(-wear)) / uptime

    savings = (cost(today) - cost(plan)).ravel()
    ends = np.quantile(savings, [0.05, 0.95], weights=weights, method="inverted_cdf")
    return weights @ (savings > 0) / weights.sum(), ends


@pytest.mark.parametrize(
    ("count", "shape", "watched"), [(5, 3, np.inf), (12, 2, 5000), (40, 2.5, 3500), (30, 4, np.inf)]
)
def test_the_chance_and_the_range_are_those_of_the_whole_likelihood(count, shape, watched):
    records = sample(count, shape, 3, watched)
    s = pm.Scenario(today=5000, **COSTS).with_records(records)
    decision = pm.decide(scenario_from_link(scenario_link(s)))
    chance, ends = by_brute_force(records, decision.best_fit, 5000)
    assert decision.chance_better == pytest.approx(chance, abs=0.03)
    assert decision.saving_range == pytest.approx(ends, abs=0.07 * np.ptp(ends))
    assert decision.action == ("change" if decision.chance_better >= 0.8 else "unsure")
    assert len(s.doubt) < 120


def test_a_few_failures_that_look_random_do_not_settle_never():
    ages = [700, 1900, 3600, 5100, 6900, 16_500]
    few = pm.Scenario(today_plan="none", **COSTS)
    decision = pm.decide(few.with_records(pm.Records(ages, ages)))
    assert (decision.action, decision.interval, decision.saving) == ("unsure", np.inf, 0)
    assert decision.failures_to_settle > 0
    assert pm.decide(few.with_records(sample(2000, 1, 1))).action == "keep"


def test_a_limit_is_followed_however_unsure_the_life_is():
    s = pm.Scenario(today=3000, longest=2500, **COSTS).with_records(sample(4, 2, 2))
    assert pm.decide(s).action == "change"


def test_typing_over_the_life_drops_the_doubt_and_a_new_unit_does_not():
    s = pm.Scenario(today=5000, **COSTS).with_records(sample(8, 3, 1))
    assert s.failures_seen == 8
    assert np.isnan(pm.decide(s.edited("mean_life", 4000)).chance_better)
    in_days = pm.decide(s.edited("unit", "days").edited("preventive_cost", 1000))
    assert in_days.saving_range == pytest.approx(pm.decide(s).saving_range)


def test_an_assumed_shape_is_listed_as_assumed():
    s = pm.Scenario(**COSTS).with_records(sample(3, 3, 1), shape=2)
    assert "wear_out" in s.assumed.split()
    assert np.ptp(s.likely_lives.wear_out) == 0 < np.ptp(s.likely_lives.mean_life)


def test_a_damaged_doubt_is_refused():
    with pytest.raises(pm.InputError, match="doubt"):
        replace(pm.Scenario(), doubt="8 1 x").check()
