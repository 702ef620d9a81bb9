"""Protective devices in a register keep to their targets, and are not tested less unasked."""

from dataclasses import replace

import numpy as np
import pytest

import pmcore as pm
from pmcore.fleet import editing
from pmcore.fleet._answers import answered
from pmcore.fleet._questions import proved, questions, speaks_for_itself
from pmcore.fleet.budget_cut import Budget
from pmcore.fleet.lines import lines_of
from pmcore.fleet.register import read_rows, register_of
from pmcore.fleet.samples import EXAMPLE, TEMPLATE
from pmcore.sheets import to_csv, to_xlsx
from tests.pmcore.test_protection import PUMP, interval_for

BASE = {"kind": "hidden", "unit": "days", "family": "exponential", "mean_life": 1095}
CHEAP_TO_LOSE = {"check_cost": 300, "corrective_cost": 500, "downtime_cost": 0.05, "today": 30}


def csv_of(*rows):
    rows = [{"name": f"P{n}"} | BASE | row for n, row in enumerate(rows)]
    header = list(dict.fromkeys(name for row in rows for name in row))
    lines = [header, *([str(row.get(name, "")) for name in header] for row in rows)]
    return "\n".join(map(",".join, lines)).encode()


def intervals(*rows):
    return pm.Fleet(csv_of(*rows)).decision.interval


@pytest.mark.parametrize(
    "row",
    [
        *({"must_work": cell} for cell in ("98%", "98 %", 0.98, 98)),
        {"Share of the time it must work (%)": 98},
        {"demand_years": 20, "tolerated_years": 1000},
        {"demand_years": "6 months", "tolerated_years": 25},
        {"stake": "standby", "tolerated_years": 150},
    ],
)
def test_a_filled_target_needs_no_stake_and_no_price(row):
    assert intervals(row) == pytest.approx([interval_for(0.02)], rel=1e-4)
    assert speaks_for_itself(read_rows(csv_of(row)))


def test_a_pair_has_a_tenth_in_common_until_that_is_given():
    pair = {"must_work": 98, "Units installed": 2}
    found = intervals(pair, pair | {"common_cause": 10}, pair | {"common_cause": 0.5})
    assert found[:2] == pytest.approx([225, 225], abs=0.5)
    assert found[2] < 100
    assert "common cause 0.1" in " ".join(pm.read_register(csv_of(pair)).notes)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"must_work": "100%"}, "target of 100 %"),
        ({"must_work": 100}, "target of 100 %"),
        ({"must_work": 1}, "target of 100 %"),
        ({"must_work": 0}, "target of 0 %"),
        ({"must_work": "150%"}, "target of 150 %"),
        ({"must_work (%)": 0.98}, "dead most of the time"),
        ({"must_work": 98, "installed": 2, "needed": 3}, "installed"),
        ({"must_work": 98, "stake": "money"}, "Keep one"),
        ({"must_work": 98, "tolerated_years": 100}, "Keep one"),
        ({"stake": "target"}, "needs 'Share of the time it must work'"),
        ({"demand_years": 10}, "needs 'The disaster may come once in'"),
    ],
)
def test_a_row_that_makes_no_sense_is_named(row, words):
    with pytest.raises(pm.InputError, match=rf"Row 2 \(P0\): .*{words}"):
        pm.Fleet(csv_of(row))


@pytest.mark.parametrize("column", ["Installed", "Installed (year)"])
def test_a_lone_installed_column_is_not_taken_for_a_set(column):
    register = pm.read_register(csv_of({"must_work": 98, column: 4}))
    assert (register.assets[0].scenario.installed, register.unused_inputs) == (1, (column,))
    table = read_rows(csv_of({"must_work": 98, "Installed": 4}))
    answers = proved(table)
    answers.point("Installed", "installed")
    assert register_of(answered(table, answers)).assets[0].scenario.installed == 4


@pytest.mark.parametrize("goal", ["cost", "availability"])
def test_each_row_gets_the_answer_that_it_gets_alone(goal):
    stakes = [{}, {"stake": "money"}, {"must_work": 98}]
    prices = [{"downtime_cost": 0}, {}, {"downtime_cost": 400}]
    sets = [{"installed": n, "needed": k} for n, k in ((1, 1), (2, 1), (2, 2), (3, 2))]
    timed = CHEAP_TO_LOSE | {"check_hours": 1, "corrective_hours": 24}
    rows = [timed | a | b | c for a in stakes for b in prices for c in sets]
    fleet = pm.Fleet(csv_of(*rows), pm.Scenario(goal=goal))
    alone = [pm.decide(fleet.scenario_of(row)) for row in range(len(rows))]
    assert fleet.decision.basis.tolist() == [each.basis for each in alone]
    assert fleet.decision.interval == pytest.approx([each.interval for each in alone], rel=2e-3)
    assert fleet.decision.cost == pytest.approx([each.cost for each in alone], rel=1e-4)


def test_no_cut_shutdown_or_rounding_passes_a_target_or_an_unsaid_stake():
    line = {"line": "A", "stop_cost": 50_000}
    priced = CHEAP_TO_LOSE | line
    rows = [
        priced | {"must_work": 98, "today": 365},
        line | {"must_work": 98, "today": 365},
        priced,
        priced | {"downtime_cost": 13, "today": 85},
        priced | {"stake": "money"},
    ]
    fleet = pm.Fleet(csv_of(*rows))
    assert fleet.decision.basis[2:].tolist() == ["stake", "best", "best"]
    most = np.array([interval_for(0.02), interval_for(0.02), 30, 85]) * (1 + 1e-5)
    cut = Budget(fleet, freed=True).within(0)
    for plan in (cut.plan, cut.alike, fleet.snapped([91.25])):
        assert np.all(plan.interval[:4] <= most)
    assert cut.plan.interval[:4] == pytest.approx(most, rel=1e-3)
    assert cut.plan.interval[4] > 365
    (stops,) = (each.stops for each in lines_of(fleet, fleet.register.lines, {"A": 50_000}))
    assert np.all(365 * stops.base * stops.multiples[:4] <= most)


def test_an_unpriced_device_joins_only_the_stops_that_its_target_needs():
    belt = {"kind": "block", "family": "weibull", "mean_life": 20, "wear_out": 4}
    belt |= {"preventive_cost": 10, "corrective_cost": 900, "line": "A", "stop_cost": 20}
    fleet = pm.Fleet(csv_of(belt, {"must_work": 98, "line": "A"}))
    (stops,) = (each.stops for each in lines_of(fleet, fleet.register.lines, {"A": 20}))
    assert stops.multiples[1] == interval_for(0.02) // (365 * stops.base) > 1
    assert fleet.to_frame().set_index("Name")["Cost a year at best"].isna().to_dict() == {
        "P0": False,
        "P1": True,
    }


def test_an_answer_goes_into_the_register_and_its_download():
    table = read_rows(csv_of(CHEAP_TO_LOSE, CHEAP_TO_LOSE, CHEAP_TO_LOSE))
    table = editing._with_stake(editing._with_stake(table, [2], 0.99125), [3], None)
    for write in (to_csv, lambda sheet: to_xlsx([sheet])):
        rows = [each.scenario for each in pm.read_register(write(editing.as_sheet(table))).assets]
        assert [s.stake for s in rows] == ["target", "money", "unsaid"]
        assert rows[0].must_work == pytest.approx(0.99125)


def test_a_scenario_joins_the_template_with_its_target_and_its_set():
    pair = replace(PUMP, installed=2)
    table = editing.with_scenario(editing.tidied(read_rows(to_csv(TEMPLATE))), pair)
    interval = pm.decide(register_of(table)).interval[-1]
    assert interval == pytest.approx(pm.decide(pair).interval, rel=1e-4)


def test_matching_asks_for_prices_only_without_a_target():
    table = read_rows(csv_of({}))
    answers = proved(table)
    asked = questions(table, answers)
    assert "check_cost" in asked.needed
    assert "must_work" in asked.optional
    answers.for_all["must_work"] = "98"
    assert questions(table, answers).settled_by(answers)


def test_the_example_says_what_is_at_stake_in_every_row():
    fleet = pm.Fleet(to_csv(EXAMPLE))
    assert fleet.best.answered.all()
    assert [a.scenario.name for a in fleet.assets if a.scenario.target_inputs] == ["Relief valve"]
