"""The what-if is named new value first, and its baseline stays within the chart."""

from dataclasses import replace

import pytest

from pages.present.charts.choices import choices_chart
from pages.present.charts.decision_charts import cost_chart
from pages.present.what_if import what_if
from pmcore import Scenario
from pmcore.studies.comparison import Comparison

DEAR = Scenario(currency="£", downtime_cost=1200)
CHEAP = replace(DEAR, downtime_cost=400)


def test_the_new_value_comes_first():
    assert what_if(DEAR, CHEAP) == "What if: Cost of downtime at £400/h, not £1,200/h."
    assert what_if(CHEAP, DEAR) == "What if: Cost of downtime at £1,200/h, not £400/h."
    assert what_if(DEAR, DEAR) == ""


def test_changes_that_are_not_named_are_counted():
    other = replace(CHEAP, corrective_cost=77, preventive_cost=7)
    assert what_if(DEAR, other, most=1).endswith("; and 2 more changes.")


@pytest.mark.parametrize("downtime_cost", [0, 400, 5000])
def test_the_whole_baseline_curve_is_within_the_axes(downtime_cost):
    now, then = Comparison(replace(DEAR, downtime_cost=downtime_cost)), Comparison(DEAR)
    for chart in (choices_chart(now, then), cost_chart(now, now.recommended, then)):
        assert chart.x_span[0] < then.recommended.interval < chart.x_span[1]
        curves = [trace for trace in chart.data if trace["name"] == "Baseline"]
        assert curves
        for curve in curves:
            axis = chart.layout[curve.get("yaxis", "y").replace("y", "yaxis")]
            assert max(curve["y"]) <= axis["range"][1]
