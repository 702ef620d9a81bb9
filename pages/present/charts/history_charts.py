"""A history as a timeline, and as failures against age."""

from typing import Any

import numpy as np

from pages.present.charts.chart import Chart, across, listed, round_up
from pages.present.palette import BLUE, GREEN, GREY, RED, VIOLET
from pmcore import Records
from pmcore.arrays import Floats
from pmcore.fitting.trends import cumulative_failures
from pmcore.lifetimes import Lifetime
from pmcore.records.history import Event, History
from pmcore.tables.dates import moment_of
from pmcore.text import counted, listing

_MARKS = {
    Event.INSTALL: ("Installed", GREEN, "triangle-right"),
    Event.PLANNED: ("Planned renewal", BLUE, "circle"),
    Event.BREAKDOWN: ("Breakdown", RED, "x"),
}
_LINE_HEIGHT = 15
_PLACES_ACROSS = 150


def contents(records: Records) -> str:
    if not (history := records.history):
        return records.summary
    jobs = [counted(history.count(Event.BREAKDOWN), "breakdown")]
    jobs += (
        [counted(planned, "planned renewal")] if (planned := history.count(Event.PLANNED)) else []
    )
    watched = history.asset[history.first].tolist()
    machines = len({history.names[each].casefold() for each in watched})
    said = f"{listing(jobs)} on {counted(machines, 'asset')}"
    if machines < len(watched):
        said += f" with {counted(len(watched), 'part')}"
    if history.dated:
        first, last = (moment_of(day).date() for day in (history.time.min(), history.time.max()))
        return f"{said}, {first} to {last}"
    return said


def _along(history: History, times: Floats) -> Any:
    if history.dated:
        return np.array([f"{moment_of(day):%Y-%m-%d %H:%M}" for day in times.tolist()], object)
    return times * history.age_per_time


def timeline(records: Records, height: int = 320) -> Chart:
    """Draws each asset's events on a line of its own. If not all fit, the busiest are shown."""
    history = records.history
    assert history is not None
    assets, events = np.unique(history.asset, return_counts=True)
    busiest = assets[np.argsort(-events, kind="stable")[: (height - 62) // _LINE_HEIGHT]]
    labels = {a: f"{history.names[a]} {history.groups[a]}".strip() or "Machine" for a in busiest}
    shown = sorted(busiest, key=labels.__getitem__)
    title = "Date" if history.dated else f"Meter or age ({records.unit or 'as in the file'})"
    if len(assets) > len(shown):
        title += f"; the {len(shown)} busiest of {len(assets):,} assets"
    chart = Chart(title, "", y_span=(len(shown) - 0.4, -0.6), height=height)
    names = [text if len(text) < 19 else f"{text[:17]}…" for text in (labels[a] for a in shown)]
    ticks = {"tickvals": list(range(len(shown))), "ticktext": listed(names)}
    chart.layout["yaxis"] |= ticks | {"showgrid": False, "zeroline": False}
    chart.layout["margin"]["l"] = 14 + 7 * max(map(len, names))
    if history.dated:
        chart.layout["xaxis"] |= {
            "type": "date",
            "hoverformat": "%Y-%m-%d",
            "nticks": 6,
            "tickangle": 0,
        }
    lines = np.full(len(history.names), -1)
    lines[shown] = range(len(shown))
    line = lines[history.asset]
    ends = np.concatenate([history.time[history.asset == a][[0, -1, -1]] for a in shown])
    heights = np.repeat(np.arange(len(shown)), 3) + np.tile([0, 0, np.nan], len(shown))
    chart.line(
        "", _along(history, ends), heights, GREY, line={"color": GREY, "width": 1}, hoverinfo="skip"
    )
    # Marks that would cover each other are drawn once.
    place = np.round(_PLACES_ACROSS * (history.time - ends.min()) / (np.ptp(ends) or 1))
    for event, (name, colour, symbol) in _MARKS.items():
        rows = np.flatnonzero((line >= 0) & (history.event == event))
        rows = rows[np.unique(place[rows] + 1j * line[rows], return_index=True)[1]]
        if len(rows):
            marker = {"color": colour, "size": 8, "symbol": symbol}
            at = _along(history, history.time[rows])
            chart.points(name, at, line[rows], colour, marker=marker, hoverinfo="x+name")
    return chart


def cumulative_chart(records: Records, life: Lifetime | None, unit: str) -> Chart:
    """Plots cumulative failures. An upward bend means that failures are coming faster."""
    ages, failures = cumulative_failures(records)
    rows = np.unique(np.linspace(0, len(ages) - 1, 300).astype(int))
    span, top = (0, round_up(ages[-1])), round_up(failures[-1])
    chart = Chart(
        f"Age since new or the last planned renewal ({unit})",
        "Breakdowns an asset so far",
        span,
        (0, top),
        height=300,
    )
    stairs = {"color": RED, "shape": "hv"}
    chart.line("Your log", [0, *ages[rows]], [0, *failures[rows]], RED, line=stairs)
    chart.line("A steady rate", [0, ages[-1]], [0, failures[-1]], GREY, "dash")
    if life:
        x = across((0, ages[-1]), 80)
        expected = life.cumulative_hazard if records.repairs == "as_old" else life.renewals
        chart.line("Fit", x, expected(x), VIOLET)
    return chart
