"""The home chart: what each interval costs, and where each criterion would put it."""

import math
from typing import Any

import numpy as np

from pages.present import phrasing
from pages.present.charts.chart import Chart, capped, round_up
from pages.present.charts.decision_charts import (
    baseline_best,
    baseline_units,
    changed,
    cost_axis,
    decision_span,
    interval_axis,
    marked_options,
    shade_forbidden,
    short_name,
    whole_height,
    without_ripples,
)
from pages.present.charts.protection_charts import leads_with_protection, protection_chart
from pages.present.palette import BLUE, COLOURS, GREY, RED
from pmcore import Scenario
from pmcore.arrays import Floats, Values
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison, Option

_HEADROOM = 1.3
_TALLEST = 4
"""A choice that is dearer than this many times the cheapest is marked at the top edge."""


def _curves(s: Scenario, intervals: Floats) -> list[Values]:
    along = s.scored(intervals)
    year, hidden = s.yearly(along), s.hidden_hours(along)
    last = hidden if KINDS[s.kind].hides_failures else year.breakdowns
    return [year.cost, np.maximum(year.downtime_hours - hidden, 0), last]


def _heights(s: Scenario, option: Option) -> tuple[float, float, float]:
    last = option.hidden_hours if KINDS[s.kind].hides_failures else option.breakdowns
    return option.cost, option.stopped_hours, last


def _price(s: Scenario, option: Option, cheapest: Option) -> str:
    if option is cheapest or math.isnan(cheapest.cost):
        return phrasing.money(option.cost, s.currency)
    return phrasing.signed(phrasing.money(round(option.cost - cheapest.cost, 2), s.currency))


def choices_chart(comparison: Comparison, baseline: Comparison | None = None) -> Chart:
    if leads_with_protection(comparison):
        return protection_chart(comparison, baseline)
    s, cheapest = comparison.scenario, comparison.by_goal("cost")
    options = [each for each in marked_options(comparison) if math.isfinite(each.cost)]
    heights = np.array([_heights(s, each) for each in options or [comparison.nothing]])
    tops = _HEADROOM * heights.max(axis=0)
    tops[0] = min(tops[0], _TALLEST * heights[:, 0].min() or tops[0])
    hidden = KINDS[s.kind].hides_failures
    last = "Failed unnoticed a year (h)" if hidden else "Breakdowns a year"
    titles, lines = (cost_axis(s), "Downtime a year (h)", last), (BLUE, GREY, RED)
    # Jobs that take no time leave no downtime to draw.
    panels = dict(zip([0, 1, 2] if tops[1] else [0, 2], ("y", "y2", "y3"), strict=False))
    intervals = [*(option.interval for option in options), *baseline_best(baseline, s)]
    span = decision_span(s, *intervals, margin=1.5)
    chart = Chart(interval_axis(s), titles[0], span, log_x=True, height=425)
    x = without_ripples(s, chart.across())
    before = baseline and _curves(baseline.scenario, x * baseline_units(baseline, s))
    if before and changed(baseline, s):
        lower = (np.max(each, initial=0, where=np.isfinite(each)) for each in before[1:])
        tops = np.maximum(tops, [whole_height(before[0]), *lower])
    top = [round_up(each) for each in tops]
    chart.reach_up_to(top[0])
    chart.stack(*((titles[n], top[n]) for n in panels if n))
    chart.description = "What each interval costs a year"
    chart.band(comparison.recommended.band, COLOURS[comparison.recommended.key])
    shade_forbidden(chart, s)
    curves = _curves(s, x)
    # "Never" stands at the right edge, and "continuously" at the left.
    places = [o.interval if o.periodic else x[-1 if o.interval else 0] for o in options]
    colours = [COLOURS[option.key] for option in options]
    dots: dict[str, Any] = {"marker": {"color": colours, "size": 10}, "hoverinfo": "y"}
    for n, panel in panels.items():
        chart.line("", x, curves[n], lines[n], yaxis=panel)
        if before:
            chart.baseline(x, before[n], lines[n], yaxis=panel)
        marked = capped(heights[: len(places), n], top[n])
        chart.points("", places, marked, GREY, yaxis=panel, cliponaxis=False, **dots)
    for option, place, colour in zip(options, places, colours, strict=True):
        detail = f"{phrasing.interval(option.interval, s.symbol)} · {_price(s, option, cheapest)}"
        chart.call_out(place, capped(option.cost, top[0]), short_name(s, option), detail, colour)
    return chart
