"""A fit to failure records, in charts and words."""

import math

import numpy as np

from pages.kit import page
from pages.present import advice, cells, phrasing
from pages.present.charts.chart import Chart, across, frame, round_up
from pages.present.charts.decision_charts import (
    cost_axis,
    cost_top,
    decision_span,
    interval_axis,
    without_ripples,
    yearly_cost,
)
from pages.present.markup import Figure, Row
from pages.present.palette import BLUE, COLOURS, GREY, VIOLET
from pmcore import InputError, Records, Scenario
from pmcore.arrays import Values
from pmcore.fitting.fits import Fit, Ranking
from pmcore.fitting.survival_curve import Steps
from pmcore.lifetimes import Lifetime
from pmcore.records.history import REPAIRS
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison
from pmcore.studies.uncertainty import Decision, middle_range
from pmcore.text import counted, figure, listing, percent

_FEW_FAILURES = 5


def name_of(fit: Fit) -> str:
    return type(fit.life).__name__


def key_figures(comparison: Comparison, drawn: Decision) -> list[Figure]:
    """The figures of every other page. A life that carries no doubt gets its range from `drawn`."""
    figures, s = advice.key_figures(comparison), comparison.scenario
    if s.failures_seen is not None or comparison.decision.action != "change":
        return figures
    if np.isnan(ends := drawn.saving_range).any() or s._costs_are_unknown:
        return figures
    detail = f"90 % range {phrasing.money_span(ends, s.currency)}"
    return [each._replace(detail=detail) if "Saving" in each.label else each for each in figures]


def about_the_family(ranking: Ranking | None, chosen: Fit | None, has_doubt: bool) -> list[str]:
    """Warns of a life that cannot carry its doubt, and of a Weibull that fits clearly worse."""
    if not has_doubt:
        return [
            "This advice takes the fitted life as certain, and so will the other pages. Only a "
            "single Weibull carries its doubt: choose it under 'Fit to use' to see how sure it is."
        ]
    if not ranking or not any(each is chosen for each in ranking.fits):
        return []
    best = ranking.fits[0]
    # The Weibull includes the exponential, so that is no rival to it.
    if name_of(best) == "Exponential" or any(each is chosen for each in ranking.plausible):
        return []
    return [
        f"The {name_of(best).lower()} family fits better than the Weibull. See what it would "
        "advise under 'Which distribution'."
    ]


def wear_out_evidence(shapes: Values, could_be_random: bool, failures: int) -> str:
    low, high = middle_range(shapes)
    verdict = "The records cannot tell wear-out from random failures"
    if low > 1:
        verdict = f"There is {'some' if could_be_random else 'clear'} evidence of wear-out"
    elif high < 1 and failures >= _FEW_FAILURES:
        verdict = "There is no wear-out; failures thin out with age"
    return f"{verdict}: the Weibull shape lies between {figure(low)} and {figure(high)} (90 %)."


def warnings(records: Records, decision: Decision, assumed: bool) -> list[str]:
    s, found = decision.scenario, []
    if records.oldest < decision.best.interval < math.inf:
        found.append(
            f"The answer lies beyond the oldest unit seen ({figure(records.oldest)} "
            f"{s.symbol}), so it rests on the distribution's form and not on your records."
        )
    if records.history and (records.repairs == "as_old") != KINDS[s.kind].patches_up:
        found.append(
            f"The log is read as if a repair {REPAIRS[records.repairs].lower()}, which is not what "
            f"'{KINDS[s.kind].label}' assumes. Change one of the two in the sidebar."
        )
    if assumed:
        found.append("The shape is assumed, so the ranges leave out all doubt about it.")
    if not records.failures:
        found.append("With no failure yet, the first is taken to be imminent: a cautious life.")
    elif records.failures < _FEW_FAILURES:
        found.append(
            f"With only {counted(records.failures, 'failure')}, even the ranges are rough."
        )
    return found


def cost_chart(decision: Decision, comparison: Comparison) -> Chart:
    """The yearly cost with its range. It marks today's interval and the one that the text names."""
    s, best, advised = decision.scenario, decision.best.interval, comparison.decision
    span = decision_span(s, best, best / 2, best * 2, margin=1.6)
    chart = Chart(interval_axis(s), cost_axis(s), span, log_x=True, height=320)
    x, coarse = (without_ripples(s, each) for each in (chart.across(), chart.across(28)))
    costs = yearly_cost(s, x)
    chart.reach_up_to(cost_top(costs * 1.2))
    low, high = middle_range(decision.costs(coarse))
    chart.ribbon("90 % range of the cost", coarse, low, high, BLUE)
    chart.line("With the fitted life", x, costs, BLUE)

    label = "Best fit" if advised.action == "unsure" else "Best"
    chart.mark(best, f"{label}: {figure(best)} {s.symbol}", COLOURS[s.goal])
    chart.mark(s.today_interval, f"Today: {figure(s.today_interval)} {s.symbol}")
    return chart


def families_table(ranking: Ranking, chosen: Fit | None, scenario: Scenario) -> None:
    close = [name_of(fit) for fit in ranking.plausible]
    rows, answers = [], []
    for fit in ranking.fits:
        behind = fit.aicc - ranking.fits[0].aicc
        gap = cells.measured(figure(round(behind, 1)), behind)
        described = phrasing.describe_life(fit.life, scenario.symbol).split(": ")
        try:
            answer = Comparison(scenario.with_life(fit.life)).recommended
        except InputError:
            rows.append(Row([*described, gap], note="Too extreme a life to plan with."))
            continue
        if name_of(fit) in close and not math.isnan(answer.interval):
            answers.append(answer.interval)
        mean = float(fit.life.mean)
        results = [
            cells.measured(f"{figure(mean)} {scenario.symbol}", mean, scenario.symbol),
            phrasing.interval(answer.interval, scenario.symbol),
            phrasing.money(answer.cost, scenario.currency),
        ]
        rows.append(Row([*described, gap, *results], chosen=fit is chosen))
    rows += [Row([name], note=reason) for name, reason in ranking.refusals.items()]
    verdict = f"{close[0]} fits clearly best."
    if len(close) > 1:
        spread = phrasing.span((min(answers), max(answers)) if answers else None, scenario.symbol)
        verdict = f"The records cannot tell {listing(close)} apart. Their best interval: {spread}."
    page.say(verdict)
    header = [
        "Family",
        "Parameters",
        "AICc above the best",
        "Mean life",
        "Best interval",
        "Cost a year",
    ]
    page.table(
        header,
        rows,
        "AICc scores the fit: lower is better, and a gap under 2 means nothing. Do not act on a "
        "family that fits clearly worse.",
        words=2,
    )


def fit_charts(steps: Steps, life: Lifetime, records: Records, unit: str) -> list[Chart]:
    """The probability plot, and the Kaplan–Meier curve."""

    def on_paper(share: Values) -> Values:
        return np.log(-np.log1p(-np.clip(share, 1e-12, 1 - 1e-12)))

    span = frame(steps.ages, records.oldest, margin=1.3)
    x = across(span, 60)
    heights = on_paper(steps.plotted if len(steps.ages) else life.failed_by(x))
    limits = (heights.min() - 0.7, heights.max() + 0.7)
    paper = Chart(f"Age ({unit})", "Share failed (Weibull paper)", span, limits, log_x=True)
    shares = [1e-5, 1e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.999]
    paper.layout["yaxis"] |= {
        "tickvals": on_paper(shares).tolist(),
        "ticktext": list(map(percent, shares)),
        "zeroline": False,
    }
    hover = {"hovertext": list(map(percent, steps.plotted)), "hoverinfo": "x+text"}
    paper.points("Records", steps.ages, on_paper(steps.plotted), GREY, 7, **hover)
    paper.line("Fit", x, on_paper(life.failed_by(x)), VIOLET, hoverinfo="skip")

    span = (0, round_up(records.oldest))
    x, survival = across(span), np.append(1.0, steps.survival)
    curve = Chart(f"Age ({unit})", "Still working (%)", span)
    stairs = {"color": GREY, "shape": "hv"}
    curve.line(
        "Kaplan–Meier",
        [0, *steps.ages, records.oldest],
        100 * np.append(survival, survival[-1]),
        GREY,
        line=stairs,
    )
    curve.line("Fit", x, 100 * life.survival(x), VIOLET)
    return [paper, curve]
