"""Bars for each input: what being wrong about it costs, and how far it moves the answer."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from pages.present import phrasing, sensitivity_text
from pages.present.charts.chart import Chart, axis, plain, round_up
from pages.present.palette import GREY, RED, SKY
from pmcore.arrays import Floats
from pmcore.scenario.kinds import GOALS
from pmcore.studies import sensitivity
from pmcore.studies.sensitivity import Study, Swing
from pmcore.text import figure, percent

_TICK = {"color": GREY, "symbol": "line-ns-open", "size": 18, "line": {"width": 2}}


def _ends(study: Study, measure: str) -> dict[str, Floats]:
    """For each input, the interval or the cost when it is lower and when it is higher."""
    return {swing.name: getattr(swing, measure) for swing in study.tornado}


def _panel(chart: Chart, panel: str, study: Study, measure: str, words: Any) -> None:
    """Draws bars of relative change. A bar that changes the verdict runs to the edge."""
    values, base = np.array([*_ends(study, measure).values()]), getattr(study.base, measure)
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
            np.arange(len(values)),
            colour,
            orientation="h",
            xaxis=f"x{panel}",
            hovertext=texts,
            hoverinfo="text+name",
            text=[text if far else "" for text, far in zip(texts, beyond[:, end], strict=True)],
            textposition="inside",
            # Where both ends move it the same way, the shorter bar must not be hidden.
            width=np.where(bool(end) & (lengths.prod(axis=1) > 0), 0.4, 0.8).tolist(),
        )


def _baseline_ticks(
    chart: Chart, panel: str, labels: dict[str, str], then: Study, measure: str
) -> None:
    ends = {name: pair for name, pair in _ends(then, measure).items() if name in labels}
    shares = 100 * sensitivity.change(np.ravel([*ends.values()]), getattr(then.base, measure))
    rows = [list(labels).index(name) for name in ends for _ in range(2)]
    chart.points("Baseline", shares, rows, GREY, marker=_TICK, xaxis=f"x{panel}", hoverinfo="name")
    chart.legend["Baseline"] = "tick", GREY


def _label(study: Study, name: str) -> str:
    """An input with its swing. For a chance near one, it is the rest that moves."""
    number, swing = study.scenario.number(name), f"±{figure(100 * study.swing(name))} %"
    if number.near_one:
        return f"{number.label} ({'share dead' if name == 'must_work' else 'risk'} {swing})"
    return f"{number.label} {swing}"


def tornado_chart(study: Study, baseline: Study | None = None) -> Chart:
    s, swings = study.scenario, study.tornado
    labels = {w.name: _label(study, w.name) for w in swings}
    title = f"Best {'even ' if study.decision.uneven else ''}interval moves (%)"
    chart = Chart(title, "", height=max(350, 90 + 24 * len(swings)), keeps_x=False)
    chart.layout |= {"barmode": "overlay", "xaxis2": axis("Cost a year moves (%)")}
    chart.layout["xaxis"]["domain"] = [0, 0.47]
    chart.layout["xaxis2"] |= {"domain": [0.53, 1], "anchor": "y"}
    for key in ("xaxis", "xaxis2"):
        chart.layout[key] |= {"zeroline": True, "showgrid": True, "ticklabelstandoff": 4}
    chart.name_rows(list(labels.values()))
    chart.description = "How far each input moves the interval and the cost"
    panels: dict[str, tuple[str, Callable[[float], str]]] = {
        "": (
            "interval",
            lambda v: "no interval" if math.isnan(v) else phrasing.interval(v, s.symbol),
        ),
        "2": ("cost", lambda v: phrasing.money(v, s.currency)),
    }
    if s._costs_are_unknown:
        del panels["2"], chart.layout["xaxis2"]
        chart.layout["xaxis"]["domain"] = [0, 1]
        chart.description = "How far each input moves the interval"
    for panel, (measure, words) in panels.items():
        _panel(chart, panel, study, measure, words)
        if baseline:
            _baseline_ticks(chart, panel, labels, baseline, measure)
    return chart


def _harm(study: Study, swing: Swing, share: float) -> str:
    """The label of a bar whose loss is `share` per cent."""
    if math.isinf(share):
        return f"misses the target or limits if it is {sensitivity_text.worst_value(study, swing)}"
    return f"{percent(share / 100, 2)} at worst" if share >= 0.1 else "under 0.1 %"


def being_wrong_chart(study: Study, baseline: Study | None = None) -> Chart:
    """Draws what keeping the answer loses if each input is at the worse end of its swing.

    A bar that misses a target runs to the edge.
    """
    swings, loss = sensitivity_text.riskiest_first(study), GOALS[study.scenario.goal].loss
    shares = 100 * np.array([swing.regret.max() for swing in swings])
    line = 100 * sensitivity_text.WORTH_CHECKING
    edge = round_up(1.35 * shares[np.isfinite(shares)].max(initial=line))
    title = f"Extra {loss} if you keep the plan and this estimate is wrong (%)"
    chart = Chart(title, "", (0, edge), height=max(350, 90 + 24 * len(swings)))
    chart.name_rows([_label(study, swing.name) for swing in swings])
    chart.layout["barmode"] = "overlay"
    texts = [plain(_harm(study, *each)) for each in zip(swings, shares, strict=True)]
    # One trace for both colours lets a drag move the bars without laying the chart out again.
    colours = [RED if share >= line else SKY for share in shares]
    chart.bars(
        "",
        np.minimum(shares, edge),
        np.arange(len(shares)),
        colours,
        orientation="h",
        text=texts,
        textposition=np.where(np.isinf(shares), "inside", "outside").tolist(),
        hoverinfo="text",
        constraintext="none",
        width=0.7,
    )
    names = {
        RED: f"Worth checking: {figure(line)} % or more",
        SKY: f"Not worth checking: under {figure(line)} %",
    }
    chart.legend |= {name: ("block", colour) for colour, name in names.items() if colour in colours}
    if baseline:
        then = {swing.name: 100 * swing.regret.max() for swing in baseline.tornado}
        ticks = np.minimum([then.get(swing.name, np.nan) for swing in swings], edge)
        chart.points("Baseline", ticks, np.arange(len(ticks)), GREY, marker=_TICK, hoverinfo="name")
        chart.legend["Baseline"] = "tick", GREY
    return chart
