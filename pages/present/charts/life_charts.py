"""Pictures of a life."""

from collections.abc import Callable

import numpy as np

from pages.present.charts.chart import Chart, across, round_up
from pages.present.palette import RED, SKY, VIOLET
from pmcore.arrays import Values
from pmcore.lifetimes import Lifetime
from pmcore.text import figure, whole


def life_as_said(life: Lifetime, unit: str) -> Chart:
    span = (0, round_up(float(life.quantile(0.98))))
    chart = Chart(f"Age ({unit})", "Have failed (%)", span, (0, 100), height=300)
    chart.line("", chart.across(), 100 * life.failed_by(chart.across()), VIOLET)
    for words, share in (("One in ten", 0.1), ("Half", 0.5), ("Nine in ten", 0.9)):
        age = float(life.quantile(share))
        chart.points("", age, 100 * share, VIOLET)
        chart.call_out(age, 100 * share, words, f"by {figure(age)} {unit}", VIOLET)
    return chart


def life_charts(
    lives: dict[str, Lifetime], unit: str, age: str = "Age", baseline: Lifetime | None = None
) -> list[Chart]:
    """Draws survival, density and hazard. Rates are per a round span, such as 1,000 h."""
    first = next(iter(lives.values()))
    framed = [first, baseline] if baseline else [first]
    end = round_up(float(max(max(life.quantile(0.97), life.mean) for life in framed)))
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
