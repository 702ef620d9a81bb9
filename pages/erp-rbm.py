import math

from pages.kit import page, state
from pages.present import cells
from pages.present.charts.chart import Chart, across, frame, round_up
from pages.present.markup import Figure
from pages.present.palette import AMBER, GREY, RED, SERIES, SKY, VIOLET
from pages.views.papers import paper_page
from pmcore.forms import AMOUNT, Number
from pmcore.papers import erp_rbm as model
from pmcore.text import figure, percent

ABOUT = "How often to check for the least disruption, when a part looks worn before it fails."
BELT = paper_page.Machine("the belt", "An illustration: a fan's drive belt")
PER = "per 1,000 h"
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


def results() -> None:
    part = state.form("erp", model.ErpRbm())
    best, least = part.best(), part.least_weight()
    policies = {
        "With these checks": part.rates(best.interval),
        "With a sensor watching": part.monitored(),
        "With no checks": part.rates(math.inf),
    }

    machine = paper_page.machine(BELT)
    with_checks, _, without = policies.values()
    checked, monitored, unchecked = (1000 * rates.stops for rates in policies.values())
    figures = [Figure("Breakdowns with no checks", figure(1000 * without.breakdowns), PER)]
    headline = f"Do not check {machine.name} on a schedule."
    if math.isfinite(best.interval):
        headline = (
            f"Check {machine.name} every {figure(best.interval)} h, and renew it if it is worn."
        )
        reason = (
            "The breakdowns that this prevents outweigh the stops that it takes, if a breakdown "
            f"is as bad as {figure(part.breakdown_weight)} planned stops."
        )
        figures += [
            Figure("Breakdowns with these checks", figure(1000 * with_checks.breakdowns), PER),
            Figure(
                "Disruption falls by", percent(1 - checked / unchecked, 2), "counting the checks"
            ),
        ]
    elif math.isfinite(least):
        reason = (
            "Stopping for checks would disrupt more than it prevents, unless a breakdown is worse "
            f"than {figure(least)} planned stops."
        )
    else:
        reason = "A worn part fails no sooner than a good one."
    if monitored < checked:
        reason += " A sensor would disrupt less, but is not priced here: get a quote first."
    page.answer(headline, reason, figures, machine.subject)

    span = frame([best.interval], part.policy.clock.mean, margin=5)
    title = "Disruption (stops per 1,000 h)"
    chart = Chart("Hours between checks", title, span, (0, round_up(1.3 * unchecked)), log_x=True)
    hours = chart.across()
    chart.band(best.band, AMBER)
    chart.line("With checks", hours, 1000 * part.rates(hours).stops, AMBER)
    chart.line("With a sensor (not priced)", hours[[0, -1]], [monitored] * 2, SKY, "dash")
    chart.line("With no checks", hours[[0, -1]], [unchecked] * 2, GREY, "dash")
    chart.mark(best.interval, f"Least disruption: {figure(best.interval)} h", AMBER)
    page.draw(chart)

    with page.tabs("The three policies", "Why “continuously”", "Good, worn, failed") as tab:
        span = (0, round_up(4 * part.policy.clock.mean))
        hours = across(span)
        if tab == "The three policies":
            header = [
                "Per 1,000 h",
                "Checks",
                "Planned renewals",
                "Breakdowns",
                "Disruption (stops)",
            ]
            page.table(
                header,
                [[n, *(cells.number(1000 * r) for r in rates)] for n, rates in policies.items()],
                "The paper calls the checks ERP, and the sensor RBM. Its own criterion always says "
                "“monitor continuously”, because it counts only failures.",
            )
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
