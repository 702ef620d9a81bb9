"""Strategies side by side, and which of them wins where."""

from itertools import cycle

import numpy as np

from pages.present import phrasing
from pages.present.charts.chart import Chart, listed, round_up
from pages.present.charts.decision_charts import cost_axis, cost_parts
from pages.present.charts.sensitivity_charts import grid_chart, mark_on_grid
from pages.present.palette import AMBER, BLUE, GREEN, GREY, PARTS, PINK, RED, SKY, VIOLET
from pmcore.scenario.kinds import KINDS
from pmcore.studies import sensitivity
from pmcore.studies.strategies import Strategies, Strategy
from pmcore.text import figure

_LONGEST = 4
"""A bar is cut off at this many times the winner's."""


def _colours(strategies: list[Strategy]) -> dict[str, str]:
    """A colour for each strategy's key: amber for no planned work, green for the first that relies
    on a warning, and the other colours in the order of `KINDS`.
    """
    colours = {each.key: AMBER for each in strategies if each.schedule == "none"}
    planned = [each for each in strategies if each.key not in colours]
    planned.sort(key=lambda each: list(KINDS).index(each.kind))
    spare = cycle((BLUE, VIOLET, PINK, SKY, RED, GREY))
    for each in planned:
        is_green = KINDS[each.kind].relies_on_warning and GREEN not in colours.values()
        colours[each.key] = GREEN if is_green else next(spare)
    return colours


def _protection_bars(found: Strategies) -> Chart:
    """The share of the time for which each strategy leaves it dead, against the target."""
    shown = [entry for entry in found.entries if not np.isnan(entry.option.availability)]
    shown.sort(key=lambda entry: entry.loss)
    options = [*(entry.option for entry in shown), found.today]
    shares = np.array([100 * (1 - option.availability) for option in options])
    allowed = 100 * found.scenario.dead_share_allowed
    span = (0, round_up(min(_LONGEST * allowed, 100)))
    chart = Chart("Share of the time dead (%)", "", span, height=300)
    chart.description = "Share of the time dead under each strategy"
    chart.name_rows([*(entry.strategy.label for entry in shown), "Today's practice"])
    edge = (chart.x_span or span)[1]
    chart.bars("", shares, range(len(shares)), SKY, orientation="h", hoverinfo="x")
    for row, share in enumerate(shares.tolist()):
        at = min(share, edge)
        words = f"{figure(share)} %{', off the scale →' if share > edge else ''}"
        chart.label(words, "black", x=at, y=row, xanchor="right", xshift=-4)
    chart.mark(allowed, f"Target: at most {figure(allowed)} %")
    return chart


def strategy_bars(found: Strategies) -> Chart:
    s = found.scenario
    if s._costs_are_unknown:
        return _protection_bars(found)
    shown = [entry for entry in found.entries if not np.isnan(entry.option.cost)]
    shown.sort(key=lambda entry: (entry is not found.winner, entry.loss))
    options = [*(entry.option for entry in shown), found.today]
    costs = np.array([option.cost for option in options])
    end = round_up(
        1.15 * min(costs[np.isfinite(costs)].max(initial=0), _LONGEST * costs[0] or np.inf)
    )
    chart = Chart(
        cost_axis(s), "", (0, end), height=max(130 + 42 * len(options), 300), keeps_x=False
    )
    chart.description = "Cost a year of each strategy"
    names = (e.strategy.label + (" (misses a limit)" if e.loss == np.inf else "") for e in shown)
    chart.name_rows([*names, "Today's practice"])
    chart.layout["barmode"] = "stack"
    parts = [cost_parts(s, option.result) for option in options if option.result]
    for name, colour in PARTS.items():
        if np.any(lengths := np.array([each[name] for each in parts])):
            chart.bars(
                name, lengths, range(len(parts)), colour, orientation="h", hoverinfo="x+name"
            )
    for row, cost in enumerate(costs.tolist()):
        inside = cost > 0.88 * end
        chart.label(
            phrasing.money(cost, s.currency) + (" →" if cost > end else ""),
            "white" if inside else GREY if row else BLUE,
            x=min(cost, end),
            y=row,
            xanchor="right" if inside else "left",
            xshift=-4 if inside else 4,
        )
    return chart


def winner_map(found: Strategies, first: str, second: str) -> Chart:
    s = found.scenario.viewed_as(found.mapped[-1].kind)
    xs, ys = (sensitivity.sweep_values(s, name, count=13) for name in (first, second))
    winners = found.winners(first, xs, second, ys)
    chart = grid_chart(s, first, xs, second, ys)
    chart.description = f"The winning strategy, by {chart.description}"
    colours = _colours(found.all)
    for place, strategy in enumerate(found.mapped):
        if (region := winners == place).any():
            colour = colours[strategy.key]
            chart.legend[strategy.label] = "block", colour
            chart.add(
                "heatmap",
                strategy.label,
                range(len(xs)),
                range(len(ys)),
                z=listed(np.where(region, 1, np.nan)),
                colorscale=[[0, colour], [1, colour]],
                showscale=False,
                showlegend=False,
                hoverinfo="name",
                hoverongaps=False,
            )
    mark_on_grid(chart, "Your asset", (getattr(s, first), getattr(s, second)), xs, ys, "white")
    return chart
