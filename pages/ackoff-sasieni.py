from pages.kit import page, state
from pages.present import phrasing
from pages.present.charts.chart import Chart, across, frame, round_up
from pages.present.markup import Figure
from pages.present.palette import GREEN, GREY
from pages.views.papers import paper_page
from pages.views.papers.paper_page import working_days
from pmcore.papers import ackoff_sasieni as model
from pmcore.text import figure, nines, percent

WHEN = "failures come at random and stay hidden until a check, and uptime matters more than cost."
METHOD = r"""
A failure comes at rate $\lambda$ and is found at the next check, which takes $\theta$. Availability
is highest at the root of

$$e^{\lambda t} - \lambda t = 1 + \lambda\theta, \qquad t \approx \sqrt{2\theta/\lambda}.$$

The paper gives the approximation as the optimum. Its measure $\Pi$ sums hour by hour, and is the
availability times a constant. The repair time $\tau$ lowers the availability but does not move the
optimum; the paper gives none, so the 24 h are ours. Every check is assumed to be right.

"""


def results() -> None:
    pump = state.form("ackoff", model.AckoffSasieni())
    best, day = pump.best(), pump.hours_per_day

    if best.interval > 0:
        headline = f"Check every {figure(best.interval)} h, or {working_days(best.interval, day)}."
        rest = (
            f"The paper's rule says {figure(pump.rule)} h. Anything from "
            f"{phrasing.span(best.band, 'h')} keeps the downtime within 5 % of the least."
        )
    else:
        headline, rest = "Check as often as you can.", "A check takes no time, so each is a gain."
    page.answer(
        headline,
        rest,
        [
            Figure(
                "Exact", phrasing.interval(best.interval, "h"), working_days(best.interval, day)
            ),
            Figure("Paper's rule", phrasing.interval(pump.rule, "h"), working_days(pump.rule, day)),
            Figure("Best availability", nines(best.performance.availability, 4)),
            Figure("Availability by the rule", nines(pump.at(pump.rule).availability, 4)),
        ],
    )

    span = frame([best.interval, pump.rule], 0.02 / pump.failure_rate, margin=4)
    hours = across(span)
    up = 100 * pump.at(hours).availability
    chart = Chart("Running hours between checks", "Availability (%)", span, log_x=True)
    chart.band(best.band, GREEN)
    chart.line("", hours, up, GREEN)
    chart.mark(best.interval, f"Exact: {figure(best.interval)} h", GREEN)
    chart.mark(pump.rule, f"Rule: {figure(pump.rule)} h")
    page.draw(chart)

    with page.tabs("Rule and exact answer", "When the rule goes wrong") as tab:
        load = pump.failure_rate * pump.check_hours
        if tab == "Rule and exact answer":
            rows = [
                [
                    name,
                    phrasing.interval(t, "h"),
                    figure(t / day),
                    percent(pump.at(t).unavailability, 5),
                ]
                for name, t in (("Exact", best.interval), ("Paper's rule", pump.rule))
            ]
            page.table(["", "Interval", "Working days", "Share of time down"], rows)
        else:
            page.say("The rule is always a little long; more so as a check takes more of the life.")
            span = frame([1e-5, 1, load], 1, margin=1)
            loads = across(span, 50)
            errors = 100 * model.rule_error(loads)
            title = "Check time as a share of the mean life, λθ"
            top = round_up(errors.max())
            chart = Chart(title, "Rule too long by (%)", span, (0, top), log_x=True, height=300)
            chart.line("", loads, errors, GREY)
            if load:
                chart.mark(load, f"Yours: {percent(model.rule_error(load), 2)}", GREEN)
            page.draw(chart)


with page.open_page("ackoff-sasieni"):
    paper_page.toolbar(WHEN, {"ackoff": model.AckoffSasieni()}, model.from_scenario)
    paper_page.sliders("ackoff", model.AckoffSasieni())
    page.live(results)
    page.method(METHOD + paper_page.CARLAN)
