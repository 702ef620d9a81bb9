"""Schedules of checks whose gaps change with age."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pages.present.charts.chart import Chart, round_up
from pages.present.palette import BLUE, GREEN, GREY
from pmcore.arrays import Floats
from pmcore.text import figure

_MOST_POINTS = 300


def gaps_chart(schedules: Mapping[str, Floats], unit: str, even: float = np.nan) -> Chart:
    """Draws each check as a dot, whose height is the wait since the check before."""
    gaps = {name: np.diff(ages, prepend=0) for name, ages in schedules.items()}
    end = round_up(float(next(iter(schedules.values()))[-1]))
    top = round_up(1.05 * np.nanmax([*(each.max() for each in gaps.values()), even]))
    chart = Chart(
        f"Age at the check ({unit})", f"Wait before it ({unit})", (0, end), (0, top), height=320
    )
    for (name, ages), colour in zip(schedules.items(), (BLUE, GREEN), strict=False):
        some = slice(None, None, len(ages) // _MOST_POINTS + 1)
        chart.line(name, ages[some], gaps[name][some], colour, mode="lines+markers")
    if 0 < even < np.inf:
        chart.line(
            f"Even checks, every {figure(even)} {unit}", [0, end], [even, even], GREY, "dash"
        )
    return chart


def waits_chart(years: Floats, early: Any) -> Chart:
    """A bar for the wait before each check. `early` marks those within the mean life."""
    numbers, months = np.arange(1, len(years) + 1), 12 * years
    span, top = (0.4, len(years) + 0.6), round_up(1.1 * months.max())
    chart = Chart("Check number", "Wait before it (months)", span, (0, top))
    chart.layout["barmode"] = "overlay"
    chart.layout["xaxis"] |= {"tickvals": numbers.tolist(), "ticktext": [*map(str, numbers)]}
    for name, rows, colour in (("Within the mean life", early, BLUE), ("Beyond it", ~early, GREY)):
        labels = {"text": [figure(each, 2) for each in months[rows]], "textposition": "outside"}
        chart.bars(
            name,
            numbers[rows],
            months[rows],
            colour,
            width=0.7,
            textfont={"color": colour},
            **labels,
        )
    return chart
