"""The years ahead, the price of waiting, and the stock of spares."""

import numpy as np

from pages.present.charts.chart import Chart, listed, round_up
from pages.present.charts.decision_charts import cost_axis
from pages.present.outlook_text import is_a_set, waiting_has_a_price
from pages.present.palette import BLUE, GREY, PARTS, RED, VIOLET, translucent
from pmcore.studies.outlook import AssetOutlook
from pmcore.text import figure, percent

_CASH = ("Planned work", "Breakdowns")
_MOST_STOCKS = 40
_PRICED_WAITS = 7


def _work_chart(ahead: AssetOutlook) -> Chart:
    """The jobs of each year, where there are no prices to make a budget of them."""
    years, counts = np.arange(1, ahead.scenario.horizon + 1), ahead._count_columns()
    top = round_up(max(*(each.max() for each in counts.values()), 1))
    chart = Chart("Year from today", "Jobs a year", (0.4, years[-1] + 0.6), (0, top), keeps_x=False)
    chart.layout["barmode"] = "overlay"
    chart.layout["xaxis"] |= {"tickvals": years.tolist(), "ticktext": [*map(figure, years)]}
    for (name, each), part, side in zip(counts.items(), _CASH, (-0.18, 0.18), strict=True):
        chart.bars(name, years + side, each, PARTS[part], width=0.34)
    return chart


def budget_chart(ahead: AssetOutlook) -> Chart:
    """Draws each year's mean cost. A range on the plan's bar alone would make it look riskier."""
    if not ahead._has_prices:
        return _work_chart(ahead)
    s, plan = ahead.scenario, ahead.plan
    today = None if ahead.today is plan else ahead.today
    years = np.arange(1, s.horizon + 1)
    top = round_up(max(plan.cost.max(), today.cost.max() if today else 0))
    chart = Chart("Year from today", cost_axis(s), (0.4, s.horizon + 0.6), (0, top), keeps_x=False)
    chart.layout["barmode"] = "overlay"
    chart.layout["xaxis"] |= {"tickvals": years.tolist(), "ticktext": [*map(figure, years)]}
    place, base = years - (0.15 if today else 0), np.zeros(len(years))
    for name, part in ahead.cost_parts(plan).items():
        label = f"{name} ({'cash' if name in _CASH else 'lost output'})"
        chart.bars(label, place, part, PARTS[name], base=listed(base), width=0.42, hoverinfo="name")
        base = base + part
    if today:
        chart.bars(
            "Today's practice, in all",
            years + 0.23,
            today.cost,
            translucent(VIOLET, 0.55),
            width=0.26,
        )
    return chart


def waiting_chart(ahead: AssetOutlook) -> Chart:
    s, days = ahead.scenario, 365 / ahead.scenario.use
    latest = ahead.longest_wait * days
    end = round_up(1.5 * max(s.shutdown_days, min(latest, 4 * s.shutdown_days), 1))
    chart = Chart("Wait from today (days)", "Chance of a failure (%)", (0, end), height=380)
    x = np.append(0, chart.across(60))
    # The cost of each wait is slow to work out, so only a few are computed and joined by a curve.
    priced = x[-1] * (1 - np.cos(np.linspace(0, np.pi, _PRICED_WAITS))) / 2
    risks = 100 * ahead.risk(x / days)
    extra = ahead.extra_cost(priced / days) if waiting_has_a_price(ahead) else np.nan * priced
    chart.reach_up_to(min(round_up(1.1 * max(risks.max(), 100 * s.tolerated_risk)), 100))
    event = "dead set by then" if is_a_set(s) else "failure meanwhile"
    chart.line(f"Chance of {'any' if ahead.units.total > 1 else 'a'} {event}", x, risks, RED)
    chart.line(
        f"The {percent(s.tolerated_risk)} you accept",
        x[[0, -1]],
        [100 * s.tolerated_risk] * 2,
        GREY,
        "dot",
    )
    if np.isfinite(extra).all():
        extra = np.polynomial.Chebyshev.fit(priced, extra, _PRICED_WAITS - 1)(x)
        chart.stack(
            (f"Waiting costs, on average ({s.currency}); below zero it saves", 1), share=0.42
        )
        reach = [
            -round_up(-extra.min()) if extra.min() < 0 else 0,
            round_up(extra.max()) if extra.max() > 0 else 0,
        ]
        chart.layout["yaxis2"] |= {"range": listed(reach), "nticks": 4, "zerolinecolor": GREY}
        chart.leave_room_for(map(figure, [100, *reach]))
        chart.line("Cost of waiting", x, extra, BLUE, yaxis="y2")
    chart.mark(s.shutdown_days, "Shutdown", VIOLET)
    if not ahead._is_left_alone.all():
        chart.mark(latest, "Latest", RED)
    return chart


def stock_chart(ahead: AssetOutlook) -> Chart:
    s, (_, stocks, covered) = ahead.scenario, ahead.demand
    stock = ahead.demand.stock(s.stock_chance)
    low = max(min(stocks[np.argmax(covered > 0.005)], stock) - 1, 0)
    high = max(ahead.demand.stock(0.9995), stock + 1, low + 3)
    span = first, last = low - 0.6, high + 0.6
    chart = Chart("Spares in stock", "Chance that they last (%)", span, (0, 100), keeps_x=False)
    shown = np.unique(
        np.round(np.append(np.linspace(first + 0.6, last - 0.6, _MOST_STOCKS), stock))
    )
    chances = 100 * np.interp(shown, stocks, covered, 0, 1)
    colours = [BLUE if each == stock else translucent(GREY, 0.5) for each in shown]
    chart.bars("", shown, chances, colours, width=0.8 * max((last - first) / _MOST_STOCKS, 1))
    chart.layout["xaxis"]["dtick"] = round(round_up((last - first) / 8) + 0.49)
    chart.line("The chance you ask for", [first, last], [100 * s.stock_chance] * 2, RED, "dot")
    chart.mark(stock, f"Keep {stock:,}", BLUE, "dot")
    return chart
