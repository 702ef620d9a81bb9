"""Outlook for a life from records, against a simulation from a posterior that is built here."""

import numpy as np
import pytest

import pmcore as pm
from pmcore.scenario.kinds import KINDS

FAILURES = np.array([3700.0, 4300.0, 5200.0])
RECORDS = pm.Records(FAILURES, FAILURES)
DRAWS = 40_000


def posterior(survived):
    """Lives under flat priors on log shape and log scale, given one more unit that has lasted."""
    grids = np.meshgrid(np.geomspace(0.1, 60, 500), np.geomspace(300, 3e6, 3000))
    shapes, scales = (each.ravel() for each in grids)
    logs = -((survived / scales) ** shapes)
    for age in FAILURES:
        logs += np.log(shapes) + shapes * np.log(age / scales) - (age / scales) ** shapes
    weights = np.exp(logs - logs.max())
    drawn = np.random.default_rng(3).choice(len(logs), DRAWS, p=weights / weights.sum())
    return shapes[drawn, None], scales[drawn, None]


def histories(age, units, interval, horizon):
    """The times of the breakdowns and of the planned jobs, by cycle, history and unit."""
    (shapes, scales), rng = posterior(age), np.random.default_rng(4)
    now, failed, planned = np.zeros((DRAWS, units)), [], []
    while (now < horizon).any() and len(failed) < 15:
        life = scales * ((age / scales) ** shapes + rng.exponential(size=now.shape)) ** (1 / shapes)
        now, age = now + np.minimum(life, interval) - age, 0
        failed.append(np.where(life < interval, now, np.inf))
        planned.append(np.where(life < interval, np.inf, now))
    return np.array(failed), np.array(planned)


def outlook(**inputs):
    s = pm.Scenario(today=3000, **inputs).confirming(["ages_are"]).with_records(RECORDS)
    return pm.AssetOutlook(s)


@pytest.mark.parametrize(
    ("age", "units", "wait"), [(0, 1, 1800), (1000, 10, 1500), (5000, 1, 600), (2000, 40, 800)]
)
def test_the_risk_is_that_of_units_which_share_an_unknown_life(age, units, wait):
    failed, _ = histories(age, units, np.inf, 1)
    simulated = (failed[0] < wait).any(axis=1).mean()
    ahead = outlook(age=age, quantity=units)
    assert ahead.risk(wait) == pytest.approx(simulated, rel=0.1)
    assert ahead.expected_failures(wait) == pytest.approx(
        units * (failed[0] < wait).mean(), rel=0.1
    )
    assert ahead.risk(ahead.longest_wait) == pytest.approx(ahead.scenario.tolerated_risk, rel=0.01)


@pytest.mark.parametrize("units", [8, 30])
def test_the_stock_and_the_range_cover_what_they_say(units):
    ahead = outlook(age=500, quantity=units, horizon=1, lead_days=120)
    s = ahead.scenario
    failed, planned = histories(500, units, ahead.interval, s.use)
    begins = ahead.worst_lead_time_begins
    needed = ((failed > begins) & (failed <= begins + 120 / 365 * s.use)).sum(axis=(0, 2))
    assert ahead.demand.mean == pytest.approx(needed.mean(), rel=0.15)
    assert abs(ahead.demand.stock(0.95) - np.quantile(needed, 0.95)) <= 1
    breakdown = s.corrective_cost + s.corrective_hours * s.downtime_cost
    job = s.preventive_cost + s.preventive_hours * s.downtime_cost
    costs = (breakdown * (failed <= s.use) + job * (planned <= s.use)).sum(axis=(0, 2))
    assert ahead.plan.cost_range[:, 0] == pytest.approx(np.quantile(costs, [0.05, 0.95]), rel=0.15)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("age", [0, 4000])
def test_every_kind_looks_ahead_with_doubt(kind, age):
    ahead = outlook(kind=kind, age=age, quantity=3, stake="money")
    assert 0 < ahead.risk(1000) <= 1
    assert 0 <= ahead.risk_after_acting_now <= 1
    assert np.isfinite([*ahead.plan.cost_range.ravel(), ahead.demand.mean]).all()
    assert np.isinf(ahead.due) or np.isfinite(ahead.extra_cost(500))
