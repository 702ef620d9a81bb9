"""Rows whose lives come from records, in a fleet and in the user's list."""

from dataclasses import replace

import numpy as np
import pytest

import pmcore as pm
from pages.present import fleet_doubt, fleet_text
from pmcore._workspace import _list_files, _listed
from pmcore.fleet.budget_cut import Budget
from pmcore.fleet.lines import lines_of
from pmcore.fleet.register import read_rows

AGES = {"Few": [3700, 4300, 1700, 6500], "Many": 5000 * np.random.default_rng(1).weibull(3, 60)}
LINES = [f"{name},{age:.0f},failed" for name, ages in AGES.items() for age in ages]
RECORDS = pm.read_records("\n".join(["Group,Age (hours),Status", *LINES]).encode())
REGISTER = b"""Name,Mean life,Shape,PM cost,Breakdown cost,Interval,Line,Cost of a stop
Few,,,100,400,3500,A,10
Typed,4000,1,100,500,,A,10
Many,,,100,900,6000,A,10
"""
FEW, TYPED, MANY = range(3)


@pytest.fixture
def fleet():
    return pm.Fleet(pm.read_register(REGISTER, RECORDS))


def test_a_row_gets_the_decision_that_it_gets_when_opened(fleet):
    assert fleet.decision.action.tolist() == ["unsure", "keep", "change"]
    for row, name in ((FEW, "Few"), (MANY, "Many")):
        opened = fleet.scenario_of(row).with_records(RECORDS.of_group(name))
        own = pm.decide(opened)
        assert fleet._failures_seen[row] == len(AGES[name])
        assert fleet._decision_of(row).failures_to_settle == own.failures_to_settle
        for whole in (fleet.decision, pm.decide(fleet.register)):
            assert whole.action[row] == own.action
            assert whole.interval[row] == pytest.approx(own.interval, rel=1e-4)
            assert np.array(whole.saving_range)[:, row] == pytest.approx(own.saving_range, rel=1e-3)


def test_an_unsure_row_comes_last_and_saves_nothing(fleet):
    assert fleet.ranking == [MANY, TYPED, FEW]
    assert fleet.savings(fleet.best)[FEW] == 0
    assert fleet.findings[FEW] == "Cannot tell"
    assert "4 failures. The records lean towards" in fleet_doubt.row_note(fleet, FEW)
    assert "lean" not in fleet_doubt.row_note(fleet, MANY)
    assert not fleet_doubt.row_note(fleet, TYPED)
    low, high = fleet._saving_range.sum(axis=1)
    assert low < fleet.savings(fleet.best).sum() < high


def test_cuts_rounding_and_stops_do_not_move_an_unsure_row(fleet):
    cut = Budget(fleet).within(0)
    assert cut.moves == ["Keep", "Keep", "Stop"]
    assert fleet_text.what_suffers(fleet, cut.plan).startswith("'Many' breaks down more often")
    assert fleet_text.what_suffers(fleet, fleet.best).startswith("No asset")
    assert fleet.snapped([30, 90]).interval[FEW] == 3500
    (line,) = lines_of(fleet, fleet.register.lines, fleet.register.stop_costs)
    assert 0.8 <= line.stops.multiples[FEW] * line.stops.base * 8760 / 3500 <= 1.25


@pytest.mark.parametrize("write", [_list_files.register_csv, _list_files.register_xlsx])
def test_the_doubt_survives_a_download_unless_the_life_is_changed(write):
    entries = _list_files.read_entries(read_rows(REGISTER), RECORDS).entries
    table = read_rows(write(entries, "$"))
    back = _list_files.read_entries(table).entries
    assert [each.scenario.failures_seen for each in back] == [4, None, 60]
    column = _listed.HEADINGS["mean_life"]
    retyped = replace(
        table, columns={**table.columns, column: ["9000", *table.columns[column][1:]]}
    )
    read = _list_files.read_entries(retyped)
    assert [each.scenario.failures_seen for each in read.entries] == [None, None, 60]
    assert _list_files._RETYPED in read.register.notes
    assert not _list_files._updated(entries[FEW], read.entries[FEW], True).scenario.doubt


def test_only_typing_over_the_life_drops_the_doubt():
    entry = _list_files.read_entries(read_rows(REGISTER), RECORDS).entries[FEW]
    assert _listed.edited(entry, {"corrective_cost": "800"}).scenario.failures_seen == 4
    for typed in ({"mean_life": "5000"}, {"wear_out": "2"}, {"shape": "2", "scale": "900"}):
        assert _listed.edited(entry, typed).scenario.failures_seen is None
