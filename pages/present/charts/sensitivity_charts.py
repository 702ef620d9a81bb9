"""The optimum along one input, over two, and with all of them uncertain."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pages.present import phrasing
from pages.present.charts.chart import Chart, axis, frame, listed, log_ticks
from pages.present.charts.decision_charts import (
    baseline_units,
    counted_as,
    decision_span,
    interval_axis,
)
from pages.present.palette import COLOURS, GREY, RED, VIOLET
from pages.present.tables import input_label
from pmcore import Scenario
from pmcore.arrays import Floats, Values
from pmcore.studies import sensitivity
from pmcore.studies.comparison import Comparison
from pmcore.studies.sensitivity import Spread, Study
from pmcore.text import figure

_LIMITS: dict[str, tuple[Callable[[Floats], Values], str]] = {
    "Never": (np.isinf, GREY),
    "Continuously": (lambda values: values == 0, RED),
    "No interval will do": (np.isnan, VIOLET),
}


def _input_axis(s: Scenario, name: str, values: Floats) -> dict[str, Any]:
    log = values[0] > 0 and not s.number(name).step and not s.number(name).near_one
    return axis(input_label(s, name), (values[0], values[-1]), log)


def sweep_chart(s: Scenario, name: str, baseline: Comparison | None) -> Chart:
    values = sensitivity.sweep_values(s, name, count=41)
    results = sensitivity.sweep(s, name, values)
    every = np.concatenate([result.interval for result in results.values()])
    low, high = frame(every, s.policy.clock.mean, margin=1.1)
    x_axis = _input_axis(s, name, values)
    chart = Chart(
        input_label(s, name),
        f"Best interval ({s.symbol})",
        (values[0], values[-1]),
        log_x="type" in x_axis,
    )
    # "Never" and "continuously" do not fit a log axis, so they get rows above and below it.
    lane = (high / low) ** 0.035
    y_axis = axis(f"Best interval ({s.symbol})", (low, high), log=True)
    ticks = [
        (v, t)
        for v, t in zip(y_axis["tickvals"], y_axis["ticktext"], strict=True)
        if low <= v <= high
    ]
    lanes = [(low / lane**3.5, "continuously")] if (every == 0).any() else []
    if np.isinf(every).any():
        lanes.append((high * lane**3.5, "never"))
    ends = [low, high, *(at * lane**side for at, _ in lanes for side in (-2.5, 2.5))]
    y_axis |= dict(zip(("tickvals", "ticktext"), zip(*ticks, *lanes, strict=True), strict=False))
    chart.layout |= {
        "xaxis": x_axis,
        "yaxis": y_axis | {"range": listed(np.log10([min(ends), max(ends)]))},
    }
    chart.leave_room_for(y_axis["ticktext"])
    names = []
    for row, (goal, result) in enumerate(results.items()):
        found = result.interval
        chart.line(s.goal_label(goal), values, np.where(found > 0, found, np.nan), COLOURS[goal])
        for last in found[~np.isnan(found)][-1:]:
            height = np.log(np.clip(last, min(ends), max(ends)) / min(ends))
            names.append(
                (height / np.log(max(ends) / min(ends)), s.goal_label(goal), COLOURS[goal])
            )
        for limit, at in (
            (np.isinf(found), high * lane ** (2 + row)),
            (found == 0, low / lane ** (2 + row)),
        ):
            if limit.any():
                chart.points(
                    "", values[limit], np.full(limit.sum(), at), COLOURS[goal], 6, hoverinfo="x"
                )
    if baseline and (baseline.scenario.kind, baseline.scenario.unit, baseline.scenario.family) == (
        s.kind,
        s.unit,
        s.family,
    ):
        for goal, result in sensitivity.sweep(baseline.scenario, name, values).items():
            chart.baseline(
                values, np.where(result.interval > 0, result.interval, np.nan), COLOURS[goal]
            )
    chart.name_at_the_side(names)
    chart.mark(getattr(s, name), f"Now {figure(getattr(s, name))}")
    return chart


def grid_chart(s: Scenario, first: str, xs: Floats, second: str, ys: Floats) -> Chart:
    """Makes a chart for a grid of two inputs, with equal cells however the values are spaced."""
    chart = Chart(input_label(s, first), input_label(s, second), height=420)
    for key, values in (("xaxis", xs), ("yaxis", ys)):
        ticks = {
            "tickvals": list(range(0, len(values), 2)),
            "ticktext": [*map(figure, values[::2])],
        }
        plain = {"showgrid": False, "zeroline": False, "range": [-0.5, len(values) - 0.5]}
        chart.layout[key] |= ticks | plain
    chart.leave_room_for(map(figure, ys))
    return chart


def mark_on_grid(
    chart: Chart, name: str, at: tuple[float, float], xs: Floats, ys: Floats, colour: str
) -> None:
    x, y = (
        np.interp(value, values, np.arange(len(values)), np.nan, np.nan)
        for value, values in zip(at, (xs, ys), strict=True)
    )
    marker = {"color": colour, "size": 12, "line": {"color": "black", "width": 2}}
    chart.points(name, x, y, colour, marker=marker, hoverinfo="name")


def heat_map(s: Scenario, first: str, second: str, baseline: Comparison | None) -> Chart:
    xs, ys = (sensitivity.sweep_values(s, name, count=17) for name in (first, second))
    intervals = sensitivity.grid(s, first, xs, second, ys).interval
    chart = grid_chart(s, first, xs, second, ys)
    columns, rows = np.arange(len(xs)), np.arange(len(ys))
    hover = [
        [
            f"{figure(x)}, {figure(y)}: {phrasing.interval(v, s.symbol)}"
            for x, v in zip(xs, line, strict=True)
        ]
        for y, line in zip(ys, intervals, strict=True)
    ]
    cells = {"hovertext": hover, "hoverinfo": "text", "hoverongaps": False}
    ordinary = np.isfinite(intervals) & (intervals > 0)
    if ordinary.any():
        low, high = intervals[ordinary].min() / 1.01, intervals[ordinary].max() * 1.01
        ticks = log_ticks(low, high)
        bar = ticks | {
            "tickvals": listed(np.log10(ticks["tickvals"])),
            "title": {"text": interval_axis(s)},
        }
        chart.layout["margin"]["r"] = 75 + 7 * max(6, len(figure(high)))
        shades = listed(np.log10(np.where(ordinary, intervals, np.nan)))
        chart.add(
            "heatmap", "", columns, rows, z=shades, colorscale="Viridis", colorbar=bar, **cells
        )
    for name, (applies, colour) in _LIMITS.items():
        if (region := applies(intervals)).any():
            flat = {"colorscale": [[0, colour], [1, colour]], "showscale": False}
            chart.add(
                "heatmap", "", columns, rows, z=listed(np.where(region, 1, np.nan)), **flat, **cells
            )
            down, along = (np.sort(index)[len(index) // 2] for index in np.nonzero(region))
            chart.label(name, "white", x=int(along), y=int(down), yshift=20, bgcolor=colour)
    marked = [("Baseline", counted_as(baseline.scenario, s), GREY)] if baseline else []
    for name, each, colour in [*marked, ("Now", s, "white")]:
        mark_on_grid(chart, name, (getattr(each, first), getattr(each, second)), xs, ys, colour)
    return chart


def spread_chart(study: Study, spread: Spread, baseline: Comparison | None) -> Chart:
    s, found = study.scenario, spread.intervals
    ordinary = found[np.isfinite(found) & (found > 0)]
    span = decision_span(s, *ordinary, margin=1.1)
    edges = np.geomspace(*span, 50)
    shares = 100 * np.histogram(ordinary, edges)[0] / len(found)
    chart = Chart(
        f"Best interval ({s.symbol})", "Share of the cases (%)", span, log_x=True, height=300
    )
    colour = COLOURS[s.goal]
    chart.line("", np.repeat(edges, 2)[1:-1], np.repeat(shares, 2), colour, fill="tozeroy")
    chart.mark(study.base.interval, f"Chosen: {figure(study.base.interval)} {s.symbol}", colour)
    chart.mark(s.today_interval, f"Today: {figure(s.today_interval)} {s.symbol}")
    if baseline and baseline.recommended.periodic:
        was = baseline.recommended.interval / baseline_units(baseline, s)
        chart.mark(was, f"Baseline: {figure(was)} {s.symbol}", GREY, "dot")
    return chart
