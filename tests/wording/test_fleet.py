"""A fleet's findings, a budget's moves and a device's risk point the right way."""

import math

import numpy as np
import pytest
from scipy import optimize

import pmcore as pm
from pages.present import fleet_text, phrasing
from pages.views.fleet import funding, savings, shutdowns
from pmcore.fleet import editing
from pmcore.fleet.budget_cut import Budget
from pmcore.fleet.lines import Line
from pmcore.fleet.register import Asset, read_register, read_rows, register_of
from pmcore.fleet.samples import TEMPLATE
from pmcore.fleet.shutdowns import SharedShutdowns
from pmcore.fleet.totals import Fleet
from pmcore.sheets import Sheet, to_csv
from tests.wording.by_hand import (
    BEST,
    LEAST,
    assert_says,
    labelled,
    percent_dead,
    seal,
    valve,
    year_of,
)

SHARED = {"goal", "discount_percent"}


def fleet_of(*scenarios):
    assets = [
        Asset(row, s.quantity, s, frozenset(s.declared()) - SHARED)
        for row, s in enumerate(scenarios, 2)
    ]
    return Fleet(assets, pm.Scenario())


def budget_advice(fleet, amount):
    budget = Budget(fleet)
    cut = budget.within(amount)
    return cut, " ".join(funding._advice(budget, cut, amount))


@pytest.mark.parametrize(
    ("today", "finding", "words"),
    [(200, "Too often", "1 too often"), (900, "Too rarely", "1 maintained too rarely")],
)
def test_a_row_is_maintained_too_often_or_too_rarely(today, finding, words):
    fleet = fleet_of(seal(today=today), seal(today=500))
    assert fleet.findings == [finding, "About right"]
    wording = f"That saves $# a year. Of 2 asset types: {words}."
    assert_says(savings._effect(fleet), wording, year_of(today).cost - LEAST)
    assert fleet_text.broken_limits(fleet, fleet.best) == []
    assert fleet_text.price_of_limits(fleet) == ""


@pytest.mark.parametrize(
    "limit", [{"longest": 200}, {"min_reliability": math.exp(-(0.2**2.5))}], ids=str
)
def test_a_limit_binds_its_own_row_and_adds_to_the_cost(limit):
    fleet = fleet_of(seal(name="Free", today=500), seal(name="Bound", today=500, **limit))
    assert fleet.best.interval == pytest.approx([500, 200], rel=1e-3)
    assert_says(savings._effect(fleet), "That adds $#", year_of(200).cost - year_of(500).cost)
    which = "longest allowed interval" if "longest" in limit else "least reliability"
    assert_says(fleet_text.broken_limits(fleet, fleet.best), "breaks a limit for 'Bound'.")
    wording = f"Keeping 'Bound' to its {which} costs $# a year."
    assert_says(fleet_text.price_of_limits(fleet), wording, year_of(200).cost - LEAST)


@pytest.mark.parametrize(
    ("longest", "which"), [(100, "longest allowed interval"), (400, "least reliability")]
)
def test_only_the_limit_that_binds_is_named(longest, which):
    fleet = fleet_of(seal(longest=longest, min_reliability=math.exp(-(0.2**2.5))))
    assert f"to its {which} costs" in fleet_text.price_of_limits(fleet)


def test_the_saving_of_several_changes_is_the_whole_plans():
    saving = year_of(200).cost + year_of(900).cost - 2 * LEAST
    said = savings._effect(fleet_of(seal(today=200), seal(today=900), seal(today=500)))
    assert_says(said, "The whole plan of 2 changes saves $# a year.", saving)


@pytest.mark.parametrize("hours", [0, 3])
def test_downtime_is_shown_only_if_a_row_has_hours(hours):
    fleet = fleet_of(seal(), seal(corrective_hours=hours))
    totals = fleet_text.totals(fleet, fleet.best)
    assert ("Downtime" in labelled(fleet_text.figures(fleet, totals, totals, None))) == bool(hours)


def test_a_sum_beyond_counting_has_no_currency_sign():
    assert phrasing.money(1e30, "$") == "a sum beyond counting"
    assert phrasing.signed(phrasing.money(-1e30, "$")) == "minus a sum beyond counting"


def test_a_cut_stops_at_a_rows_limit():
    cut, said = budget_advice(fleet_of(seal(today=300, longest=700)), 0)
    assert cut.plan.interval == pytest.approx([700], rel=1e-3)
    wording = "Raise the budget to at least $# a year. That covers only the rows' own limits."
    assert_says(said, wording, year_of(700).planned_cost)
    assert_says(said, "then $# a year, against $# today", year_of(700).cost, year_of(300).cost)


def test_rounding_stops_at_a_rows_limit():
    fleet = fleet_of(seal(), seal(longest=400))
    assert fleet.snapped([10, 20]).interval == pytest.approx([480, 240])


@pytest.mark.parametrize(("today", "move"), [(200, "Stretch"), (900, "Shorten")])
def test_an_ample_budget_stretches_or_shortens(today, move):
    cut, said = budget_advice(fleet_of(seal(today=today)), 1e6)
    assert cut.moves == [move]
    assert_says(
        said,
        f"Spend $# a year: {move.lower()} 1 interval. Against today that saves $# a year in all",
        year_of(BEST).planned_cost,
        year_of(today).cost - LEAST,
    )
    assert said.endswith("More budget than that buys nothing.")


def test_a_tight_budget_adds_to_the_cost_and_more_would_save():
    interval = optimize.brentq(lambda age: year_of(age).planned_cost - 700, BEST, 2000)
    cut, said = budget_advice(fleet_of(seal(today=500)), 700)
    # A cut chooses among tabulated intervals, so it may leave some of the budget unspent.
    assert interval <= cut.plan.interval[0] < 1.1 * interval
    added = year_of(cut.plan.interval[0]).cost - year_of(500).cost
    assert_says(said, "stretch 1 interval. Against today that adds $# a year", added)
    worth = year_of(interval).cost - LEAST
    assert_says(said, "The next $1,000 of budget would save $# net.", worth, rel=0.03)


def test_a_budget_starts_a_job_or_stops_it():
    assert budget_advice(fleet_of(seal(today_plan="none")), 1e6)[0].moves == ["Start"]
    assert budget_advice(fleet_of(seal()), 0)[0].moves == ["Stop"]


def test_the_device_whose_risk_rises_most_is_named_with_before_and_after():
    fleet = fleet_of(
        *(valve(name=f"V{today}", today=today, stake="money") for today in (5000, 500, 200))
    )
    chances = fleet_text.dead_chances(fleet, fleet.best)
    assert list(chances) == [2, 1]
    assert_says(
        fleet_text.safety(fleet, chances),
        "'V200' would be tested less often: its chance of being dead when needed goes from # % to "
        "# %. The table has 1 more such row.",
        percent_dead(200),
        percent_dead(1000),
        rel=0.02,
    )
    assert fleet_text.row_note(chances, 0) == ""
    assert_says(fleet_text.row_note(chances, 1), "from # %", percent_dead(500))


@pytest.mark.parametrize(("must_work", "allowed"), [(0.99, 1), (0.995, 0.5)])
def test_a_device_tested_less_often_is_set_against_its_targets_figure(must_work, allowed):
    fleet = fleet_of(valve(name="V", today=20, stake="target", must_work=must_work))
    said = fleet_text.safety(fleet, fleet_text.dead_chances(fleet, fleet.best))
    assert_says(said, "'V' would be tested less often, and stays within its target")
    assert_says(said, "and the target allows # %.", allowed)
    assert percent_dead(fleet.best.interval[0]) <= allowed * 1.001


@pytest.mark.parametrize(("pinned", "sign"), [(250, "+"), (2000, "−")])
def test_totals_stand_against_today_or_the_baseline(pinned, sign):
    fleet, other = fleet_of(seal()), fleet_of(seal(corrective_cost=pinned))
    now, today = (fleet_text.totals(fleet, plan) for plan in (fleet.best, fleet.today))
    figures = labelled(fleet_text.figures(fleet, now, today, None))
    assert_says(figures, "Cost a year: $# today $#;", LEAST, year_of(900).cost)
    assert "unnoticed" not in figures
    figures = fleet_text.figures(fleet, now, today, fleet_text.totals(other, other.today))
    gap = abs(LEAST - year_of(900, corrective_cost=pinned).cost)
    assert_says(figures[0].detail, f"{sign}$# on baseline", gap)


@pytest.mark.parametrize(("shared", "effect"), [(700, "saves $300"), (1200, "adds $200")])
def test_sharing_stops_saves_or_adds(shared, effect):
    stops = SharedShutdowns(0.2, np.array([1, 1, 2, math.inf]), shared, separate_cost_rate=1000)
    assert shutdowns._advice(Line("Kiln", [0, 1, 2, 3], 50, stops), "$") == (
        "Stop 'Kiln' every 73 days.",
        "Do 2 jobs at every stop, and 1 at only some. "
        f"That {effect} a year over stopping for each job.",
    )


@pytest.mark.parametrize("floor", [0, 0.8])
def test_changing_every_row_alike_spends_the_same_share_on_each(floor):
    rows = [{"today": 300, "min_reliability": floor}, {"corrective_cost": 5000, "today": 200}]
    today = [year_of(row["today"]).planned_cost for row in rows]
    cut, said = budget_advice(fleet_of(*(seal(**row) for row in rows)), 0.6 * sum(today))
    spent = [year_of(interval).planned_cost for interval in cut.alike.interval]
    assert spent == pytest.approx([0.6 * each for each in today], rel=0.01)
    alike, chosen = (
        sum(year_of(age, **row).cost for age, row in zip(plan.interval, rows, strict=True))
        for plan in (cut.alike, cut.plan)
    )
    assert_says(said, "changing every row alike would cost $# more.", alike - chosen)


def test_time_dead_is_called_unpriced_only_if_it_is():
    for price in (0, 10):
        fleet = fleet_of(valve(downtime_cost=price))
        assert ("priced at nothing" in fleet_text.safety(fleet, {0: "risk rises"})[0]) == (
            not price
        )


def test_every_row_without_advice_is_named():
    stuck = [
        seal(name=name, wear_out=1, min_availability=0.99, corrective_hours=99) for name in "AB"
    ]
    assert fleet_text.no_answer(fleet_of(seal())) == []
    assert "Nor is there" not in fleet_text.no_answer(fleet_of(seal(), stuck[0]))[0]
    assert "Nor is there for 'B'" in fleet_text.no_answer(fleet_of(seal(), *stuck))[0]


def test_rows_are_said_to_go_by_cost_only_where_the_criterion_does_not_apply():
    assets = fleet_of(seal(), valve(name="Valve")).assets
    assert fleet_text.chosen_by_cost(Fleet(assets, pm.Scenario())) == []
    said = fleet_text.chosen_by_cost(Fleet(assets, pm.Scenario(goal="value")))
    assert said == ["With no discount rate, the rows go by their cost a year."]


def test_a_device_with_uneven_tests_keeps_them_as_a_row():
    s = valve(family="weibull", wear_out=3, schedule="uneven")
    register = register_of(editing.with_scenario(editing.tidied(read_rows(to_csv(TEMPLATE))), s))
    assert register.assets[-1].scenario.schedule == "uneven"


def test_several_rows_left_out_are_counted():
    for count in (1, 2):
        rows = [
            *TEMPLATE.rows,
            *([f"Bad {n}", "lots", *TEMPLATE.rows[0][2:]] for n in range(count)),
        ]
        (said,) = fleet_text.left_out(
            read_register(to_csv(Sheet("Register", TEMPLATE.header, rows)))
        )
        assert ("lists all" in said) == (count > 1)
