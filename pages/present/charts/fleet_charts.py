"""The fleet's savings, its budget, and the calendar of a line's stops."""

from datetime import date, timedelta

import numpy as np

from pages.present import phrasing
from pages.present.charts.chart import Chart, listed, round_up
from pages.present.palette import AMBER, BLUE, GREEN, GREY, RED, SKY, VIOLET
from pmcore.fleet.budget_cut import Budget, Cut
from pmcore.fleet.lines import Line
from pmcore.fleet.totals import Fleet
from pmcore.text import figure

FINDINGS = {
    "Too rarely": RED,
    "Too often": SKY,
    "Needless": VIOLET,
    "Other kind": GREEN,
    "About right": GREY,
    "No answer": GREY,
}
_MOST_BARS = 12
_MOST_STOPS = 400


def _short(name: str) -> str:
    return name if len(name) < 30 else f"{name[:28]}…"


def savings_chart(fleet: Fleet) -> Chart:
    top, currency = fleet.ranking[:_MOST_BARS], fleet.shared.currency
    savings = np.nan_to_num(fleet.savings(fleet.best)[top], posinf=0, neginf=0)
    savings[fleet._unpriced[top]] = 0
    some = f", the {len(top)} largest" if len(fleet.assets) > len(top) else ""
    ends = np.nan_to_num(fleet._saving_range[:, top], posinf=0, neginf=0)
    ends[:, fleet._unpriced[top]] = 0
    ends = np.array([np.minimum(ends[0], savings), np.maximum(ends[1], savings)])
    low, high = min(ends.min(), 0), max(ends.max(), 0)
    span = (-round_up(-low) if low < 0 else 0, round_up(high + (high - low) / 6))
    height = max(70 + 26 * len(top), 200)
    chart = Chart(f"Saving a year ({currency}){some}", "", span, height=height, keeps_x=False)
    chart.name_rows([_short(fleet.assets[row].scenario.name) for row in top])
    chart.layout["barmode"] = "overlay"
    for finding, colour in FINDINGS.items():
        if places := [place for place, row in enumerate(top) if fleet.findings[row] == finding]:
            name = f"Today: {finding.lower()}"
            chart.bars(
                name, savings[places], places, colour, orientation="h", width=0.72, hoverinfo="x"
            )
    if len(ranged := np.flatnonzero(ends[0] < ends[1])):
        above, below = listed((ends[1] - savings)[ranged]), listed((savings - ends[0])[ranged])
        whisker = {"array": above, "arrayminus": below, "symmetric": False, "color": BLUE}
        chart.points("90 % range", savings[ranged], ranged, BLUE, 5, error_x=whisker, hoverinfo="x")
    answered = fleet.best.answered[top]
    for place, saving in enumerate(savings.tolist()):
        amount = phrasing.money(saving, currency) if answered[place] else "no answer"
        if answered[place] and fleet._unpriced[top[place]]:
            amount = "not priced"
        if fleet._unsure[top[place]]:
            amount = "cannot tell yet"
        chart.label(amount, GREY, x=max(ends[1, place], 0), y=place, xanchor="left", xshift=3)
    return chart


def budget_chart(budget: Budget, cut: Cut, asked: float, baseline: Budget | None = None) -> Chart:
    """Draws total cost against planned spending. The plan may spend less than was `asked`."""
    currency, today = budget.fleet.shared.currency, budget.fleet.today.cost.sum()
    marks = {
        "This plan": (cut.spending, cut.plan.cost.sum(), VIOLET),
        "Best": (budget.best, float(budget.total_at(budget.best)), GREEN),
        "Today": (budget.today, today, GREY),
    }
    alike = cut.alike.cost.sum()
    low, high = 0.9 * marks["Best"][1], 1.05 * max(today, alike, marks["This plan"][1])
    widest = max(budget.today, budget.best)
    if baseline and baseline.fleet is not budget.fleet:
        low = min(low, 0.9 * float(baseline.total_at(baseline.best)))
        high = max(high, 1.05 * baseline.fleet.today.cost.sum())
        widest = max(widest, baseline.best)
    span = (0, round_up(1.05 * widest))
    titles = f"Planned spending a year ({currency})", f"Total cost a year ({currency})"
    chart = Chart(*titles, span, (low, max(high, 1.5 * low, 1e-9)), height=340)
    chart.leave_room_for([figure(high)])
    for each in filter(None, (baseline, budget)):
        x = np.linspace(each.least, max(each.best, each.least), 120)
        x = np.append(x, max(span[1], x[-1]))
        if each is budget:
            chart.line("Spent where it does most good", x, each.total_at(x), BLUE)
        else:
            chart.baseline(x, each.total_at(x), BLUE)
    chart.line("Your budget", [asked, asked], chart.layout["yaxis"]["range"], VIOLET, "dot")
    chart.points("Every row changed alike", cut.spending, alike, AMBER)
    for name, (spending, cost, colour) in marks.items():
        chart.points("", spending, cost, colour)
        chart.call_out(spending, cost, name, phrasing.money(spending, currency), colour)
    return chart


def stops_chart(fleet: Fleet, line: Line, start: date, years: float) -> Chart:
    pairs = zip(line.stops.multiples.tolist(), line.rows, strict=True)
    jobs = sorted(pair for pair in pairs if not np.isnan(pair[0]))[: 2 * _MOST_BARS]
    chart = Chart("Date", "", (0, years), height=max(110 + 26 * len(jobs), 260))
    chart.description = f"The stops of {line.name}"
    chart.name_rows(
        ["The line stops", *(_short(fleet.assets[row].scenario.name) for _, row in jobs)]
    )
    end = (chart.x_span or (0, years))[1]
    ticks = np.linspace(0, end, 6)
    days = (start + timedelta(days=min(365 * tick, (date.max - start).days)) for tick in ticks)
    chart.layout["xaxis"] |= {
        "tickvals": ticks.tolist(),
        "ticktext": listed([f"{day:%b %Y}" for day in days]),
    }
    chart.layout["yaxis"]["showgrid"] = True
    chart.layout["margin"]["r"] = 35
    numbers = np.arange(1, min(years / line.stops.base, _MOST_STOPS) + 1e-9)
    size = 11 if len(numbers) < 16 else 7
    for place, multiple in enumerate([1, *(multiple for multiple, _ in jobs)]):
        when = line.stops.base * numbers[numbers % multiple == 0]
        name, colour = ("The job is done", BLUE) if place else ("A stop", GREY)
        chart.points(
            name, when, np.full(len(when), place), colour, size, hoverinfo="skip", cliponaxis=False
        )
    return chart
