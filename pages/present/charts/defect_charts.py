"""The defect-accumulation page's charts."""

import numpy as np

from pages.present.charts.chart import Chart, across, frame, listed, round_up
from pages.present.palette import BLUE, GREEN, GREY, RED, SERIES, SKY, VIOLET
from pmcore.papers.defect_accumulation import LAWS, DefectAccumulation, MeasuredWear, Visit
from pmcore.text import figure

_PERIOD = "Running hours between inspections"


def period_chart(model: DefectAccumulation, best: Visit) -> Chart:
    idle = 100 * model.at(np.inf, best.search_hours).unavailability
    span, top = frame([best.period], model.wear_age, margin=4), min(round_up(1.2 * idle), 100)
    chart = Chart(_PERIOD, "Downtime (% of the time)", span, (0, top), log_x=True, height=330)
    periods = chart.across()
    down = 100 * model.at(periods, best.search_hours).unavailability
    chart.line("With inspections", periods, down, GREEN)
    chart.line("With no inspections", periods[[0, -1]], [idle] * 2, GREY, "dash")
    chart.mark(best.period, f"Least downtime: {figure(best.period)} h", GREEN)
    return chart


def surfaces(
    model: DefectAccumulation, by_uptime: Visit, by_cost: Visit, currency: str
) -> list[Chart]:
    span = frame([by_uptime.period, by_cost.period], model.wear_age)
    longest = round_up(2 * max(by_uptime.search_hours, by_cost.search_hours))
    periods, searches = across(span, 30), np.linspace(longest / 10, longest, 28)
    result = model.at(periods, searches[:, None])
    charts = []
    for title, values, best, colour in (
        ("Up (%)", 100 * result.availability, by_uptime, GREEN),
        (f"{currency}/h", result.cost_rate, by_cost, BLUE),
    ):
        chart = Chart(
            _PERIOD, "Search time (h)", span, (searches[0], longest), log_x=True, height=380
        )
        # The worse half of the values share one shade, so that the colours show detail near the
        # best.
        good_is_high = best is by_uptime
        ends = (
            (np.median(values), values.max()) if good_is_high else (values.min(), np.median(values))
        )
        look = {
            "colorscale": "Viridis",
            "reversescale": not good_is_high,
            "zmin": float(ends[0]),
            "zmax": float(ends[1]),
        }
        bar = {"title": {"text": listed([title])[0]}, "thickness": 12, "exponentformat": "none"}
        chart.layout["margin"]["r"] = 85
        chart.add("contour", "", periods, searches, z=listed(values), colorbar=bar, **look)
        name = "Least downtime" if good_is_high else "Lowest cost"
        marker = {"color": colour, "size": 13, "line": {"color": "white", "width": 2}}
        chart.points(name, best.period, best.search_hours, colour, marker=marker)
        charts.append(chart)
    return charts


def detection_chart(model: DefectAccumulation, best: Visit) -> Chart:
    span = (
        0,
        round_up(max(4 / model.search_rate, 1.4 * model.full_search, 1.2 * best.search_hours)),
    )
    hours = across(span)
    chart = Chart("Search time (h)", "Defects found (%)", span, (0, 102), height=300)
    for (law, name), colour in zip(LAWS.items(), SERIES, strict=False):
        chart.line(name, hours, 100 * model.detection(hours, law), colour)
    chart.mark(best.search_hours, f"Best: {figure(best.search_hours, 2)} h", GREEN)
    return chart


def wear_chart(wear: MeasuredWear) -> Chart:
    reserves = wear.reserves()
    span = (0, round_up(1.05 * max(reserves.hours_to_failure, wear.reading_age)))
    chart = Chart("Running hours", "The reading", span, height=330)
    chart.band((reserves.hours_to_action, reserves.hours_to_failure), SKY, "Time to catch it")
    chart.line("Drift", [0, reserves.hours_to_failure], [wear.initial, wear.critical], VIOLET)
    chart.points("Readings", [0, wear.reading_age], [wear.initial, wear.reading], VIOLET)
    chart.line("Act", span, [wear.action] * 2, SKY, "dash")
    chart.line("Fails", span, [wear.critical] * 2, RED, "dash")
    return chart
