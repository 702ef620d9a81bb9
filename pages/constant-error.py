import math

import numpy as np
import streamlit as st

from pages.kit import controls, page, state
from pages.present import cells, phrasing
from pages.present.charts.chart import Chart
from pages.present.charts.schedules import gaps_chart, timetable_chart
from pages.present.markup import Figure
from pages.present.palette import SERIES
from pages.views.papers import paper_page
from pages.views.scenario.takeaway import dated_plan
from pmcore.papers import constant_error as model
from pmcore.text import figure, listing, percent

ABOUT = "When to check units on trial, to learn how long they last. Not for machines in service."
SAMPLES = paper_page.Machine(
    "the samples",
    "An illustration: sample power supplies on a test bench",
)
CHARTED = 6
PRICING = ("wear_out", "check_cost", "downtime_cost")
TABS = ("The schedule", "Beside the cheapest", "The rounded plan", "Coefficients", "Take away")
METHOD = r"""
A failure found at check $i$ happened since check $i - 1$. Holding $(t_i - t_{i-1})/t_i$ at
$\varepsilon$, and starting at $t_1 = \varepsilon m_0$, gives

$$t_i = K(i)\,m_0, \qquad K(i) = \frac{\varepsilon}{(1 - \varepsilon)^{i-1}}, \qquad
K^*(i) = \varepsilon K(i) \text{ for the gaps.}$$

The schedule starts again after each repair. The checks and hidden time in a life are our addition,
for random failures and checks that never miss. The fixed interval in the answer starts at $t_1$
too, and is $t_2 - t_1$, the longest that keeps the error within $\varepsilon$.

The paper's Table 3 prints $K^*$ one row too high.
Its Table 4 counts the first gap from a notional $t_0$; the real first wait is $t_1$, and a failure
within it is not placed to within $\varepsilon$. Its Table 5 rounds the gaps, which lifts the error
to 0.333. The paper speaks only of "a mechatronic system"; the trial is ours. The schedule prevents
no failure, and its growing waits do not suit a part that wears out.

**Source.** Kondić and Horvat, *Analytical procedure for determining moments and time intervals
between preventive checks of devices*.
"""


def beside_the_cheapest(plan: model.ConstantError) -> None:
    for column, name in zip(st.columns(len(PRICING)), PRICING, strict=True):
        with column:
            controls.fields("constant", [name])
    own, cheapest = plan.beside_the_cheapest()
    if not len(cheapest.times):
        page.say("At these prices there is no schedule to find: check never, or all the time.")
        return
    costs = [
        phrasing.money(365 * plan.hours_per_day * each.cost_rate, state.scenario().currency)
        for each in (own, cheapest.performance, cheapest.even.performance)
    ]
    page.say(
        f"The paper's schedule costs {costs[0]} a year, the cheapest uneven one {costs[1]}, and "
        f"the best even checks {costs[2]}. The more a part wears, the more the gaps should shrink."
    )
    end = max(2 * plan.mean_life, 3 * cheapest.times[0])
    ages = cheapest.until(end)
    schedules = {
        "The paper's schedule": model.ages_until(plan.mean_life, plan.error, end),
        "The cheapest schedule": ages[ages <= end],
    }
    page.draw(gaps_chart(schedules, "h"))


def unit_for(plan: model.ConstantError) -> tuple[str, float]:
    """Returns the one unit of the sentences and labels, and the running hours that make one."""
    year, third_check = 365 * plan.hours_per_day, plan.mean_life * model.coefficient(plan.error, 3)
    for unit, hours, least in (("years", year, 10), ("months", year / 12, 1)):
        if third_check >= least * hours:
            return unit, hours
    return "running hours", 1.0


def results() -> None:
    plan = state.form("constant", model.ConstantError())
    score, (unit, hours) = plan.score(), unit_for(plan)
    charted = plan.mean_life / hours * model.coefficient(plan.error, np.arange(1.0, CHARTED + 1))
    # A small error puts the checks close together, and more digits must then tell them apart.
    digits = 1 + max(1, math.ceil(-math.log10(plan.error)))
    labels = [figure(age, digits) for age in charted]
    # Few units outlive three mean lives, so the answer lists no check much beyond that.
    listed = labels[: np.clip(np.sum(charted * hours < 3 * plan.mean_life), 3, 5)]
    error = percent(plan.error)

    def lasting(running_hours: float, digits: int = 2) -> str:
        time = running_hours / hours
        return cells.measured(f"{figure(time, digits)} {unit}", time, unit)

    machine, unnoticed = paper_page.machine(SAMPLES), lasting(score.hidden_downtime)
    # The user's own asset may be in service, where a failure that waits to be found does harm.
    in_service = (
        "This schedule prevents no failure, and does not suit wear-out. A failure goes unnoticed "
        f"for {unnoticed} on average."
    )
    even_checks = plan._checks_with_even_waits()
    spared, growth = 1 - score.checks / even_checks, plan.error / (1 - plan.error)
    gain = (
        f", with {percent(spared, 2)} fewer checks than a fixed interval" if spared >= 0.01 else ""
    )
    page.answer(
        f"To learn the life of {machine.name}, check at {listing(listed)} {unit}, and so on.",
        f"That shows how long each one lasts{gain}. Later waits can grow, as the exact day "
        "matters less in a long life.",
        [
            Figure("Each life is known to", f"within {error}", f"if it is over {labels[0]} {unit}"),
            Figure(
                "Checks for each unit, on average",
                figure(score.checks, 2),
                f"against {figure(even_checks, 2)} at a fixed interval that is as accurate",
            ),
        ],
        machine.subject,
        [] if machine is SAMPLES else [in_service],
    )
    # The axis stays in months whatever the sentence's unit, since a new title slows a drag.
    months = charted * hours / (365 * plan.hours_per_day / 12)
    page.draw(timetable_chart(months, [f"at {label} {unit}" for label in labels]))

    with page.tabs(*TABS) as tab:
        ages, day = plan.ages(), plan.hours_per_day
        numbers, gaps = range(1, len(ages) + 1), np.diff(ages, prepend=0)
        if tab == "The schedule":
            interval, even = plan.evenly_spaced()
            page.table(
                ["Check", "At the age of", "Wait before it"],
                [
                    [str(number), lasting(age, digits + 1), lasting(gap, 3)]
                    for number, age, gap in zip(numbers, ages, gaps, strict=True)
                ],
                f"After the second, each wait is {percent(growth, 2)} longer than the last. "
                "Start again after a repair. As many checks spaced evenly, every "
                f"{lasting(interval)}, would leave a failure unnoticed for "
                f"{lasting(even.hidden_downtime)} on average, against {unnoticed} here.",
            )
            controls.fields("constant", ["checks"])
        elif tab == "Beside the cheapest":
            beside_the_cheapest(plan)
        elif tab == "The rounded plan":
            controls.fields("constant", ["rounding"])
            rounded = plan.rounded_ages()
            gaps = np.diff(rounded, prepend=0) / day
            errors = ["", *map(cells.percent, model.relative_errors(rounded))]
            page.table(
                ["Check", "Wait (months)", "Wait (weeks)", "Age (h)", "True error"],
                [
                    [
                        str(n),
                        cells.number(gap * 12 / 365),
                        cells.number(gap / 7),
                        cells.whole(age),
                        true_error,
                    ]
                    for n, gap, age, true_error in zip(numbers, gaps, rounded, errors, strict=True)
                ],
            )
        elif tab == "Coefficients":
            shown = sorted({0.1, 0.2, 0.3, plan.error})
            page.say(f"For errors of {listing(map(percent, shown))}: multiply by the mean life.")
            charts = []
            for title, curve, start in (
                ("K: age at the check", model.coefficient, 1),
                ("K*: wait before it", model.gap_coefficient, 2),
            ):
                checks = np.arange(start, 16.0)
                chart = Chart(
                    "Check number", title, (0.5, 15.5), (0.005, 100), log_y=True, height=320
                )
                for each, colour in zip(shown, SERIES, strict=False):
                    chart.line(f"ε = {figure(each)}", checks, curve(each, checks), colour)
                charts.append(chart)
            page.draw_side_by_side(charts)
            columns = (numbers, ages, ages / day, gaps, gaps / day)
            page.table(
                ["Check", "Age (h)", "Age (days)", "Wait (h)", "Wait (days)"],
                [[cells.whole(float(cell)) for cell in row] for row in zip(*columns, strict=True)],
                "The schedule in hours and days, as the paper's Table 4 gives it.",
            )
        else:
            page.say("The rounded plan, as dated jobs.")
            controls.fields("constant", ["rounding"])
            dated_plan(plan.rounded_until, 365 * day, "h", "Check", "constant-error plan", years=10)


with page.open_page("constant-error"):
    paper_page.toolbar(ABOUT, {"constant": model.ConstantError()}, model.from_scenario)
    paper_page.sliders("constant", model.ConstantError(), ["mean_life", "error", "hours_per_day"])
    page.live(results)
    page.method(METHOD)
