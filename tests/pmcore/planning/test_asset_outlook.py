"""The decision from today onward, against event simulation and closed forms."""

import math
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from scipy import stats

import pmcore as pm
from pages.present import outlook_text
from pmcore.scenario.examples import EXAMPLES, OPENINGS
from pmcore.studies.comparison import Comparison
from pmcore.studies.outlook import AssetOutlook, jobs_ahead
from tests.pmcore.planning.events_ahead import events

DAY = date(2027, 1, 1)
MONTHLY = {"unit": "months", "use_per_year": 12, "preventive_hours": 0, "corrective_hours": 0}
GENERATOR = EXAMPLES["generator"]
CASES = {
    "age": replace(OPENINGS["age"], age=4000),
    "block that misses": replace(OPENINGS["block"], age=3000, success=0.7),
    "block, overdue": replace(OPENINGS["block"], age=11_000, success=0.8),
    "imperfect overhauls": replace(OPENINGS["minimal"], age=50_000, restoration=0.7),
    "new generator": GENERATOR,
    "generator": replace(GENERATOR, age=400, detection=0.7),
    "generator, overdue": replace(GENERATOR, age=530),
    "uneven": replace(GENERATOR, age=400, wear_out=3, schedule="uneven"),
    "defects": replace(OPENINGS["defects"], age=1500, detection=0.7),
    "condition": replace(OPENINGS["condition"], age=4000),
    "already on condition": replace(OPENINGS["condition"], today_kind="same", today=1900, age=4000),
}
each_case = pytest.mark.parametrize("s", CASES.values(), ids=CASES)
VALVE = pm.Scenario(
    **MONTHLY,
    kind="hidden",
    family="exponential",
    mean_life=6000,
    check_cost=5000,
    check_hours=0,
    downtime_cost=1,
    today=48,
    longest=48,
    age=47,
    shutdown_days=730,
)
TRUCK = pm.Scenario(
    **MONTHLY,
    kind="minimal",
    mean_life=18,
    wear_out=1.9,
    restoration=0.6,
    today=48,
    preventive_cost=460_000,
    corrective_cost=87_000,
    service_life=12,
    horizon=12,
)


def looking_ahead(s, **changes):
    return AssetOutlook(Comparison(replace(s, **changes)))


def verdict(ahead):
    return outlook_text.waiting(ahead, DAY).headline


def prices(s):
    e = s.economics
    cash = np.array([e.corrective_cost, e.preventive_cost, e.check_cost, 0])
    stops = np.array([e.corrective_duration, e.preventive_duration, e.check_duration, 1])
    return cash + e.downtime_cost * stops


@each_case
def test_means_ranges_and_spares_against_events(s):
    rng, one = np.random.default_rng(2), looking_ahead(s, horizon=3)
    counts, plan = events(one, 30_000, one.plan.ends, rng), one.plan
    found = np.array([plan.failures, plan.preventive_jobs, plan.checks, plan.hidden_downtime])
    means, error = counts.mean(axis=2), counts.std(axis=2) / math.sqrt(counts.shape[2])
    assert np.all(abs(found - means) <= 4 * error + 0.006 * means + 3e-4)

    costs = np.tensordot(prices(s), counts, 1)
    for units in (1, 5, 20, 100):
        low, high = looking_ahead(
            s.confirming(["ages_are"]), horizon=3, quantity=units
        ).plan.cost_range
        sums = costs[:, rng.integers(costs.shape[1], size=(4000, units))].sum(axis=2)
        covered = ((low[:, None] <= sums) & (sums <= high[:, None])).mean(axis=1)
        assert covered.min() >= 0.85, units
    assert covered.mean() < 0.96

    many = looking_ahead(s.confirming(["ages_are"]), horizon=3, quantity=100)
    ends = many.worst_lead_time_begins + np.array([0, s.lead_days / 365 * s.use])
    failures = events(one, 30_000, ends, rng)[0]
    used = rng.choice(failures[1] if ends[0] else failures.sum(axis=0), (8000, 100)).sum(axis=1)
    assert abs(many.demand.stock(0.95) - np.quantile(used, 0.95)) <= 1


@each_case
def test_the_risk_of_waiting_against_events(s):
    ahead, wait = looking_ahead(s), s.use / 4
    if s.kind in ("age", "block"):
        life = stats.weibull_min(s.life.shape, scale=s.life.scale)
        assert ahead.risk(wait) == pytest.approx(1 - life.sf(s.age + wait) / life.sf(s.age))
        return
    ends = np.array([wait - 1e-3, wait])
    counts = events(ahead, 60_000, ends, np.random.default_rng(1), first=1.001 * wait)
    failed = counts[3 if s.kind == "hidden" else 0].sum(axis=0) > 0
    assert ahead.risk(wait) == pytest.approx(failed.mean(), abs=0.006)


@pytest.mark.parametrize("case", ["imperfect overhauls", "generator", "defects", "condition"])
def test_the_cost_of_waiting_against_events(case):
    s = replace(CASES[case], preventive_hours=0, check_hours=0, discount_percent=60)
    s = replace(s, corrective_hours=0, corrective_cost=4 * s.corrective_cost)
    ahead, ends = looking_ahead(s), s.use * np.arange(1, 481) / 48
    weights = np.exp(-s.discount_rate * (ends - ends[0] / 2))

    def value(first):
        counts = events(ahead, 12_000, ends, np.random.default_rng(1), first)
        return weights @ np.tensordot(prices(s), counts, 1)

    wait = 2 * s.use
    later, now = value(wait), value(0.0)
    error = math.hypot(later.std(), now.std()) / math.sqrt(len(now))
    assert abs(later.mean() - now.mean()) > 5 * error
    assert ahead.extra_cost(wait) == pytest.approx(later.mean() - now.mean(), abs=4 * error)


@each_case
def test_the_calendar_starts_on_the_next_date(s):
    ahead, decision = looking_ahead(s), pm.decide(s)
    assert ahead.interval == decision.interval
    assert jobs_ahead(s, ahead.option, DAY, 5)[0].day == ahead.next_date(DAY)


def test_uneven_tests_are_dated_by_their_schedule():
    s = replace(CASES["uneven"], age=0)
    ages = [job.age for job in jobs_ahead(s, Comparison(s).advised, DAY, 3)]
    assert ages == pytest.approx(pm.decide(s).uneven.times[: len(ages)])
    assert "uneven tests" in outlook_text.budget(looking_ahead(s), DAY).rest


def test_todays_kind_is_followed_where_it_stands():
    s = pm.Scenario(kind="block", today_kind="age", today=4700)
    assert (looking_ahead(s).scenario.kind, looking_ahead(s).due) == ("age", 4700)


def test_where_nothing_meets_the_limits_nothing_is_planned():
    with pytest.raises(pm.InputError, match="No interval meets the floors"):
        looking_ahead(pm.Scenario(min_availability=0.99999))


def test_a_limit_binds_at_whichever_unit_reaches_it_first():
    assert looking_ahead(VALVE).allowed_wait == pytest.approx(1)
    assert (
        verdict(looking_ahead(VALVE)) == "Do not wait for the shutdown: test it by 31 January 2027."
    )
    assert verdict(looking_ahead(VALVE, shutdown_days=20)).startswith("It can wait")
    two = looking_ahead(
        VALVE, today=12, longest=12, quantity=2, ages_are="listed", ages="11 13", shutdown_days=90
    )
    assert verdict(two) == "Do not wait for the shutdown: test 1 of the 2 by 31 January 2027."


def test_a_floor_binds_the_wait():
    ahead = looking_ahead(pm.Scenario(min_reliability=0.98, age=1000, tolerated_risk=0.5))
    life = ahead.scenario.life
    assert ahead.longest_wait == pytest.approx(life.quantile(0.02) - 1000, rel=1e-4)
    assert verdict(ahead).startswith("Do not wait")


def test_the_last_test_was_under_todays_practice():
    ahead = looking_ahead(VALVE, longest=20)
    assert (ahead.due, ahead.late_by) == (0, pytest.approx(27))


@pytest.mark.parametrize("today", [48, 20, 100])
def test_over_its_life_the_truck_costs_what_was_decided(today):
    ahead = looking_ahead(TRUCK, today=today, horizon=14)
    assert ahead.plan.cost.sum() == pytest.approx(12 * ahead.decision.cost, rel=0.003)
    assert ahead.today.cost.sum() == pytest.approx(12 * ahead.decision.today_cost, rel=0.003)
    assert not ahead.plan.cost_range[:, 12:].any()
    jobs = jobs_ahead(ahead.scenario, ahead.option, DAY, 14)
    assert len(jobs) == round(ahead.plan.preventive_jobs.sum()) == 2


def test_waiting_judges_all_the_units():
    one, many = looking_ahead(EXAMPLES["fan"]), looking_ahead(EXAMPLES["fan"], quantity=3000)
    assert verdict(looking_ahead(EXAMPLES["fan"], tolerated_risk=0.2)).startswith("It can wait")
    assert many.expected_failures(2190) == pytest.approx(-3000 * math.log1p(-one.risk(2190)))
    assert verdict(many).startswith("Do not wait for the shutdown: inspect all 3,000 by")
    assert many.act_within == many.due
    assert "No one date" in outlook_text.waiting(many, DAY).rest
    assert "No one date" not in outlook_text.waiting(looking_ahead(CASES["age"]), DAY).rest


def test_a_job_that_would_not_help_is_not_brought_forward():
    pump = looking_ahead(OPENINGS["minimal"], preventive_cost=1e7, age=300_000)
    assert math.isinf(pump.interval)
    assert verdict(pump) == "There is nothing to bring forward: the plan leaves it alone."
    assert "would not lower the risk" in verdict(looking_ahead(pm.Scenario(quantity=60)))
    assert verdict(looking_ahead(CASES["age"])).startswith("Do not wait")


def test_the_accepted_risk_is_assumed_until_it_is_set():
    s, asked = CASES["age"], ["tolerated_risk"]
    assert "Assumed: risk you accept" in " ".join(outlook_text.notes(looking_ahead(s), asked))
    assert not outlook_text.notes(looking_ahead(s.edited("tolerated_risk", 0.1)), asked)


def test_the_stock_covers_the_worst_lead_time():
    demand = looking_ahead(pm.Scenario(quantity=60)).demand
    assert (demand.stock(0.95), demand.mean) == (13, pytest.approx(8.0, abs=0.1))
    assert looking_ahead(EXAMPLES["board"], quantity=900).demand.stock(0.95) == pytest.approx(
        stats.poisson(900 * 1440 / 40_000).ppf(0.95), abs=1
    )


def test_one_age_is_not_taken_for_that_of_fourteen():
    s = pm.Scenario(quantity=14, age=5000)
    for asks in (looking_ahead, lambda s: jobs_ahead(s, Comparison(s).advised, DAY, 1)):
        with pytest.raises(pm.InputError, match="Is 5,000 h the age of all 14"):
            asks(s)
    said = {
        meant: outlook_text.what_is_due(looking_ahead(s.edited("ages_are", meant)), DAY)
        for meant in ("same", "one", "spread")
    }
    assert said["same"].startswith("Replace all 14 now")
    assert said["one"].startswith("Replace the one whose age is known now")
    assert said["spread"].startswith("Replace 1 of the 14 now")
    assert looking_ahead(s, ages_are="one").plan.cost[-1] == pytest.approx(14 * 10_054, rel=0.05)


@pytest.mark.parametrize("kind", OPENINGS)
def test_every_input_shown_changes_some_result(kind):
    s = replace(OPENINGS[kind], age=OPENINGS[kind].today / 7, discount_percent=5, quantity=40)
    s = s.confirming(["ages_are"])

    def results(s):
        ahead = looking_ahead(s)
        wait, today = ahead.shutdown, ahead.today.present_value
        return {
            "budget": (ahead.due, ahead.plan.present_value, today),
            "waiting": (ahead.risk(wait), ahead.extra_cost(wait), ahead.longest_wait),
            "spares": (
                ahead.demand.mean,
                ahead.demand.stock(s.stock_chance),
                ahead.plan.failures.mean(),
            ),
        }

    before = results(s)
    shown = {*s.life_inputs, *s.job_inputs, *s.todays_job_inputs, *s.use_inputs, "today", "age"}
    for name in sorted(name for name in shown if not isinstance(getattr(s, name), str)):
        value = getattr(s, name)
        changes = {name: 0.8 * value if value else 1}
        if name in ("installed", "needed"):
            changes = {"installed": 2, name: 2}
        moved = replace(s, **changes)
        assert results(moved)["budget"] != before["budget"], name
    for question, changes in {
        "budget": {"horizon": 3, "discount_percent": 9},
        "waiting": {"shutdown_days": 50, "tolerated_risk": 0.3, "discount_percent": 9},
        "spares": {"lead_days": 200, "stock_chance": 0.5, "horizon": 2},
    }.items():
        for name, value in changes.items():
            assert results(replace(s, **{name: value}))[question] != before[question], name
