from pages.kit import page, state
from pages.present import phrasing
from pages.present.charts.chart import Chart, across, frame, round_up
from pages.present.markup import Figure
from pages.present.palette import BLUE, GREEN, GREY, RED, SKY
from pages.views.papers import paper_page
from pages.views.papers.paper_page import working_days
from pmcore.papers import asturio_baldin as model
from pmcore.papers.ackoff_sasieni import exact_optimum
from pmcore.text import figure

WHEN = "failures come at random and stay hidden, and a check costs money but stops nothing."
METHOD = r"""
With $k = C_p/C_d$, the cost per running hour is least at the root of equation (5):

$$e^{\lambda t} - \lambda t = 1 + \lambda k, \qquad t \approx \sqrt{2k/\lambda}.$$

Checks take no time and are always right. The paper's step (5″) drops a factor, though its rule (6)
is right. Its example has $C_p = 120$ and $C_d = 1500$ but takes $k = 0.8$; it is 0.08.

"""


def results() -> None:
    pump = state.form("asturio", model.AsturioBaldin())
    currency, day = state.scenario().currency, pump.hours_per_day
    exact, rule = pump.exact(pump.ratio), pump.rule(pump.ratio)
    slipped, charged = pump.rule(model.PRINTED_SLIP * pump.ratio), pump.with_check_time_charged()
    by_uptime = exact_optimum(pump.failure_rate, pump.check_hours).interval

    def hours(value: float) -> str:
        return phrasing.interval(value, "h")

    page.answer(
        f"Check every {hours(exact)}, or {working_days(exact, day)}."
        if exact
        else "Check as often as you can: a check is free.",
        f"That assumes a check stops nothing. If its {figure(pump.check_hours)} h are downtime "
        f"too, the cheapest is {hours(charged.interval)}, and the most available "
        f"{hours(by_uptime)}.",
        [
            Figure("Exact", hours(exact), f"k = {figure(pump.ratio)}"),
            Figure("Paper's rule", hours(rule)),
            Figure("With the paper's mistaken ratio", hours(slipped), "k ten times too large"),
            Figure("With the check's downtime", hours(charged.interval)),
        ],
    )

    span = frame([exact / 2, slipped], 0.01 / pump.failure_rate)
    intervals = across(span)
    checks, failures = pump.cost_per_running_hour(intervals)
    top = round_up(2.5 * (checks + failures).min())
    title = f"Cost per running hour ({currency})"
    chart = Chart("Running hours between checks", title, span, (0, top), log_x=True)
    chart.area("Checks", intervals, checks, SKY)
    chart.area("Hidden failures", intervals, failures, RED)
    chart.line("Total", intervals, checks + failures, BLUE)
    chart.mark(exact, f"Exact: {figure(exact)} h", BLUE)
    chart.mark(slipped, f"Mistaken ratio: {figure(slipped)} h")
    page.draw(chart)

    with page.tabs("What the slip costs", "The ratio k") as tab:
        if tab == "What the slip costs":
            choices = {"Exact": exact, "Paper's rule": rule, "Mistaken ratio": slipped}
            rows = [
                [
                    name,
                    hours(t),
                    figure(t / day),
                    phrasing.money(sum(pump.cost_per_running_hour(t)), currency),
                ]
                for name, t in choices.items()
            ]
            note = "The paper divides 120 by 1,500 and gets 0.8, so it prints 84 h. It is 0.08."
            page.table(["", "Interval", "Working days", "Cost per running hour"], rows, note)
        else:
            span = frame([0.01, 1, pump.ratio], 1, margin=1.5)
            ratios = across(span, 40)
            title = "k: hours of downtime that cost as much as a check"
            chart = Chart(title, "Interval (h)", span, log_x=True, height=320)
            chart.band(model.USUAL_RATIOS, GREEN, "The paper's usual range, 0.05 to 0.15")
            chart.line("Exact", ratios, pump.exact(ratios), BLUE)
            chart.line("Paper's rule", ratios, pump.rule(ratios), GREY, "dash")
            chart.mark(pump.ratio, f"Yours {figure(pump.ratio)}", BLUE)

            page.draw(chart)


with page.open_page("asturio-baldin"):
    paper_page.toolbar(WHEN, {"asturio": model.AsturioBaldin()}, model.from_scenario)
    paper_page.sliders("asturio", model.AsturioBaldin())
    page.live(results)
    page.method(METHOD + paper_page.CARLAN)
