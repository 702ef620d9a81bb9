"""The chart that moves under the hand."""

from typing import Any

import numpy as np

from pages.present import phrasing
from pages.present.charts.chart import Chart, across, listed, plain
from pages.present.charts.decision_charts import (
    REGRET_AXIS,
    REGRET_SPAN,
    baseline_regret,
    decision_span,
    interval_axis,
)
from pages.present.palette import COLOURS, GREY, SKY
from pages.present.tables import input_label
from pmcore import Scenario
from pmcore.arrays import Floats
from pmcore.scenario.kinds import GOALS
from pmcore.studies import sensitivity
from pmcore.studies.comparison import Comparison
from pmcore.text import figure


def _drag_mark(s: Scenario, goal: str, interval: float, x: Floats) -> dict[str, Any]:
    where = min(max(interval, x[0] * 1.01), x[-1] / 1.01)
    side = "left" if where > x[-10] else "right" if where < x[10] else "center"
    words = f"{goal.capitalize()}: {phrasing.interval(interval, s.symbol)}"
    return {"x": listed([where] * 4), "text": ["", "", "", words], "textposition": f"middle {side}"}


def drag_chart(s: Scenario, name: str, baseline: Comparison | None) -> Chart:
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
    for goal, regret in baseline_regret(baseline, s, x).items():
        chart.baseline(x, np.where(100 * regret <= top, 100 * regret, np.nan), COLOURS[goal])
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
