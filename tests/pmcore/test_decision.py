"""The rule that says what to do."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize

import pmcore as pm
from pmcore.scenario.examples import OPENINGS
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.studies.comparison import Comparison
from pmcore.studies.strategies import Strategies

INSTANT = {"preventive_hours": 0, "corrective_hours": 0, "downtime_cost": 0}
PART = pm.Scenario(
    mean_life=pm.Weibull(2.5, 1000).mean, preventive_cost=1000, corrective_cost=5000, **INSTANT
)
IN_MONTHS = {"unit": "months", "use_per_year": 12, **INSTANT}


def yearly_cost(interval):
    uptime = integrate.quad(lambda t: np.exp(-((t / 1000) ** 2.5)), 0, interval)[0]
    return 8760 * (5000 - 4000 * np.exp(-((interval / 1000) ** 2.5))) / uptime


@pytest.mark.parametrize("side", [(300, 493), (493, 800)])
def test_today_stands_up_to_two_per_cent_above_the_best(side):
    edge = optimize.brentq(lambda t: yearly_cost(t) - 1.02 * yearly_cost(493.047), *side)
    inside, outside = (
        pm.decide(replace(PART, today=edge + (493 - edge) * n)) for n in (0.01, -0.01)
    )
    assert (inside.action, inside.saving) == ("keep", 0)
    assert inside.cost == pytest.approx(yearly_cost(inside.interval))
    assert (outside.action, outside.interval) == ("change", pytest.approx(493.047, rel=1e-5))
    assert outside.saving == pytest.approx(outside.today_cost - yearly_cost(493.047))


@pytest.mark.parametrize(
    ("inputs", "action", "interval"),
    [
        ({"today": 500, "longest": 480}, "change", 480),
        ({"today": 500, "min_reliability": 0.9}, "change", 406.5),
        (
            {"today": 500, "min_reliability": 0.9, "goal": "stops", "breakdown_weight": 2},
            "change",
            406.5,
        ),
        ({"today_plan": "none", "wear_out": 1}, "keep", np.inf),
        ({"today": 500, "wear_out": 1}, "change", np.inf),
        ({"today": 500, "schedule": "none"}, "change", np.inf),
        ({"today": 500, "schedule": "none", "longest": 600}, "keep", 500),
        ({"today": 500, "min_reliability": 0.9, "wear_out": 1}, "cannot", 500),
        ({"today": 500, "kind": "block", "today_kind": "age"}, "keep", 500),
        ({"today": 500, "preventive_cost": 0, "assumed": "preventive_cost"}, "cannot", 500),
    ],
)
def test_limits_come_first_and_then_todays_practice(inputs, action, interval):
    decision = pm.decide(replace(PART, **inputs))
    assert (decision.action, decision.interval) == (action, pytest.approx(interval, rel=1e-3))
    assert (decision.cost == decision.today_cost) == (action != "change")


def test_a_haul_truck_keeps_its_overhauls():
    life = {"mean_life": 18, "wear_out": 1.9, "restoration": 0.6, "service_life": 12, "today": 48}
    costs = {"preventive_cost": 460_000, "corrective_cost": 87_000}
    truck = pm.Scenario(kind="minimal", **life, **costs, **IN_MONTHS)
    decision = pm.decide(truck)
    assert (decision.action, decision.cost) == ("keep", pytest.approx(252_300, rel=1e-3))
    assert Comparison(truck).nothing.cost == pytest.approx(300_300, rel=1e-3)


def test_a_transformer_is_scored_over_its_forty_years():
    costs = {"preventive_cost": 1.6e6, "corrective_cost": 5.4e6}
    life = {"mean_life": 480, "wear_out": 3.5, "service_life": 40, "today": 240}
    found = Comparison(pm.Scenario(**life, **costs, **IN_MONTHS))
    figures = found.today.cost, found.nothing.cost, found.recommended.cost
    assert figures == pytest.approx((55_900, 68_900, 55_200), rel=5e-3)
    assert found.recommended.interval == pytest.approx(272, rel=0.03)


def test_a_whole_fraction_of_the_life_may_be_typed_back_as_shown():
    truck = replace(OPENINGS["minimal"], service_life=7, today_plan="none")
    shown = float(f"{pm.decide(truck).interval * 0.998:.3g}")
    assert pm.decide(replace(truck, today_plan="interval", today=shown)).action == "keep"


def drawn(rng, kind):
    """An asset of that kind, near its example, with limits and a service life now and then."""
    s = OPENINGS[kind].having({"today_kind": "same", "origin": "own", "name": "Drawn"})
    factors = {name: np.exp(rng.uniform(-1, 1)) for name in ("mean_life", "corrective_cost")}
    s = s.having({name: float(f"{getattr(s, name) * x:.4g}") for name, x in factors.items()})
    s = s.having({"wear_out": rng.choice([1, 1.6, 2.5, 4]), "quantity": rng.choice([1, 1, 6])})
    best = s.advice().interval
    best = best if 0 < best < np.inf else s.mean_life
    s = s.having({"today": float(f"{best * rng.choice([0.3, 0.95, 1.1, 2.5]):.3g}")})
    sometimes = {
        "today_plan": "none",
        "longest": float(f"{best * rng.uniform(0.5, 1.5):.3g}"),
        "min_reliability": 0.9,
        "service_life": round(s.mean_life / s.use * rng.uniform(1, 4), 1) + 0.5,
        "goal": str(rng.choice(s.goals)),
    }
    return s.having({name: value for name, value in sometimes.items() if rng.random() < 0.25})


@pytest.mark.parametrize("kind", KINDS)
def test_no_choice_breaks_a_limit_and_arrays_decide_as_single_assets_do(kind):
    rng = np.random.default_rng(list(KINDS).index(kind))
    for _ in range(8):
        s = drawn(rng, kind)
        comparison = Comparison(s)
        for option in comparison.options:
            if option.key in (*GOALS, "compromise") and not np.isnan(option.interval):
                assert not 0 < s.longest < min(option.interval, s.service_span) * (1 - 1e-9), s
                assert option.reliability >= s.min_reliability - 1e-9, s
        assert comparison.price_of_limit >= 0
        costs = s.corrective_cost * np.array([1, 3.0])
        together = pm.decide(s.having({"corrective_cost": costs}))
        for row, cost in enumerate(costs):
            alone = pm.decide(s.having({"corrective_cost": cost}))
            assert together.action[row] == alone.action, s
            assert together.cost[row] == pytest.approx(alone.cost, rel=1e-4), s


def figures_of(s):
    options = Comparison(s).options
    return np.array([(o.interval, o.cost, o.downtime_hours, o.saving) for o in options])


@pytest.mark.parametrize("kind", KINDS)
def test_every_input_that_is_shown_changes_some_result(kind):
    s = OPENINGS[kind]
    before = figures_of(s)
    names = (*s.life_inputs, *s.job_inputs, *s.goal_inputs, *s.today_inputs, *s.use_inputs)
    for name in (name for name in names if not isinstance(getattr(s, name), str)):
        after = figures_of(
            s.having({name: 2 if s.number(name).valid.whole else 0.8 * getattr(s, name) or 0.1})
        )
        alike = before.shape == after.shape
        assert not (alike and np.allclose(before, after, rtol=1e-9, atol=0, equal_nan=True)), name


def test_a_calendar_whose_visits_miss_does_not_win():
    costs = {e.strategy.key: e.option.cost for e in Strategies(pm.Scenario(success=0.7)).entries}
    assert costs["age"] < costs["block"]
    missing = pm.Scenario(kind="block", success=0.7)
    assert missing.yearly(missing.scored(4476)).cost == pytest.approx(13_600, rel=0.01)


def test_tests_held_even_by_a_limit_are_not_called_uneven():
    life = {"mean_life": 200_000, "wear_out": 1.3, "service_life": 20, "downtime_cost": 2}
    s = pm.Scenario(kind="hidden", check_cost=300, longest=4380, today=4380, **life)
    assert "No uneven schedule is cheaper" in Comparison(s).uneven.note
    assert pm.decide(replace(s, schedule="uneven")).action == "keep"
