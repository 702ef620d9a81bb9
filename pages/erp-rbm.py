import math

from pages.kit import page, state
from pages.present import cells, phrasing
from pages.present.charts.chart import Chart, across, frame, round_up
from pages.present.markup import Figure
from pages.present.palette import AMBER, GREY, RED, SERIES, SKY, VIOLET
from pages.views.papers import paper_page
from pmcore.forms import AMOUNT, Number
from pmcore.papers import erp_rbm as model
from pmcore.text import counted, figure, percent

ABOUT = "How often to check a part that looks worn before it fails."
BELT = paper_page.Machine("the belt", "An illustration: a fan's drive belt")
HOURS = 10_000
PER = f"in {figure(HOURS)} h"
TABS = ("With and without checks", "A sensor", "Why “continuously”", "Good, worn, failed")
MEANS = {
    "wear_rate": Number("Mean life until it is worn", "h", (10, 1e5), "1/λW: from good to worn."),
    "worn_failure_rate": Number("Mean life once worn", "h", (10, 1e5), "1/λF: until it fails."),
    "sudden_failure_rate": Number(
        "Mean time to a sudden failure",
        "h",
        (100, 1e6),
        "1/λ: with no warning. 0 is never.",
        AMOUNT,
    ),
}
METHOD = r"""
Good turns worn at rate $\lambda_W$, worn fails at $\lambda_F$, and good fails at $\lambda$; a
failure is renewed at once. With $s = \lambda_W + \lambda_F$ and $b = \lambda_W(\lambda_F -
\lambda)/s^2$,

$$P_W(t) = \frac{\lambda_W}{s}(1 - e^{-st}), \qquad
H(t) = \frac{\lambda_F(\lambda_W + \lambda)}{s}\,t - b\,(1 - e^{-st}).$$

Equation (7) has $\lambda_F + \lambda$ in its middle term, so that $H(0) \ne 0$, and (10) adds a
logarithm that it should multiply by. We minimise $(1 + P_W + wH)/t$, which counts checks and
planned renewals too; that step and the example's figures are ours. ERP is the periodic policy, and
RBM is continuous monitoring, whose sensors are not priced here.

"""


def as_stops(count: float) -> str:
    return counted(float(f"{count:.3g}"), "planned stop")


def with_a_sensor(part: model.ErpRbm, advised: model.Rates) -> None:
    watched = part.monitored()
    page.say(
        "A sensor would save stops, but it is not advised here, as its price is not in the model."
        if watched.stops < advised.stops
        else "A sensor is not advised here, as it would save no stops, even if it were free."
    )
    rates_table({"As advised": advised, "With a sensor": watched}, "The paper calls this RBM.")


def rates_table(policies: dict[str, model.Rates], note: str) -> None:
    page.table(
        [f"In {figure(HOURS)} h", "Checks", "Planned renewals", "Breakdowns", "Counted as stops"],
        [[name, *(cells.number(HOURS * r) for r in rates)] for name, rates in policies.items()],
        note,
    )


def stops_chart(part: model.ErpRbm, best: float, unchecked: float) -> Chart:
    span = frame([best], part.policy.clock.mean, margin=4)
    chart = Chart("Hours between checks", f"Stops {PER}", span, log_x=True)
    hours, weight = chart.across(), part.breakdown_weight
    rates = part.rates(hours)
    chart.reach_up_to(round_up(1.02 * HOURS * max(rates.stops.max(), unchecked)))
    breakdowns = f"Breakdowns, each counted as {as_stops(weight)}"
    chart.area(breakdowns, hours, HOURS * weight * rates.breakdowns, RED)
    chart.area(
        "Planned stops: checks and renewals", hours, HOURS * (rates.checks + rates.renewals), SKY
    )
    chart.line("With no checks", hours[[0, -1]], [HOURS * unchecked] * 2, GREY, "dash")
    chart.mark(best, f"Best balance: {figure(best)} h", AMBER)
    return chart


def results() -> None:
    part, machine = state.form("erp", model.ErpRbm()), paper_page.machine(BELT)
    best, least = part.best(), part.least_weight()
    advised, unchecked = part.rates(best.interval), part.rates(math.inf)

    weight = as_stops(part.breakdown_weight)
    without = figure(HOURS * unchecked.breakdowns)
    figures = [Figure(f"Breakdowns {PER}", without, "with no checks")]
    policies = {"With no checks": unchecked}
    headline = f"Do not check {machine.name} on a schedule."
    if math.isfinite(best.interval):
        prevented = 1 - advised.breakdowns / unchecked.breakdowns
        headline = (
            f"Check {machine.name} every {figure(best.interval)} h, and renew it if it is worn."
        )
        reason = (
            f"That prevents {percent(prevented, 2)} of its breakdowns. More checks would prevent "
            f"more, but are not worth it if a breakdown is as bad as {weight}."
        )
        breakdowns, planned = HOURS * advised.breakdowns, advised.checks + advised.renewals
        figures = [
            Figure(f"Breakdowns {PER}", figure(breakdowns), f"against {without} with no checks"),
            Figure(f"Planned stops {PER}", figure(HOURS * planned), "for checks and renewals"),
        ]
        policies = {"With these checks": advised, **policies}
    elif math.isfinite(least):
        reason = (
            f"It would take at least {as_stops(least)} to prevent one breakdown, which is only as "
            f"bad as {weight}."
        )
    else:
        reason = "A worn part fails no sooner than a good one."
    page.answer(headline, reason, figures, machine.subject)
    page.draw(stops_chart(part, best.interval, unchecked.stops))

    with page.tabs(*TABS) as tab:
        span = (0, round_up(4 * part.policy.clock.mean))
        hours = across(span)
        if tab == "With and without checks":
            band = f"Anything from {phrasing.span(best.band, 'h')} is within {phrasing.BAND}"
            rates_table(
                policies,
                (f"{band} of the best. " if math.isfinite(best.interval) else "")
                + "The paper calls such checks ERP. Its own criterion always says “monitor "
                "continuously”, because it counts only failures.",
            )
        elif tab == "A sensor":
            with_a_sensor(part, advised)
        elif tab == "Why “continuously”":
            point = part.stationary_point()
            where = "nowhere" if math.isnan(point) else f"at {figure(point)} h"
            page.say(
                "The paper looks for a minimum of the expected failures, H. But H only rises, so "
                f"its least value is at zero: corrected, equation (10) puts the turn {where}."
            )
            chart = Chart("Hours since the last check", "Expected failures, H", span, height=300)
            chart.line("Corrected", hours, part.renewals(hours), VIOLET)
            chart.line(
                "Equation (7) as printed", hours, part.renewals_as_printed(hours), RED, "dash"
            )
            page.draw(chart)
        else:
            chart = Chart("Hours since the last check", "Chance (%)", span, (0, 100), height=300)
            for (name, chances), colour in zip(part.states(hours).items(), SERIES, strict=False):
                chart.line(name, hours, 100 * chances, colour)
            page.draw(chart)


with page.open_page("erp-rbm"):
    paper_page.toolbar(ABOUT, {"erp": model.ErpRbm()}, model.from_scenario)
    paper_page.sliders("erp", model.ErpRbm(), None, **MEANS)
    page.live(results)
    page.method(METHOD + paper_page.CARLAN)
