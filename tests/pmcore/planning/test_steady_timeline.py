"""A policy with no timeline of its own still has a budget, a risk of waiting and spares."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy import stats

import pmcore as pm
from pmcore.planning import outlook, spares
from pmcore.planning.timelines import CalendarTimeline
from pmcore.policies import UNBOUNDED, Cycle, Policy
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison
from pmcore.studies.outlook import AssetOutlook
from pmcore.studies.strategies import strategies_for


@dataclass(frozen=True)
class SwapAtEachCheck(Policy):
    life: pm.Weibull

    def cycle(self, interval):
        up, hidden = self.life.uptime(interval), self.life.lost_time(interval)
        return Cycle(up, hidden, preventive_jobs=1, reliability=self.life.survival(interval))

    def cycle_if_continuous(self):
        return Cycle(1, preventive_jobs=UNBOUNDED, reliability=1)

    def cycle_if_never(self):
        return Cycle(self.life.mean, hidden_downtime=UNBOUNDED)

    @property
    def clock(self):
        return self.life


class TestedPair(SwapAtEachCheck):
    """Two exponential units, of which one is enough. A test finds and repairs both."""

    __test__ = False

    def cycle(self, interval):
        mean, dead = self.life.mean, self.life.failed_by(interval)
        up = 2 * mean * dead - mean / 2 * self.life.failed_by(2 * interval)
        return Cycle(up, interval - up, checks=1, failures=2 * dead, reliability=1 - dead**2)


class Patched(pm.MinimalRepair):
    """Known to no table of timelines, but with the answers of one that is."""


def ahead_with(monkeypatch, policy, timeline=None, **inputs):
    kind = replace(KINDS["hidden"], policy=lambda s, life: policy(life), timeline=timeline)
    monkeypatch.setitem(KINDS, "hidden", kind)
    return AssetOutlook(Comparison(pm.Scenario(kind="hidden", **inputs)))


def test_jobs_fall_on_the_visits_and_hidden_time_is_the_cycles():
    policy, prices = SwapAtEachCheck(pm.Exponential(0.001)), pm.Economics(downtime_cost=1)
    ahead = outlook(policy, prices, 400, [200, 1000, 1800], age=100)
    assert ahead.preventive_jobs == pytest.approx([0, 2, 2])
    hidden = 400 - 1000 * (1 - math.exp(-0.4))
    assert ahead.hidden_downtime[1:] == pytest.approx(2 * hidden, rel=0.01)
    assert outlook(policy, prices, math.inf, [500]).cost == pytest.approx(500, rel=0.01)


def test_the_range_of_hidden_time_holds_most_simulated_years():
    ahead = outlook(
        SwapAtEachCheck(pm.Exponential(0.001)), pm.Economics(downtime_cost=1), 200, [8000]
    )
    lives = np.random.default_rng(1).exponential(1000, (4000, 40))
    costs, (low, high) = np.maximum(200 - lives, 0).sum(axis=1), ahead.cost_range[:, 0]
    assert 0.8 < np.mean((low <= costs) & (costs <= high)) < 0.97


def test_spares_cover_a_poisson_count():
    mean = 3 * 10 * 2 * (1 - math.exp(-0.1))
    stock = spares(TestedPair(pm.Exponential(0.001)), 100, 1000, units=3, chance=0.95)
    assert stock == stats.poisson.ppf(0.95, mean)


def test_a_pairs_risk_is_that_both_are_dead(monkeypatch):
    ahead = ahead_with(monkeypatch, TestedPair, family="exponential", mean_life=9000, age=100)
    assert ahead.risk(900) == pytest.approx((1 - math.exp(-1 / 9)) ** 2)
    assert ahead.due == pytest.approx(ahead.interval - 100)
    assert ahead.demand.mean > 0
    assert [each.key for each in strategies_for(ahead.scenario)] == ["none", "hidden"]


def test_the_budget_settles_at_the_decisions_cost(monkeypatch):
    ahead = ahead_with(monkeypatch, SwapAtEachCheck, horizon=30, preventive_hours=0)
    assert ahead.plan.cost.mean() == pytest.approx(ahead.decision.cost, rel=0.02)
    assert ahead.today.cost.mean() == pytest.approx(ahead.scenario.cost_today, rel=0.03)


@pytest.mark.parametrize("wait", [500, 6000])
def test_waiting_costs_what_it_does_under_the_policys_own_timeline(monkeypatch, wait):
    s = pm.Scenario(kind="minimal", age=2000)
    own = AssetOutlook(Comparison(s))
    expected = own.risk(wait), own.extra_cost(wait)
    kind = replace(KINDS["minimal"], policy=lambda s, life: Patched(life))
    monkeypatch.setitem(KINDS, "minimal", kind)
    steady = AssetOutlook(Comparison(replace(s)))
    assert type(steady.timeline) is not type(own.timeline)
    assert (steady.risk(wait), steady.extra_cost(wait)) == pytest.approx(expected, rel=0.01)


def test_a_kinds_own_timeline_is_followed(monkeypatch):
    class OneAYear(CalendarTimeline):
        scattered = (0,)

        def failures(self, ages):
            return ages / 8760

    ahead = ahead_with(monkeypatch, SwapAtEachCheck, OneAYear, hours_per_year=8760)
    assert ahead.plan.failures == pytest.approx(1, rel=0.01)
    assert ahead.demand.mean > 0
    assert np.isnan(ahead.extra_cost(100))
