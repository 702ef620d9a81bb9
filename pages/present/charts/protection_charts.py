"""The main chart of a protective device: the share of the time that it is dead."""

import math

import numpy as np

from pages.present import phrasing, protection_text
from pages.present.charts.chart import Chart, capped, round_up
from pages.present.charts.decision_charts import (
    baseline_best,
    baseline_units,
    changed,
    cost_axis,
    decision_span,
    interval_axis,
    shade_forbidden,
    short_name,
    whole_height,
    yearly_cost,
)
from pages.present.palette import BLUE, COLOURS, GREY, RED
from pmcore import Scenario
from pmcore.scenario.kinds import GOALS
from pmcore.studies.comparison import Comparison, Option

_TALLEST = 5
"""A choice that is dead for more than this many times the target is marked at the top edge."""


def leads_with_protection(comparison: Comparison) -> bool:
    """Whether the time dead matters more than the cost: there is a target, or one is asked for."""
    return bool(comparison.scenario.target_inputs) or comparison.decision.basis == "stake"


def _marked(comparison: Comparison) -> list[Option]:
    """The target, today, and each criterion that would choose another interval."""
    s = comparison.scenario
    if not s.target_inputs:
        return [comparison.today]
    if math.isnan(latest := s.latest_allowed):
        return [comparison.today]
    target = comparison.score("protection", s.goal_label("protection"), latest)
    # The reliability target answers another question, so it is marked only if it was chosen.
    graded = [key for key in s.goals if GOALS[key].graded and not s._costs_are_unknown]
    keys = dict.fromkeys([*graded, s.usable_goal])
    others = [
        option
        for option in map(comparison.by_goal, keys)
        if option.periodic and not math.isclose(option.interval, target.interval, rel_tol=1e-3)
    ]
    return [target, *others, comparison.today]


def _detail(s: Scenario, option: Option, dead: float) -> str:
    every = phrasing.interval(option.interval, s.symbol)
    if s._costs_are_unknown or not s.target_inputs:
        return f"{every} · dead {phrasing.risk(dead)}"
    return f"{every} · {phrasing.money(option.cost, s.currency)}"


def protection_chart(
    comparison: Comparison, baseline: Comparison | None = None, tried: Option | None = None
) -> Chart:
    s = comparison.scenario
    options = [o for o in (*_marked(comparison), tried) if o and o.interval > 0]
    if any(option.periodic for option in options):
        intervals = [*(option.interval for option in options), *baseline_best(baseline, s)]
        span = decision_span(s, *intervals, margin=2.5)
    else:
        span = decision_span(s, s.life.mean / 100, s.life.mean / 2)
    chart = Chart(interval_axis(s), "Share of the time dead (%)", span, log_x=True, height=400)
    x = chart.across(60)
    along = s.at(x)
    curve, allowed = 100 * along.unavailability, 100 * s.dead_share_allowed
    shares = [protection_text.dead_share(s, option) for option in options]
    least = max(allowed, curve.min())
    top = max([2 * least, *(130 * share for share in shares)])
    top = min(top, _TALLEST * least) if allowed else top
    x_then = x * baseline_units(baseline, s) if baseline else x
    before = 100 * baseline.scenario.at(x_then).unavailability if baseline else curve
    if then := changed(baseline, s):
        top = max(top, before.max(), 130 * then.scenario.dead_share_allowed)
    top = min(round_up(top), 100)
    chart.reach_up_to(top)
    dead = "too few units work" if s.has_spare_unit else "failed, under test or under repair"
    chart.line(f"Dead: {dead}", x, curve, RED)
    if baseline:
        chart.baseline(x, before, RED)
        if was := 100 * baseline.scenario.dead_share_allowed:
            chart.baseline(x[[0, -1]], [was, was], COLOURS["protection"])
    if s.target_inputs:
        name = f"Target: it works {protection_text.target(s)} of the time"
        chart.line(name, x[[0, -1]], [allowed, allowed], COLOURS["protection"], "dash")
        shade_forbidden(chart, s)
        if not s._costs_are_unknown:
            costs = s.yearly(s.scored(x)).cost
            dearest = max([2 * costs.min(), *(1.3 * option.cost for option in options)])
            if baseline and not baseline.scenario._costs_are_unknown:
                costs_then = yearly_cost(baseline.scenario, x_then)
                chart.baseline(x, costs_then, BLUE, yaxis="y2")
                dearest = max(dearest, whole_height(costs_then) if then else 0)
            chart.stack((cost_axis(s), round_up(dearest)), share=0.3)
            chart.line("", x, costs, BLUE, yaxis="y2")
    # "Never" stands at the right edge.
    places = [option.interval if option.periodic else x[-1] for option in options]
    heights = capped(100 * np.array(shares), top)
    colours = [COLOURS[option.key] for option in options]
    dots = {"color": colours, "size": 10}
    chart.points("", places, heights, GREY, cliponaxis=False, marker=dots, hoverinfo="skip")
    for option, place, height, share in zip(options, places, heights, shares, strict=True):
        name = "What if" if option is tried else short_name(s, option)
        chart.call_out(place, height, name, _detail(s, option, share), COLOURS[option.key])
    return chart
