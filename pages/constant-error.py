import numpy as np
import streamlit as st

from pages.kit import controls, page, state
from pages.present import cells, phrasing
from pages.present.charts.chart import Chart
from pages.present.charts.schedules import gaps_chart, waits_chart
from pages.present.markup import Figure
from pages.present.palette import SERIES
from pages.views.papers import paper_page
from pages.views.scenario.takeaway import dated_plan
from pmcore.papers import constant_error as model
from pmcore.text import calendar_time, figure, listing, percent

ABOUT = (
    "When to check to learn a machine's life. It prevents no failure, and does not suit wear-out."
)
SYSTEM = paper_page.Machine("the system", "The paper's example: a mechatronic system")
PRICING = ("wear_out", "check_cost", "downtime_cost")
TABS = ("The schedule", "Beside the cheapest", "The rounded plan", "Coefficients", "Take away")
METHOD = r"""
A failure found at check $i$ happened since check $i - 1$. Holding $(t_i - t_{i-1})/t_i$ at
$\varepsilon$, and starting at $t_1 = \varepsilon m_0$, gives

$$t_i = K(i)\,m_0, \qquad K(i) = \frac{\varepsilon}{(1 - \varepsilon)^{i-1}}, \qquad
K^*(i) = \varepsilon K(i) \text{ for the gaps.}$$

The schedule starts again after each repair. The checks and hidden time in a life are our addition,
for random failures and checks that never miss. The paper's Table 3 prints $K^*$ one row too high.
Its Table 4 counts the first gap from a notional $t_0$; the real first wait is $t_1$, and a failure
within it is not placed to within $\varepsilon$. Its Table 5 rounds the gaps, which lifts the error
to 0.333.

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


def results() -> None:
    plan = state.form("constant", model.ConstantError())
    ages, rounded, score = plan.ages(), plan.rounded_ages(), plan.score()
    numbers, day = range(1, len(ages) + 1), plan.hours_per_day
    true_errors = model.relative_errors(rounded)

    gaps = np.diff(ages, prepend=0)
    start, then = (calendar_time(gap / day / 365) for gap in gaps[:2])
    machine = paper_page.machine(SYSTEM)
    page.answer(
        f"To learn how long {machine.name} lasts, check it after {start}, again {then} later, "
        "then ever less often.",
        f"That dates a failure after the first check to within {percent(plan.error)} of its age, "
        "so the older it is, the longer you can wait. Start again after a repair.",
        [
            Figure("Each later wait grows by", percent(1 / (1 - plan.error) - 1)),
            Figure("Checks in a life", figure(score.checks), "on average"),
            Figure("A failure lies hidden for", f"{figure(score.hidden_downtime)} h", "on average"),
        ],
        machine.subject,
    )
    page.draw(waits_chart(gaps / day / 365, ages <= plan.mean_life))

    with page.tabs(*TABS) as tab:
        if tab == "The schedule":
            columns = (numbers, ages, ages / day, gaps, gaps / day)
            interval, even = plan.evenly_spaced()
            page.table(
                ["Check", "Age (h)", "Age (days)", "Wait (h)", "Wait (days)"],
                [[cells.whole(float(cell)) for cell in row] for row in zip(*columns, strict=True)],
                f"As many checks spaced evenly, every {figure(interval)} h, would leave a failure "
                f"hidden for {figure(even.hidden_downtime)} h.",
            )
        elif tab == "Beside the cheapest":
            beside_the_cheapest(plan)
        elif tab == "The rounded plan":
            gaps = np.diff(rounded, prepend=0) / day
            errors = ["", *map(cells.percent, true_errors)]
            page.table(
                ["Check", "Wait (months)", "Wait (weeks)", "Age (h)", "True error"],
                [
                    [
                        str(n),
                        cells.number(gap * 12 / 365),
                        cells.number(gap / 7),
                        cells.whole(age),
                        error,
                    ]
                    for n, gap, age, error in zip(numbers, gaps, rounded, errors, strict=True)
                ],
            )
        elif tab == "Coefficients":
            shown = sorted({0.1, 0.2, 0.3, plan.error})
            page.say(f"For errors of {listing(map(percent, shown))}: multiply by the mean life.")
            charts = []
            for title, curve, first in (
                ("K: age at the check", model.coefficient, 1),
                ("K*: wait before it", model.gap_coefficient, 2),
            ):
                checks = np.arange(first, 16.0)
                chart = Chart(
                    "Check number", title, (0.5, 15.5), (0.005, 100), log_y=True, height=320
                )
                for error, colour in zip(shown, SERIES, strict=False):
                    chart.line(f"ε = {figure(error)}", checks, curve(error, checks), colour)
                charts.append(chart)
            page.draw_side_by_side(charts)
        else:
            page.say("The rounded plan, as dated jobs.")
            dated_plan(plan.rounded_until, 365 * day, "h", "Check", "constant-error plan", years=10)


with page.open_page("constant-error"):
    paper_page.toolbar(ABOUT, {"constant": model.ConstantError()}, model.from_scenario)
    asked = [name for name in model.ConstantError.declared() if name not in PRICING]
    paper_page.sliders("constant", model.ConstantError(), asked)
    page.live(results)
    page.method(METHOD)
