"""The years ahead for protective devices, against a seeded simulation of every unit."""

import math
from datetime import date

import numpy as np
import pytest

import pmcore as pm
from pages.present import outlook_text
from pages.present.charts import outlook_charts
from tests.wording.by_hand import labelled

DAY = date(2027, 1, 1)
SETS = 120_000
PRICES = {"check_cost": 100, "corrective_cost": 2000, "downtime_cost": 5}


def pumps(**inputs):
    usual = {"kind": "hidden", "unit": "days", "mean_life": 1095, "wear_out": 1, "today": 180}
    return pm.Scenario.from_scratch(**usual | inputs)


class Simulated:
    """Many sets, each unit with its own time of failure, and a shock that fails them all."""

    def __init__(self, s):
        self.s, self.rng, self.now = s, np.random.default_rng(7), 0.0
        self.fails, self.shock = self._lives(), self._shocks()
        for _ in range(30):
            self.run(s.today)
            self.test()
        self.run(s.age)

    def _lives(self):
        s = self.s
        scale = s.mean_life / (1 - s.common_cause) / math.gamma(1 + 1 / s.wear_out)
        return self.now + scale * self.rng.weibull(s.wear_out, (SETS, int(s.installed)))

    def _shocks(self):
        mean = self.s.mean_life / max(self.s.common_cause, 1e-12)
        return self.now + self.rng.exponential(mean, (SETS, 1))

    @property
    def dies(self):
        spare = int(self.s.installed - self.s.needed)
        return np.sort(np.minimum(self.fails, self.shock))[:, spare]

    def run(self, time):
        """Returns the time for which each set is dead meanwhile."""
        self.now += time
        return np.clip(self.now - self.dies, 0, time)

    def test(self):
        """Returns the repairs in each set."""
        self.fails = np.where(self.shock < self.now, np.minimum(self.fails, self.shock), self.fails)
        found = (self.fails < self.now) & (self.rng.random(self.fails.shape) < self.s.detection)
        self.fails, self.shock = np.where(found, self._lives(), self.fails), self._shocks()
        return found.sum(axis=1)


each_set = pytest.mark.parametrize(
    "inputs",
    [
        {"installed": 2, "common_cause": 0.1},
        {"installed": 3, "needed": 2, "common_cause": 0, "wear_out": 2.5, "detection": 0.8},
        {"installed": 8, "needed": 5, "common_cause": 0.3},
    ],
    ids=["pair", "two of three that wear", "five of eight"],
)


@each_set
def test_the_risk_of_a_wait_is_that_the_set_is_dead(inputs):
    s = pumps(**inputs, must_work=0.9, age=150, shutdown_days=200)
    ahead, sets = pm.AssetOutlook(s), Simulated(s)
    assert ahead.risk(200) == pytest.approx((sets.dies < sets.now + 200).mean(), rel=0.04)
    sets.test()
    after = (sets.dies < sets.now + 200).mean()
    assert ahead.risk_after_acting_now == pytest.approx(after, rel=0.05)
    assert "the whole set" in outlook_text.waiting(ahead, DAY).rest


@each_set
def test_the_budget_and_the_spares_count_every_unit(inputs):
    dear_tests = PRICES | {"check_cost": 5000}
    s = pumps(**inputs, **dear_tests, stake="money", longest=180, age=100, horizon=2, lead_days=30)
    ahead, sets = pm.AssetOutlook(s), Simulated(s)
    assert ahead.interval == 180
    hidden, repairs = 0, []
    for wait in (80, 180, 180, 180):
        hidden += sets.run(wait)
        repairs.append(sets.test())
    hidden += sets.run(110)
    assert ahead.plan.checks.tolist() == pytest.approx([2 * s.installed] * 2)
    assert ahead.plan.failures.sum() == pytest.approx(sum(repairs).mean(), rel=0.05)
    assert ahead.plan.hidden_downtime.sum() == pytest.approx(hidden.mean(), rel=0.04)
    covered = [(repairs[0] <= stock).mean() for stock in ahead.demand.stocks]
    assert ahead.demand.covered == pytest.approx(covered, abs=0.03)
    assert ahead.demand.stock(0.9999) <= s.installed


@each_set
def test_a_late_test_finds_all_that_has_built_up(inputs):
    s = pumps(**inputs, must_work=0.97, age=700, horizon=1, lead_days=10)
    demand, repairs = pm.AssetOutlook(s).demand, Simulated(s).test()
    assert demand.mean == pytest.approx(repairs.mean(), rel=0.02)
    covered = [(repairs <= stock).mean() for stock in demand.stocks]
    assert demand.covered == pytest.approx(covered, abs=0.02)


def test_a_set_that_is_never_tested_dies_in_its_own_time():
    s = pumps(**PRICES, installed=2, common_cause=0, stake="money", schedule="none", horizon=1)
    lost = np.mean((1 - np.exp(-np.arange(0.5, 365) / 1095)) ** 2) * 365
    assert pm.AssetOutlook(s).plan.hidden_downtime[0] == pytest.approx(lost, rel=0.01)


@pytest.mark.parametrize(("days", "misses"), [(20, False), (30, True)])
def test_the_target_limits_a_wait_and_says_so(days, misses):
    ahead = pm.AssetOutlook(pumps(must_work=0.98, today=30, age=20, shutdown_days=days))
    answer = outlook_text.waiting(ahead, DAY)
    assert ahead.allowed_wait == pytest.approx(44.4 - 20, abs=0.05)
    assert answer.headline.startswith("Do not wait" if misses else "It can wait")
    assert ("miss its target of working 98 % of the time" in answer.rest) == misses
    assert "Latest date within the target: 25 January" in labelled(answer.figures)
    assert "so that it works 98 % of the time" in outlook_text.budget(ahead, DAY).rest


@pytest.mark.parametrize("prices", [{}, PRICES], ids=["no prices", "prices"])
@pytest.mark.parametrize("installed", [1, 2])
def test_money_is_shown_only_where_prices_were_given(prices, installed):
    ahead = pm.AssetOutlook(pumps(must_work=0.98, installed=installed, shutdown_days=30, **prices))
    for shown in (
        outlook_text.budget(ahead, DAY),
        outlook_text.waiting(ahead, DAY),
        outlook_text.budget_table(ahead),
        ahead.to_sheet().header,
    ):
        assert ("$" in str(shown)) == bool(prices), shown
    assert ("Cost a year" in outlook_charts.budget_chart(ahead).description) == bool(prices)
    assert ("Cost of waiting" in outlook_charts.waiting_chart(ahead).legend) == bool(prices)


def test_a_price_that_is_lacking_is_not_shown_as_zero():
    ahead = pm.AssetOutlook(pumps(must_work=0.98, check_cost=100))
    figures = outlook_text.budget(ahead, DAY).figures
    assert figures[0].detail == "in cash, with no price for repairs"
    assert "lost output" not in labelled(figures)
    assert not {"Breakdowns", "Downtime"} & {*outlook_text.budget_table(ahead)[0]}


@pytest.mark.parametrize(("stake", "waits"), [("unsaid", False), ("money", True)])
def test_a_test_is_put_off_only_once_the_stake_is_said(stake, waits):
    ahead = pm.AssetOutlook(pumps(**PRICES, stake=stake, age=20, shutdown_days=60))
    answer = outlook_text.waiting(ahead, DAY)
    assert ahead.due < 60
    assert answer.headline.startswith("It can wait") == waits
    assert ("Before a test is put off" in answer.rest) != waits
    assert ("waiting saves" in answer.rest or "waiting costs" in answer.rest) == waits
