"""Schedules of checks whose gaps change with age."""

from collections.abc import Mapping, Sequence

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


def ages_chart(ages: Floats, labels: Sequence[str], unit: str) -> Chart:
    """Draws the age at each check as a bar, whose top part is the time since the check before."""
    numbers = np.arange(1, len(ages) + 1)
    span, top = (0.4, len(ages) + 0.6), round_up(1.08 * ages[-1])
    chart = Chart("The check that finds it failed", f"Age at the check ({unit})", span, (0, top))
    chart.layout["barmode"] = "overlay"
    chart.layout["xaxis"] |= {"tickvals": numbers.tolist(), "ticktext": [*map(str, numbers)]}
    # Each bar has its figure, and a gridline would run through some of them.
    chart.layout["yaxis"]["showgrid"] = False
    figures = {"text": list(labels), "textposition": "outside", "textfont": {"color": BLUE}}
    chart.bars("It failed somewhere in here", numbers, ages, BLUE, width=0.6, **figures)
    chart.bars("Known to have worked", numbers, np.append(0, ages[:-1]), GREY, width=0.6)
    return chart
