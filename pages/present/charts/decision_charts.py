"""Charts of a scenario against the interval."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pages.present import phrasing
from pages.present.charts.chart import Chart, Span, across, frame, round_up
from pages.present.palette import BLUE, COLOURS, GREY, RED, SERIES, SKY, VIOLET
from pmcore import Scenario
from pmcore.arrays import Floats, Values
from pmcore.lifetimes import Lifetime
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.studies.comparison import Comparison, Option
from pmcore.text import whole

REGRET_AXIS = "Worse than its own best (%)"
REGRET_SPAN = (-2.0, 60.0)
_SHORT = {"floors": "Floors", "today": "Today"} | {
    k: k.capitalize() for k in (*GOALS, "compromise")
}


def interval_axis(s: Scenario) -> str:
    return f"Interval ({s.symbol})"


def cost_axis(s: Scenario) -> str:
    return f"Cost a year ({s.currency})"


def decision_span(s: Scenario, *intervals: float, margin: float = 2.0) -> Span:
    return frame([*intervals, s.today_interval], s.policy.clock.mean, margin)


def yearly_cost(s: Scenario, intervals: Values) -> Values:
    return s.yearly(s.at(intervals)).cost


def baseline_units(baseline: Comparison, s: Scenario) -> float:
    """How many of the baseline's units make a present one: by calendar time, if they differ."""
    then = baseline.scenario
    return 1.0 if then.unit == s.unit else float(then.use / s.use)


def baseline_regret(baseline: Comparison | None, s: Scenario, x: Floats) -> dict[str, Values]:
    return baseline.regret(x * baseline_units(baseline, s)) if baseline else {}


def counted_as(then: Scenario, s: Scenario) -> Scenario:
    """The baseline's scenario, with its ages in the present unit."""
    return then if then.unit == s.unit else then.in_unit(s.unit, s.use)


def _mark(chart: Chart, option: Option, unit: str) -> None:
    if option.periodic:
        chart.mark(
            option.interval,
            f"{_SHORT[option.key]}: {phrasing.interval(option.interval, unit, exactly=True)}",
            COLOURS[option.key],
        )


def _marked(comparison: Comparison) -> list[Option]:
    floors = [comparison.within_floors] if comparison.within_floors else []
    return [*map(comparison.by_goal, GOALS), *floors, comparison.today]


def regret_chart(comparison: Comparison, baseline: Comparison | None = None) -> Chart:
    s, options = comparison.scenario, _marked(comparison)
    span = decision_span(s, *(option.interval for option in options), margin=1.8)
    chart = Chart(interval_axis(s), REGRET_AXIS, span, REGRET_SPAN, log_x=True)
    x = across(span)
    chart.band(comparison.recommended.band, COLOURS[comparison.recommended.key])
    for key, regret in comparison.regret(x).items():
        chart.line(GOALS[key].loss.capitalize(), x, 100 * regret, COLOURS[key])
    for key, regret in baseline_regret(baseline, s, x).items():
        chart.baseline(x, 100 * regret, COLOURS[key])
    for option in options:
        _mark(chart, option, s.symbol)
    return chart


def trade_off_chart(comparison: Comparison, baseline: Comparison | None = None) -> Chart:
    s = comparison.scenario
    options = [o for o in (*_marked(comparison), comparison.compromise) if np.isfinite(o.cost)]
    x = across(decision_span(s, *(option.interval for option in options), margin=1.3))
    along = s.at(x)
    shown = 100 * np.append(along.availability, [option.availability for option in options])
    room = max(np.ptp(shown) / 20, 1e-6)
    chart = Chart(
        "Availability (%)", cost_axis(s), (shown.min() - room, shown.max() + room), height=400
    )
    chart.layout["xaxis"]["hoverformat"] = ".6~r"
    hover = [f"Every {whole(value)} {s.symbol}" for value in x]
    chart.line(
        "Every interval", 100 * along.availability, s.yearly(along).cost, GREY, hovertext=hover
    )
    if baseline:
        then = baseline.scenario.at(x * baseline_units(baseline, s))
        chart.baseline(100 * then.availability, baseline.scenario.yearly(then).cost, GREY)
    for option in options:
        at, colour = 100 * option.availability, COLOURS[option.key]
        chart.points(option.label, at, option.cost, colour, 12, showlegend=False)
        chart.mark(at, _SHORT[option.key], colour, "dot")
    return chart


def cost_top(costs: Values) -> float:
    """An axis end that shows the decision and not the blow-up near zero."""
    return round_up(1.8 * float(np.min(costs)))


def cost_chart(comparison: Comparison, tried: Option, baseline: Comparison | None = None) -> Chart:
    s, best = comparison.scenario, comparison.recommended
    # Today's interval joins the frame unless it is so dear that it would flatten the decision.
    shown = [best, tried, *([comparison.today] if comparison.today.cost < 3 * best.cost else [])]
    span = frame([option.interval for option in shown], s.policy.clock.mean, margin=3)
    x = across(span)
    along = s.at(x)
    marked = [o.cost * 1.15 for o in shown if o.periodic]
    top = max([cost_top(s.yearly(along).cost), *map(round_up, marked)])
    chart = Chart(interval_axis(s), cost_axis(s), span, (0, top), log_x=True)
    chart.band(best.band, COLOURS[best.key])
    chart.area("Planned work", x, along.planned_cost_rate * s.use, SKY)
    chart.area("Breakdowns", x, along.breakdown_cost_rate * s.use, RED)
    chart.area("Downtime", x, along.downtime_cost_rate * s.use, GREY)
    chart.line("Total", x, s.yearly(along).cost, BLUE)
    if baseline:
        chart.baseline(x, yearly_cost(baseline.scenario, x * baseline_units(baseline, s)), BLUE)
    _mark(chart, best, s.symbol)
    _mark(chart, comparison.today, s.symbol)
    chart.mark(tried.interval, f"Tried: {whole(tried.interval)} {s.symbol}", VIOLET, "dot")
    chart.points("", tried.interval, tried.cost, VIOLET)
    return chart


def rivals_chart(rivals: dict[str, Comparison], baseline: Comparison | None = None) -> Chart:
    s = next(iter(rivals.values())).scenario
    bests = {kind: rival.by_goal("cost") for kind, rival in rivals.items()}
    span = decision_span(s, *(best.interval for best in bests.values()), margin=3)
    x = across(span)
    costs = {kind: yearly_cost(rival.scenario, x) for kind, rival in rivals.items()}
    top = cost_top([np.min(cost) * 1.2 for cost in costs.values()])
    chart = Chart(interval_axis(s), cost_axis(s), span, (0, top), log_x=True, height=320)
    for (kind, best), colour in zip(bests.items(), SERIES, strict=False):
        chart.line(KINDS[kind].name, x, costs[kind], colour)
        chart.points("", best.interval, best.cost, colour)
        if baseline:
            then = replace(baseline.scenario, kind=kind)
            chart.baseline(x, yearly_cost(then, x * baseline_units(baseline, s)), colour)
    return chart


def life_charts(
    lives: dict[str, Lifetime], unit: str, age: str = "Age", baseline: Lifetime | None = None
) -> list[Chart]:
    """Survival, density and hazard; rates are per a round number of units, to read well."""
    first = next(iter(lives.values()))
    end = round_up(float(max(first.quantile(0.97), first.mean)))
    per = 10.0 ** np.floor(np.log10(end / 3))
    each = f"per {whole(per)} {unit}"
    x = across((0, end))
    curves: dict[str, Callable[[Lifetime], Values]] = {
        "Still working (%)": lambda life: 100 * life.survival(x),
        f"Share failing (% {each})": lambda life: 100 * per * life.density(x),
        f"Failure rate ({each})": lambda life: per * life.hazard(x),
    }
    charts = []
    for title, curve in curves.items():
        chart = Chart(f"{age} ({unit})", title, (0, end), height=290)
        chart.layout["yaxis"]["rangemode"] = "tozero"
        for (name, life), colour in zip(lives.items(), (VIOLET, RED, SKY), strict=False):
            chart.line(name, x, curve(life), colour)
        if baseline:
            chart.baseline(x, curve(baseline), VIOLET)
        charts.append(chart)
    return charts
