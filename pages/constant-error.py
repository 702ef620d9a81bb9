import numpy as np

from pages.kit import page, state
from pages.present.charts.chart import Chart, frame
from pages.present.markup import Figure
from pages.present.palette import SERIES, SKY, VIOLET
from pages.views.papers import paper_page
from pages.views.scenario.takeaway import dated_plan
from pmcore.papers import constant_error as model
from pmcore.text import calendar_time, figure, listing, percent, whole

WHEN = "you need to know when a hidden failure happened. It does not suit a part that wears out."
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


def results() -> None:
    plan = state.form("constant", model.ConstantError())
    ages, rounded, score = plan.ages(), plan.rounded_ages(), plan.score()
    numbers, day = range(1, len(ages) + 1), plan.hours_per_day
    true_errors = model.relative_errors(rounded)

    page.answer(
        f"Check at {', '.join(map(whole, ages[:3]))} h, and so on.",
        f"After the first check, any failure is then placed to within {percent(plan.error)} of its "
        "age. Start again after each repair.",
        [
            Figure("First check after", calendar_time(ages[0] / day / 365)),
            Figure("Checks in a life", figure(score.checks)),
            Figure("A failure lies hidden for", f"{figure(score.hidden_downtime)} h", "on average"),
            Figure(
                "Error of the rounded plan", percent(true_errors.max()), f"whole {plan.rounding}"
            ),
        ],
    )

    span = frame([*ages, *rounded], 1, margin=1.02)
    # An even axis shows the gaps widening, until it crowds the first checks together.
    crowded = ages[1] - ages[0] < span[1] / 100
    axis_span = span if crowded else (0, span[1])
    chart = Chart("Running hours since new", "", axis_span, log_x=bool(crowded), height=260)
    chart.layout["yaxis"] |= {"range": [1.6, -0.8], "type": "category"}
    for name, times, colour in (("Exact", ages, VIOLET), ("Rounded", rounded, SKY)):
        labels = {
            "text": list(map(str, numbers)),
            "textposition": "top center",
            "textfont": {"color": colour},
        }
        chart.points(
            name,
            times,
            [name] * len(times),
            colour,
            12,
            mode="markers+text",
            showlegend=False,
            **labels,
        )
    chart.mark(plan.mean_life, f"Mean life: {whole(plan.mean_life)} h")
    page.draw(chart)

    with page.tabs("The schedule", "The rounded plan", "Coefficients", "Take away") as tab:
        if tab == "The schedule":
            gaps = np.diff(ages, prepend=0)
            columns = (numbers, ages, ages / day, gaps, gaps / day)
            interval, even = plan.evenly_spaced()
            page.table(
                ["Check", "Age (h)", "Age (days)", "Wait (h)", "Wait (days)"],
                [[whole(float(cell)) for cell in row] for row in zip(*columns, strict=True)],
                f"As many checks spaced evenly, every {figure(interval)} h, would leave a failure "
                f"hidden for {figure(even.hidden_downtime)} h.",
            )
        elif tab == "The rounded plan":
            gaps = np.diff(rounded, prepend=0) / day
            errors = ["", *map(percent, true_errors)]
            page.table(
                ["Check", "Wait (months)", "Wait (weeks)", "Age (h)", "True error"],
                [
                    [str(n), figure(gap * 12 / 365), figure(gap / 7), whole(age), error]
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
    paper_page.toolbar(WHEN, {"constant": model.ConstantError()}, model.from_scenario)
    paper_page.sliders("constant", model.ConstantError())
    page.live(results)
    page.method(METHOD)
