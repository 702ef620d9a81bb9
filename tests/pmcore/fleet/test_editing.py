from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import pmcore as pm
from pmcore.fleet import editing, samples
from pmcore.fleet.budget_cut import Budget
from pmcore.fleet.lines import lines_of, stop_dates
from pmcore.fleet.register import read_register, read_rows, register_of
from pmcore.fleet.totals import Fleet
from pmcore.scenario.examples import OPENINGS
from pmcore.sheets import to_csv, to_xlsx

EXAMPLE = to_csv(samples.EXAMPLE)
GERMAN = "Name;Kind;Mean life (years);Strength of wear-out;Planned cost (k€);Breakdown cost\n"
GERMAN += "Riemen;age;1,5;2,5;0,4;3.500,50\nLager;age;18 months;3;1,2;900\n"


def scenarios(register):
    assert not register.rejects
    return [asset.scenario for asset in register.assets]


@pytest.mark.parametrize("write", [to_csv, lambda sheet: to_xlsx([sheet])])
@pytest.mark.parametrize("data", [EXAMPLE, GERMAN.encode()])
def test_a_register_downloads_in_a_form_that_uploads(data, write):
    sheet = editing.as_sheet(editing.tidied(read_rows(data)))
    assert scenarios(read_register(write(sheet))) == scenarios(read_register(data))


def test_a_bad_cell_is_named_and_the_other_edits_stay():
    changed = {0: {"Mean life": "soon"}, 1: {"Quantity": "1,200"}}
    register = register_of(
        editing.with_edits(editing.tidied(read_rows(EXAMPLE)), changed, deleted=[2])
    )
    assert "Row 2, column 'Mean life': 'soon'" in register.rejects[0].reason
    assert [(asset.row, asset.quantity) for asset in register.assets[:2]] == [(3, 1200), (5, 20)]


@pytest.mark.parametrize("data", [EXAMPLE, GERMAN.encode()])
@pytest.mark.parametrize("kind", OPENINGS)
def test_a_scenario_added_as_a_row_keeps_its_answer(kind, data):
    s = OPENINGS[kind]
    row = scenarios(register_of(editing.with_scenario(editing.tidied(read_rows(data)), s)))[-1]
    assert row.advice().interval / row.use == pytest.approx(s.advice().interval / s.use, rel=1e-6)
    assert row.cost_today == pytest.approx(s.cost_today)


@pytest.mark.parametrize("freed", [False, True])
@pytest.mark.parametrize("share", [0.45, 0.8, 1.0])
def test_a_cut_keeps_to_the_budget_and_the_limits_and_beats_cutting_alike(share, freed):
    fleet = Fleet(read_register(EXAMPLE).assets, pm.Scenario())
    budget = Budget(fleet, freed)
    cut = budget.within(share * budget.today)
    spent = 0
    for asset, interval in zip(fleet.assets, cut.plan.interval, strict=True):
        s = replace(asset.scenario, quantity=asset.quantity)
        spent += s.a_year(s.scored(interval).planned_cost_rate)
        assert interval <= (s.longest or np.inf) * 1.000001
        assert freed or s.kind != "hidden" or interval == pytest.approx(s.today)
    assert spent <= share * budget.today * 1.002
    assert cut.plan.cost.sum() < cut.alike.cost.sum()


def test_each_stop_names_the_jobs_that_fall_on_it():
    register = read_register(EXAMPLE)
    fleet = Fleet(register.assets, pm.Scenario())
    line = lines_of(fleet, register.lines, register.stop_costs)[0]
    stops = stop_dates(fleet, line, date(2027, 1, 1), 3)
    for row, multiple in zip(line.rows, line.stops.multiples, strict=True):
        name = fleet.assets[row].scenario.name
        numbers = [stop.number for stop in stops if name in stop.title]
        assert numbers == list(range(int(multiple), len(stops) + 1, int(multiple)))


def test_a_planners_words_are_read():
    data = b"Name,PM type,Shape,Scale,PM cost,Breakdown cost,PM interval\n"
    data += b"A,age,2,900,1,5,Monthly\nB,Run to failure,2,900,1,5,\nC,age,2,900,1,5,annual\n"
    assert [s.today_interval / s.use for s in scenarios(read_register(data))] == pytest.approx(
        [1 / 12, np.inf, 1]
    )
