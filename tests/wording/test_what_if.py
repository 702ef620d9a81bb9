"""The what-if is named new value first, and its baseline stays within the chart."""

from dataclasses import replace

import pytest

from pages.present.charts.choices import choices_chart
from pages.present.charts.decision_charts import cost_chart
from pages.present.what_if import fleet_changes, what_if
from pmcore import Scenario
from pmcore.scenario.examples import OPENINGS
from pmcore.studies.comparison import Comparison
from tests.pages.driver import Visitor
from tests.wording.by_hand import seal, valve
from tests.wording.test_fleet import fleet_of

DEAR = Scenario(currency="£", downtime_cost=1200)
CHEAP = replace(DEAR, downtime_cost=400)


def test_the_new_value_comes_first():
    assert what_if(DEAR, CHEAP) == "What if: Cost of downtime at £400/h, not £1,200/h."
    assert what_if(CHEAP, DEAR) == "What if: Cost of downtime at £1,200/h, not £400/h."
    assert what_if(DEAR, DEAR) == ""


def test_a_computed_value_is_rounded_as_in_its_box_unless_that_hides_the_change():
    assert what_if(Scenario(), Scenario(mean_life=5432.1)).endswith("5,432.1 h, not 7,100 h.")
    assert what_if(Scenario(), Scenario(mean_life=7100)).endswith("7,100 h, not 7,098.11 h.")


@pytest.mark.parametrize("kind", ["age", "condition"])
def test_todays_interval_is_marked_only_on_the_curve_of_its_own_kind(kind):
    comparison = Comparison(Scenario().viewed_as(kind))
    chart = cost_chart(comparison, comparison.score("tried", "Tried", 1000))
    marked = any(label["text"].startswith("Today") for label in chart.layout["annotations"])
    levels = [trace["y"][0] for trace in chart.data if trace["name"].startswith("Today")]
    assert marked == (kind == "age")
    assert levels == pytest.approx([] if marked else [Comparison(Scenario()).today.cost], rel=1e-4)


def test_changes_that_are_not_named_are_counted():
    other = replace(CHEAP, corrective_cost=77, preventive_cost=7)
    assert what_if(DEAR, other, most=1).endswith("; and 2 more changes.")


def test_a_fleet_names_its_edited_rows_and_counts_the_others():
    then = fleet_of(seal(name="A"), seal(name="B"), seal(name="C"))
    now = fleet_of(seal(name="A"), seal(name="B", corrective_cost=900))
    edit = "for 'B', Cost of a breakdown at ${}, not ${}"
    assert fleet_changes(then, now) == [edit.format(900, 500), "1 removed row"]
    assert fleet_changes(now, then) == [edit.format(500, 900), "1 added row"]
    assert fleet_changes(then, then) == []


@pytest.mark.parametrize(
    ("path", "view", "box", "value", "asked"),
    [
        ("sensitivity", "", "scenario-mean_life", 5000, "Mean life at 5,000 h, not 7,"),
        ("strategies", "", "scenario-check_cost", 300, "Cost of a check at $300, not $100"),
        ("outlook", "", "scenario-horizon", 9, "Years to budget at 9"),
        ("fleet", "", "scenario-target", 0.9, "Reliability target at 0.9, not 0.95"),
        ("fleet", "A budget cut", "budget-share", 50, "a budget of $"),
    ],
)
def test_each_page_names_the_what_if_for_its_pictures(path, view, box, value, asked):
    visitor = (Visitor(path).view(view) if view else Visitor(path)).click("Pin as baseline")
    assert "What if:" not in visitor.text
    bodies = " ".join(block.value for block in visitor.type(box, value).app.html)
    assert f'class="pm-what-if">What if: {asked}' in bodies


def assert_within_the_axes(chart, name):
    curves = [trace for trace in chart.data if trace["name"] == name]
    assert curves
    for curve in curves:
        axis = chart.layout[curve.get("yaxis", "y").replace("y", "yaxis")]
        assert max(curve["y"]) <= axis["range"][1]


@pytest.mark.parametrize("downtime_cost", [0, 400, 5000])
def test_the_whole_baseline_curve_is_within_the_axes(downtime_cost):
    now, then = Comparison(replace(DEAR, downtime_cost=downtime_cost)), Comparison(DEAR)
    for chart in (choices_chart(now, then), cost_chart(now, now.recommended, then)):
        assert chart.x_span[0] < then.recommended.interval < chart.x_span[1]
        assert_within_the_axes(chart, "Baseline")


@pytest.mark.parametrize("mean_life", [2000, 2e6])
def test_the_protection_chart_stretches_to_its_baseline(mean_life):
    device = valve(stake="target", must_work=0.99)
    now, then = Comparison(device), Comparison(replace(device, mean_life=mean_life))
    chart = choices_chart(now, then)
    assert chart.x_span[0] < then.recommended.interval < chart.x_span[1]
    assert_within_the_axes(chart, "Baseline")


@pytest.mark.parametrize("kind", OPENINGS)
def test_the_cost_curve_and_its_marks_are_within_the_axes(kind):
    comparison = Comparison(OPENINGS[kind])
    for factor in (0.3, 1.5):
        tried = comparison.score("tried", "Tried", factor * comparison.recommended.interval)
        chart = cost_chart(comparison, tried)
        assert_within_the_axes(chart, "Total")
        for option in (tried, comparison.today):
            assert chart.x_span[0] < option.interval < chart.x_span[1]
