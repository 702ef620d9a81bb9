"""Schedules of checks whose gaps change with age."""

from collections.abc import Mapping, Sequence

import numpy as np

from pages.present.charts.chart import Chart, listed, round_up
from pages.present.palette import BLUE, GREEN, GREY, translucent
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


def timetable_chart(months: Floats, labels: Sequence[str]) -> Chart:
    """Draws each check as a dot on a row of its own, at the end of the wait that leads to it."""
    rows, starts = np.arange(len(months)), np.append(0, months[:-1])
    chart = Chart("Months from the start", "", (0, round_up(1.25 * months[-1])), keeps_x=False)
    chart.name_rows([f"Check {row + 1}" for row in rows])
    chart.bars(
        "When a unit that this check finds dead may have failed",
        months - starts,
        rows,
        translucent(BLUE, 0.25),
        base=listed(starts),
        orientation="h",
        width=0.35,
        # The spaces keep each label clear of its dot.
        text=[f"\N{EN SPACE}\N{EN SPACE}{label}" for label in labels],
        textposition="outside",
        constraintext="none",
        hoverinfo="skip",
    )
    chart.points("The check", months, rows, BLUE, 14, hoverinfo="x")
    return chart
