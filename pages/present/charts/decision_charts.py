"""Charts of a scenario against the interval."""

from itertools import cycle

import numpy as np

from pages.present import phrasing
from pages.present.charts.chart import Chart, Span, across, frame, round_up
from pages.present.palette import BLUE, COLOURS, GREY, PARTS, RED, SERIES, VIOLET
from pmcore import Scenario
from pmcore.arrays import Floats, Values
from pmcore.economics import Performance
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.studies.comparison import Comparison, Option

REGRET_AXIS = "Above the least possible (%)"
_TEETH_SHOWN = 6
_STEEPEST = 10
REGRET_SPAN = (-2.0, 60.0)


def short_name(s: Scenario, option: Option) -> str:
    if option.key == "today" and s.practised != s.kind and option.periodic:
        return f"Today, {KINDS[s.practised].strategy.lower()}"
    return "Today" if option.key == "today" else option.label


def interval_axis(s: Scenario) -> str:
    return f"Interval ({s.symbol})"


def cost_axis(s: Scenario) -> str:
    return f"Cost a year ({s.currency})"


def decision_span(s: Scenario, *intervals: float, margin: float = 2.0) -> Span:
    return within_service(
        s, frame([*intervals, s.reached(s.today_interval)], s.policy.clock.mean, margin)
    )


def within_service(s: Scenario, span: Span) -> Span:
    high = min(span[1], s.service_span)
    return min(span[0], high / 2), high


def without_ripples(s: Scenario, intervals: Floats) -> Floats:
    """Moves the intervals at which a cost curve is drawn, so that it does not look jagged.

    The cost jumps wherever one more job fits into the service life. Where those jumps are too close
    to see, each interval moves to the nearest one that divides the service life evenly.
    """
    if not np.all(s.served._counts_jobs):
        return intervals
    count = s.service_span / intervals
    return np.where(count > _TEETH_SHOWN, s.service_span / np.maximum(count.round(), 1), intervals)


def yearly_cost(s: Scenario, intervals: Values) -> Values:
    return s.yearly(s.scored(intervals)).cost


def baseline_units(baseline: Comparison, s: Scenario) -> float:
    """Returns the factor from this scenario's unit of age to the baseline's, by calendar time."""
    then = baseline.scenario
    return 1.0 if then.unit == s.unit else float(then.use / s.use)


def changed(baseline: Comparison | None, s: Scenario) -> Comparison | None:
    """The baseline if it differs from the scenario, so that pinning alone moves no axis."""
    return baseline if baseline and baseline.scenario != s else None


def baseline_best(baseline: Comparison | None, s: Scenario) -> list[float]:
    """The interval that a changed baseline chose, in the present unit, for the axis to cover."""
    then = changed(baseline, s)
    return [then.recommended.interval / baseline_units(then, s)] if then else []


def whole_height(costs: Values) -> float:
    """The height that shows a cost curve whole, short of flattening its lowest part."""
    finite = np.extract(np.isfinite(costs), costs)
    return float(min(finite.max(), _STEEPEST * finite.min())) if finite.size else 0.0


def baseline_regret(baseline: Comparison | None, s: Scenario, x: Floats) -> dict[str, Values]:
    return baseline.regret(x * baseline_units(baseline, s)) if baseline else {}


def counted_as(then: Scenario, s: Scenario) -> Scenario:
    """The baseline's scenario, with its ages in the present unit."""
    return then if then.unit == s.unit else then.in_unit(s.unit, s.use)


def shade_forbidden(chart: Chart, s: Scenario) -> None:
    if (latest := s.latest_allowed) < s.service_span:
        chart.band((latest, np.inf), RED, "Longer than allowed")


def _mark(chart: Chart, option: Option, s: Scenario) -> None:
    if option.periodic:
        label = f"{short_name(s, option)}: {phrasing.interval(option.interval, s.symbol)}"
        chart.mark(option.interval, label, COLOURS[option.key])


def marked_options(comparison: Comparison) -> list[Option]:
    choices = map(comparison.by_goal, comparison.scenario.goals)
    return [*map(comparison._as_offered, choices), comparison.today]


def regret_chart(comparison: Comparison, baseline: Comparison | None = None) -> Chart:
    s, options = comparison.scenario, marked_options(comparison)
    span = decision_span(s, *(option.interval for option in options), margin=1.8)
    chart = Chart(interval_axis(s), REGRET_AXIS, span, REGRET_SPAN, log_x=True)
    x = without_ripples(s, chart.across())
    chart.band(comparison.recommended.band, COLOURS[comparison.recommended.key])
    for key, regret in comparison.regret(x).items():
        chart.line(GOALS[key].loss.capitalize(), x, 100 * regret, COLOURS[key])
    for key, regret in baseline_regret(baseline, s, x).items():
        chart.baseline(x, 100 * regret, COLOURS[key])
    for option in options:
        _mark(chart, option, s)
    return chart


def trade_off_chart(comparison: Comparison, baseline: Comparison | None = None) -> Chart:
    s = comparison.scenario
    options = [
        o for o in (*marked_options(comparison), comparison.compromise) if np.isfinite(o.cost)
    ]
    span = decision_span(s, *(option.interval for option in options), margin=1.3)
    x = without_ripples(s, across(span))
    along = s.yearly(s.scored(x))
    shown = np.append(along.downtime_hours, [option.downtime_hours for option in options])
    then = baseline and baseline.scenario.yearly(
        baseline.scenario.scored(x * baseline_units(baseline, s))
    )
    if then:
        shown = np.append(shown, np.extract(np.isfinite(then.downtime_hours), then.downtime_hours))
    room = max(np.ptp(shown) / 20, 1e-6)
    hidden = KINDS[s.kind].hides_failures
    title = f"{'Time out of action' if hidden else 'Downtime'} a year (h)"
    chart = Chart(title, cost_axis(s), (shown.min() - room, shown.max() + room), height=400)
    hover = [f"Every {phrasing.interval(value, s.symbol)}" for value in x]
    chart.line("Every interval", along.downtime_hours, along.cost, GREY, hovertext=hover)
    if then:
        chart.baseline(then.downtime_hours, then.cost, GREY)
    for option in options:
        at, colour = option.downtime_hours, COLOURS[option.key]
        chart.points(option.label, at, option.cost, colour, 12, showlegend=False)
        chart.mark(at, short_name(s, option), colour, "dot")
    return chart


def cost_parts(s: Scenario, result: Performance) -> dict[str, Values]:
    """Splits the yearly cost into the parts named in `palette.PARTS`."""
    checks = s.a_year(result.rate_of(result.cycle.checks)) * s.check_cost
    hidden = s.hidden_hours(result) * s.downtime_cost
    return {
        "Checks": checks,
        "Planned work": np.maximum(s.a_year(result.planned_cost_rate) - checks, 0),
        "Breakdowns": s.a_year(result.breakdown_cost_rate),
        "Downtime": np.maximum(s.a_year(result.downtime_cost_rate) - hidden, 0),
        "Failed unnoticed": hidden,
    }


def cost_top(costs: Values) -> float:
    """Chooses the top of the cost axis, ignoring the very high costs of very short intervals."""
    return round_up(1.8 * float(np.min(costs)))


def cost_chart(
    comparison: Comparison, tried: Option | None, baseline: Comparison | None = None
) -> Chart:
    s, best = comparison.scenario, comparison.recommended
    # The axis covers today's interval, unless its cost is so high that the curve would look flat.
    shown = [best, tried] if tried else [best]
    shown += [comparison.today] if comparison.today.cost < _STEEPEST * best.cost else []
    # The curve climbs steeply far from its best, so the other marks get only a narrow margin.
    around = [best.interval] if best.periodic else [o.interval for o in shown]
    wide = frame([*around, *baseline_best(baseline, s)], s.policy.clock.mean, margin=2.5)
    low, high = frame((o.interval for o in shown), s.policy.clock.mean, margin=1.25)
    span = within_service(s, (min(low, wide[0]), max(high, wide[1])))
    chart = Chart(interval_axis(s), cost_axis(s), span, log_x=True)
    x = without_ripples(s, chart.across())
    along = s.scored(x)
    total = s.yearly(along).cost
    heights = [whole_height(total), *(1.15 * o.cost for o in shown if o.periodic)]
    before = yearly_cost(baseline.scenario, x * baseline_units(baseline, s)) if baseline else total
    chart.reach_up_to(max(cost_top(total), *map(round_up, [*heights, whole_height(before)])))
    chart.band(best.band, COLOURS[best.key])
    shade_forbidden(chart, s)
    for name, part in cost_parts(s, along).items():
        if np.any(part > 1e-9 * total):
            chart.area(name, x, part + 0 * x, PARTS[name])
    chart.line("Total", x, total, BLUE)
    if baseline:
        chart.baseline(x, before, BLUE)
    _mark(chart, best, s)
    today = comparison.today
    if s.practised == s.kind:
        _mark(chart, today, s)
    elif today.periodic:
        # Another kind of maintenance is no point of this curve, so only its cost is drawn.
        chart.line(short_name(s, today), x[[0, -1]], [today.cost] * 2, GREY, "dash")
    if tried:
        label = f"What if: {phrasing.interval(tried.interval, s.symbol)}"
        chart.mark(tried.interval, label, VIOLET, "dot")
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
    for (kind, best), colour in zip(bests.items(), cycle(SERIES), strict=False):
        chart.line(KINDS[kind].name, x, costs[kind], colour)
        chart.points("", best.interval, best.cost, colour)
        if baseline:
            then = baseline.scenario.viewed_as(kind)
            before = yearly_cost(then, x * baseline_units(baseline, s))
            chart.baseline(x, before, colour)
            if then != rivals[kind].scenario:
                top = max(top, cost_top(before))
    chart.reach_up_to(top)
    return chart
