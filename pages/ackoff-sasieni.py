from pages.kit import page, state
from pages.present import cells, phrasing
from pages.present.charts.chart import Chart, across, frame, round_up
from pages.present.markup import Figure
from pages.present.palette import AMBER, GREEN, GREY, RED, SKY
from pages.views.papers import paper_page
from pmcore.arrays import Values
from pmcore.economics import Performance
from pmcore.papers import ackoff_sasieni as model
from pmcore.text import figure, percent

ABOUT = "How often to check for the least downtime, when random failures stay hidden until a check."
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
    machine = paper_page.machine(paper_page.PUMP)
    best, day = pump.best(), pump.hours_per_day

    def lost(result: Performance) -> dict[str, Values]:
        cycle = result.cycle
        return {
            "Stopped for checks": result.rate_of(cycle.checks) * pump.check_hours,
            "Broken, not yet found": result.rate_of(cycle.hidden_downtime),
            "Under repair": result.failure_rate * pump.repair_hours,
        }

    headline = f"Check {machine.name} as often as you can."
    rest = "A check takes no time, so each is a gain."
    if best.interval > 0:
        headline = f"Check {machine.name} {paper_page.every(best.interval, day)}."
        rest = (
            "That keeps it working the most. Check more often, and the checks stop it too long, "
            f"at {figure(pump.check_hours)} h each; less often, and it lies broken too long."
        )
    parts = lost(best.performance) if best.interval > 0 else {}
    total = Figure("Out of action", percent(best.performance.unavailability), "of the time")
    shares = [Figure(name, percent(share)) for name, share in parts.items()]
    page.answer(headline, rest, [total, *shares], machine.subject)

    span = frame([best.interval], 0.02 / pump.failure_rate, margin=4)
    chart = Chart("Running hours between checks", "Time out of action (%)", span, log_x=True)
    hours = chart.across()
    along = pump.at(hours)
    chart.reach_up_to(min(round_up(100 * along.unavailability.max()), 100))
    chart.band(best.band, GREEN)
    for (name, share), colour in zip(lost(along).items(), (SKY, AMBER, RED), strict=True):
        chart.area(name, hours, 100 * share, colour)
    chart.mark(best.interval, f"Best: {figure(best.interval)} h", GREEN)
    page.draw(chart)

    with page.tabs("Rule and exact answer", "When the rule goes wrong") as tab:
        load = pump.failure_rate * pump.check_hours
        if tab == "Rule and exact answer":
            rows = [
                [
                    name,
                    phrasing.interval(t, "h"),
                    cells.number(t / day),
                    cells.percent(pump.at(t).unavailability, 5),
                ]
                for name, t in (("Exact", best.interval), ("Paper's rule", pump.rule))
            ]
            band = f"Anything from {phrasing.span(best.band, 'h')} is within {phrasing.BAND}"
            note = f"{band} of the best." if best.interval > 0 else ""
            page.table(["By", "Interval", "Working days", "Time out of action"], rows, note)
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
    paper_page.toolbar(ABOUT, {"ackoff": model.AckoffSasieni()}, model.from_scenario)
    paper_page.sliders("ackoff", model.AckoffSasieni(), failure_rate=paper_page.MEAN_LIFE)
    page.live(results)
    page.method(METHOD + paper_page.CARLAN)
