from pages.kit import controls, page, state
from pages.present import cells, phrasing
from pages.present.charts.chart import Chart, across, frame, round_up
from pages.present.markup import Figure
from pages.present.palette import BLUE, GREEN, GREY, RED, SKY
from pages.views.papers import paper_page
from pmcore.papers import asturio_baldin as model
from pmcore.papers.ackoff_sasieni import exact_optimum
from pmcore.text import figure

ABOUT = "How often to check for the least cost, when random failures stay hidden until a check."
METHOD = r"""
With $k = C_p/C_d$, the cost per running hour is least at the root of equation (5):

$$e^{\lambda t} - \lambda t = 1 + \lambda k, \qquad t \approx \sqrt{2k/\lambda}.$$

Checks take no time and are always right. The paper's step (5″) drops a factor, though its rule (6)
is right. Its example has $C_p = 120$ and $C_d = 1500$ but takes $k = 0.8$; it is 0.08.

"""
ASKED = ("failure_rate", "check_cost", "downtime_cost", "hours_per_day")


def results() -> None:
    pump = state.form("asturio", model.AsturioBaldin())
    currency, day = state.scenario().currency, pump.hours_per_day
    exact, rule = pump.exact(pump.ratio), pump.rule(pump.ratio)
    slipped = pump.rule(model.PRINTED_SLIP * pump.ratio)

    def hours(value: float) -> str:
        return phrasing.interval(value, "h")

    def yearly(cost: float) -> str:
        return phrasing.money(365 * day * cost, currency)

    checks, failures = pump.cost_per_running_hour(exact)
    machine = paper_page.machine(paper_page.PUMP)
    when = paper_page.every(exact, day) if exact else "as often as you can"
    page.answer(
        f"Check {machine.name} {when}.",
        f"That costs least, when a check costs {phrasing.money(pump.check_cost, currency)} and an "
        f"hour broken costs {phrasing.money(pump.downtime_cost, currency)}. "
        "It keeps running while you check it."
        if exact
        else "As entered, a check is free.",
        [
            Figure("Cost a year", yearly(checks + failures)),
            Figure("Of that, checks", yearly(checks), f"for {figure(365 * day / exact)} checks"),
            Figure("Of that, broken and not yet found", yearly(failures)),
        ]
        if exact
        else [],
        machine.subject,
    )

    span = frame([exact], 0.01 / pump.failure_rate, margin=4)
    chart = Chart("Running hours between checks", f"Cost a year ({currency})", span, log_x=True)
    intervals = chart.across()
    checks, failures = (365 * day * each for each in pump.cost_per_running_hour(intervals))
    chart.reach_up_to(round_up(1.02 * (checks + failures).max()))
    chart.area("Checks", intervals, checks, SKY)
    chart.area("Broken, not yet found", intervals, failures, RED)
    chart.line("Total", intervals, checks + failures, BLUE)
    chart.mark(exact, f"Cheapest: {figure(exact)} h", BLUE)
    page.draw(chart)

    with page.tabs("The paper's figures", "If a check stops it", "The ratio k") as tab:
        if tab == "The paper's figures":
            choices = {"Exact": exact, "Paper's rule": rule, "Mistaken ratio": slipped}
            rows = [
                [
                    name,
                    hours(t),
                    cells.number(t / day),
                    phrasing.money(sum(pump.cost_per_running_hour(t)), currency),
                ]
                for name, t in choices.items()
            ]
            note = "The paper divides 120 by 1,500 and gets 0.8, so it prints 84 h. It is 0.08."
            page.table(["By", "Interval", "Working days", "Cost per running hour"], rows, note)
        elif tab == "If a check stops it":
            controls.fields("asturio", ["check_hours"])
            by_uptime = exact_optimum(pump.failure_rate, pump.check_hours).interval
            page.say(
                f"If each check's {figure(pump.check_hours)} h are downtime too, the cheapest "
                f"interval is {hours(pump.with_check_time_charged().interval)}. The one with the "
                f"most uptime is {hours(by_uptime)}."
            )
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
    paper_page.toolbar(ABOUT, {"asturio": model.AsturioBaldin()}, model.from_scenario)
    paper_page.sliders("asturio", model.AsturioBaldin(), ASKED, failure_rate=paper_page.MEAN_LIFE)
    page.live(results)
    page.method(METHOD + paper_page.CARLAN)
