"""The CSV under a table holds pmcore's unrounded numbers, and leaves users' text as text."""

import csv
import io
import math
import re
from base64 import b64decode

import pytest

from pages.kit import page
from pages.kit.navigation import TITLES
from pages.present import phrasing, tables
from pages.present.cells import Cell
from pages.present.markup import Row
from pages.present.sheets import table_sheet
from pmcore import Scenario, read_register
from pmcore.fleet.samples import EXAMPLE
from pmcore.fleet.totals import Fleet
from pmcore.sheets import to_csv
from pmcore.studies.comparison import Comparison
from pmcore.studies.outlook import AssetOutlook
from pmcore.studies.strategies import Strategies
from tests.pages.driver import Visitor


def read(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def downloaded(visitor):
    """The rows of the first table's CSV, by the text in their first cell."""
    html = " ".join(block.value for block in visitor.app.html)
    rows = read(b64decode(re.search(r'data-csv="([^"]*)"', html)[1]))
    return {next(iter(row.values())): row for row in rows}


def exactly(value):
    return pytest.approx(float(value), rel=1e-10)


def test_the_criteria_are_unrounded_and_never_is_empty():
    comparison, rows = Comparison(Scenario()), downloaded(Visitor())
    best = comparison.by_goal("cost")
    row = rows[best.label]
    assert float(row["Interval (h)"]) == exactly(best.interval)
    assert float(row["Calendar time (days)"]) == exactly(best.interval / 24)
    assert float(row["Band, low (h)"]) == exactly(best.band[0])
    assert float(row["Band, high (h)"]) == exactly(best.band[1])
    assert float(row["Cost a year ($)"]) == exactly(best.cost)
    assert float(row["Downtime a year (h)"]) == exactly(best.stopped_hours)
    assert float(row["Reliability (%)"]) == exactly(100 * best.reliability)
    idle = rows[comparison.nothing.label]
    assert idle["Interval (h)"] == ""
    assert float(idle["Saving a year ($)"]) == exactly(comparison.nothing.saving)


def test_the_strategies_are_unrounded():
    rows = downloaded(Visitor("strategies"))
    for strategy, option, _ in Strategies(Scenario()).entries:
        assert float(rows[strategy.label]["Cost a year ($)"]) == exactly(option.cost)
        assert float(rows[strategy.label]["Availability (%)"]) == exactly(100 * option.availability)


def test_the_budget_is_unrounded():
    visitor = Visitor("outlook")
    ahead, rows = AssetOutlook(Comparison(Scenario(age=4000))), downloaded(visitor).values()
    for title, values in ahead.budget_columns().items():
        assert [float(row[f"{title} ($)"]) for row in rows] == list(map(exactly, values))
    highs = [float(row["90 % range, high ($)"]) for row in rows]
    assert highs == list(map(exactly, ahead.plan.cost_range[1]))


def test_a_fleet_keeps_each_rows_unit_and_its_names():
    names = ["007", "=1+1", *(row[0] for row in EXAMPLE.rows[2:])]
    renamed = [[name, *row[1:]] for name, row in zip(names, EXAMPLE.rows, strict=True)]
    register = to_csv(EXAMPLE._replace(rows=renamed))
    fleet = Fleet(read_register(register).assets, Scenario())
    rows = downloaded(Visitor("fleet").upload("register-file", register))
    assert len({row["Plan, unit"] for row in rows.values()}) > 1
    for place, name in enumerate(["007", "'=1+1", *names[2:]]):
        row, interval = rows[name], fleet.decision.interval[place]
        assert row["Plan, unit"] == fleet.assets[place].scenario.symbol
        assert float(row["Plan"] or math.inf) == exactly(interval)
        assert float(row["Saving a year ($)"]) == exactly(fleet.savings(fleet.best)[place])


def test_scenarios_side_by_side_have_the_unit_in_each_rows_name():
    visitor = Visitor().click("Pin as baseline").type("scenario-corrective_cost", 12345.678)
    rows = downloaded(visitor.tab("Scenarios"))
    costs = [Comparison(s).advised.cost for s in (Scenario(), Scenario(corrective_cost=12345.678))]
    assert list(map(float, list(rows["Cost a year ($)"].values())[1:])) == list(map(exactly, costs))


def test_a_choice_without_an_answer_has_empty_cells_and_its_reason():
    comparison = Comparison(Scenario(min_availability=0.999999))
    assert math.isnan(comparison.recommended.interval)
    (row,) = read(to_csv(table_sheet(*tables.option_table(comparison, [comparison.recommended]))))
    name, *figures, note = row.values()
    assert (name, note) == (comparison.recommended.label, comparison.recommended.note)
    assert not any(figures)


def test_text_that_looks_like_a_figure_stays_text_and_a_tiny_cost_stays_a_number():
    rows = [["a", "1,200 h", phrasing.cost(0.004, "R1")], ["b", "5 h", phrasing.money(-7.25, "R1")]]
    sheet = table_sheet(["Asset", "Tag", "Cost"], rows)
    assert sheet.header == ("Asset", "Tag", "Cost (R1)")
    assert sheet.rows == [("a", "1,200 h", 0.004), ("b", "5 h", -7.25)]


@pytest.mark.parametrize("path", TITLES)
def test_no_table_shows_a_figure_without_its_number(path, monkeypatch):
    bare = []

    def spy(header, rows, *options):
        for row in rows:
            for cell in (row.cells if isinstance(row, Row) else row)[1:]:
                is_figure = re.fullmatch(r"[+−]?\$?\d[\d,.]*( \S+)?", cell) and not cell.isdigit()
                if is_figure and not isinstance(cell, Cell):
                    bare.append((header, cell))
        return table_sheet(header, rows, *options)

    monkeypatch.setattr(page, "table_sheet", spy)
    for visitor in Visitor(path).each_view():
        for label in visitor.tabs:
            visitor.tab(label)
    assert not bare
