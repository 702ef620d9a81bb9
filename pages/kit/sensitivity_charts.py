"""The sensitivity page's charts."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from pages.kit import phrasing
from pages.kit.chart import Chart, across, axis, frame, listed, log_ticks, plain, round_up
from pages.kit.decision_charts import REGRET_AXIS, REGRET_SPAN, decision_span, interval_axis
from pages.kit.palette import COLOURS, GREY, RED, SKY, VIOLET
from pages.kit.tables import input_label
from pmcore import Scenario, sensitivity
from pmcore.arrays import Floats, Values
from pmcore.comparison import Comparison
from pmcore.kinds import GOALS
from pmcore.sensitivity import Spread, Study
from pmcore.text import figure, whole

_LIMITS: dict[str, tuple[Callable[[Floats], Values], str]] = {
    "Never": (np.isinf, GREY),
    "Continuously": (lambda values: values == 0, RED),
    "No interval will do": (np.isnan, VIOLET),
}


def _tornado_panel(
    chart: Chart, panel: str, labels: list[str], values: Floats, base: float, words: Any
) -> None:
    """Bars of relative change. One that ends in another verdict runs to the edge and says so."""
    shares = 100 * sensitivity.change(values, base)
    ordinary = np.isfinite(shares) & (0 < base < math.inf) & (values > 0) | (shares == 0)
    edge = min(round_up(max(np.abs(shares[ordinary]).max(initial=0), 1.0) * 1.05), 200)
    beyond = ~ordinary | (np.abs(shares) > edge)
    lengths = np.where(beyond, np.where(values < base, -edge, edge), shares)
    chart.layout[f"xaxis{panel}"]["range"] = [-edge, edge]
    for end, (name, colour) in enumerate((("Input lower", SKY), ("Input higher", RED))):
        texts = [plain(words(value)) for value in values[:, end]]
        chart.bars(
            name,
            lengths[:, end],
            labels,
            colour,
            orientation="h",
            xaxis=f"x{panel}",
            hovertext=texts,
            hoverinfo="y+text+name",
            text=[text if far else "" for text, far in zip(texts, beyond[:, end], strict=True)],
            textposition="inside",
            # Where both ends move it the same way, the shorter bar must not be hidden.
            width=np.where(bool(end) & (lengths.prod(axis=1) > 0), 0.4, 0.8).tolist(),
        )


def tornado_chart(study: Study) -> Chart:
    s, swings = study.scenario, study.tornado
    labels = [f"{s.number(w.name).label} ±{figure(100 * study.swing(w.name))} %" for w in swings]
    chart = Chart("Interval (% change)", "", height=max(350, 90 + 24 * len(swings)))
    chart.layout |= {"barmode": "overlay", "xaxis2": axis("Yearly cost (% change)")}
    chart.layout["xaxis"]["domain"] = [0, 0.47]
    chart.layout["xaxis2"] |= {"domain": [0.53, 1], "anchor": "y"}
    for key in ("xaxis", "xaxis2"):
        chart.layout[key] |= {"zeroline": True, "showgrid": True}
    chart.layout["margin"]["l"] = 10 + 6 * max(map(len, labels))
    chart.layout["yaxis"] |= {"autorange": "reversed", "dtick": 1}
    intervals, costs = np.array([w.interval for w in swings]), np.array([w.cost for w in swings])
    _tornado_panel(
        chart,
        "",
        labels,
        intervals,
        study.base.interval,
        lambda v: "no interval" if math.isnan(v) else phrasing.interval(v, s.symbol),
    )
    _tornado_panel(
        chart, "2", labels, costs, study.base.cost, lambda v: phrasing.money(v, s.currency)
    )
    return chart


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
    # Limits get lanes of their own, above and below the intervals.
    lane = (high / low) ** 0.035
    y_axis = axis(f"Best interval ({s.symbol})", (low, high), log=True)
    ticks = [
        (v, t)
        for v, t in zip(y_axis["tickvals"], y_axis["ticktext"], strict=True)
        if low <= v <= high
    ]
    lanes = [(low / lane**3.5, "continuously")] * bool((every == 0).any())
    lanes += [(high * lane**3.5, "never")] * bool(np.isinf(every).any())
    ends = [low, high, *(at * lane**side for at, _ in lanes for side in (-2.5, 2.5))]
    y_axis |= dict(zip(("tickvals", "ticktext"), zip(*ticks, *lanes, strict=True), strict=False))
    chart.layout |= {
        "xaxis": x_axis,
        "yaxis": y_axis | {"range": listed(np.log10([min(ends), max(ends)]))},
    }
    chart.layout["yaxis"]["automargin"] = True
    for row, (goal, result) in enumerate(results.items()):
        found = result.interval
        chart.line(GOALS[goal].label, values, np.where(found > 0, found, np.nan), COLOURS[goal])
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
    chart.mark(getattr(s, name), f"Now {figure(getattr(s, name))}")
    return chart


def heat_map(s: Scenario, first: str, second: str) -> Chart:
    xs, ys = (sensitivity.sweep_values(s, name, count=17) for name in (first, second))
    intervals = sensitivity.grid(s, first, xs, second, ys).interval
    chart = Chart(input_label(s, first), input_label(s, second), height=420)
    # Cells sit at their ranks, so that they are even whatever the spacing of the values.
    columns, rows = np.arange(len(xs)), np.arange(len(ys))
    for key, values, ranks in (("xaxis", xs, columns), ("yaxis", ys, rows)):
        ticks = {"tickvals": ranks[::2].tolist(), "ticktext": [figure(v) for v in values[::2]]}
        chart.layout[key] |= ticks | {"automargin": True, "showgrid": False, "zeroline": False}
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
    now = np.interp(getattr(s, first), xs, columns), np.interp(getattr(s, second), ys, rows)
    marker = {"color": "white", "size": 12, "line": {"color": "black", "width": 2}}
    chart.points("Now", *now, "white", marker=marker, hoverinfo="name")
    return chart


def spread_chart(study: Study, spread: Spread) -> Chart:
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
    chart.mark(study.base.interval, f"Chosen: {whole(study.base.interval)} {s.symbol}", colour)
    chart.mark(s.today_interval, f"Today: {whole(s.today_interval)} {s.symbol}")
    return chart


def _drag_mark(s: Scenario, goal: str, interval: float, x: Floats) -> dict[str, Any]:
    where = min(max(interval, x[0] * 1.01), x[-1] / 1.01)
    side = "left" if where > x[-10] else "right" if where < x[10] else "center"
    words = f"{goal.capitalize()}: {phrasing.interval(interval, s.symbol)}"
    return {"x": listed([where] * 4), "text": ["", "", "", words], "textposition": f"middle {side}"}


def drag_chart(s: Scenario, name: str) -> Chart:
    """Every position is computed beforehand, so the browser follows the hand by itself."""
    values = sensitivity.sweep_values(s, name, count=31)
    optima = sensitivity.goal_optima(s, name, values)
    every = np.concatenate([best.interval.ravel() for best in optima.values()])
    span = decision_span(s, *every, margin=1.5)
    x = across(span, 90)
    curves = sensitivity.regret_curves(s, name, values, x, optima)

    bottom, top = REGRET_SPAN
    chart = Chart(interval_axis(s), REGRET_AXIS, span, (bottom, top + 24), log_x=True, height=480)
    chart.layout["yaxis"]["tickvals"] = list(range(0, int(top) + 1, 10))
    start = int(np.abs(values - getattr(s, name)).argmin())
    # For each trace, the part of it that moves, at every position.
    moving: list[list[dict[str, Any]]] = []
    for row, (goal, best) in enumerate(optima.items()):
        colour = COLOURS[goal]
        if goal in curves:
            regrets = np.where(100 * curves[goal] <= top, 100 * curves[goal], np.nan)
            moving.append([{"y": heights} for heights in listed(regrets)])
            chart.line(GOALS[goal].loss.capitalize(), x, regrets[start], colour)
        found = np.broadcast_to(best.interval, (len(values), 1)).ravel().tolist()
        moving.append([_drag_mark(s, goal, interval, x) for interval in found])
        # The labels have rows of their own above the curves.
        heights = [0, top, np.nan, top + 3 + 5.5 * row]
        style = {"mode": "lines+text", "textfont": {"color": colour}, "hoverinfo": "skip"}
        chart.line("", [], heights, colour, "dash", **style).update(moving[-1][start])
    chart.line("Today", [s.today_interval] * 2, [0, top], GREY, "dash", hoverinfo="x+name")
    chart.frames = [
        {"name": str(i), "data": list(parts)} for i, parts in enumerate(zip(*moving, strict=True))
    ]
    at_once = {
        "mode": "immediate",
        "frame": {"duration": 0, "redraw": False},
        "transition": {"duration": 0},
    }
    steps = [
        {
            "label": figure(value, 4 if s.number(name).near_one else 3),
            "method": "animate",
            "args": [[str(i)], at_once],
        }
        for i, value in enumerate(values)
    ]
    caption = {"prefix": plain(f"Drag: {input_label(s, name)} = "), "font": {"size": 14}}
    slider = {"active": start, "steps": steps, "currentvalue": caption, "pad": {"t": 45}}
    chart.layout["margin"]["b"] = 135
    chart.layout["sliders"] = [
        slider | {"transition": {"duration": 0}, "bgcolor": SKY, "tickcolor": GREY}
    ]
    return chart
