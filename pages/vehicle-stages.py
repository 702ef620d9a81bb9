from functools import partial

import numpy as np
import streamlit as st

from pages.kit import controls, page, state
from pages.present import phrasing
from pages.present.charts.chart import Chart, round_up
from pages.present.markup import Figure
from pages.present.palette import GREEN, GREY, RED, SERIES, VIOLET
from pages.views.papers import paper_page
from pages.views.scenario.takeaway import dated_plan
from pmcore.forms import Form
from pmcore.papers import vehicle_stages as model
from pmcore.papers.vehicle_stages import PAPER_ADVICE, STAGE_NAMES
from pmcore.text import figure, listing, nines, whole

WHEN = "a vehicle's failure rate changes over its life, and its checks can be wrong either way."
METHOD = r"""
In each stage failures come at $Z(\tau) = \beta\lambda\tau^{\beta-1}$ a year. The paper's downtime
(8) only rises with the number of checks, so it has no minimum, and its result

$$k = \frac{t_{rc}(Z t_{rc} - t_{ptc})}{Z t_{rc}(Z t_{rc} + 1)} \qquad (14)$$

does not follow from it and changes with the time unit. We plot it as printed, with $\tau$ in years
and times in hours, read as months between checks.

**The recommendation is ours:** at each age, failure finding for most availability, at the constant
rate $Z$, with detection $p_2$ and false alarms $1 - p_2$. A stage uses its midpoint's interval.

The first stage's counts add up to 8, not to the printed 6, so we divide by their sum. With
$p_2 + p_3 = 1$, the paper's $P_{TD}$ and $P_R$ are the same number.

**Source.** Cucu and Dumitru, *Periodic control optimization according to availability for
vehicles*.
"""
STAGES = {f"stage{number}": stage for number, stage in enumerate(model.STAGES, 1)}
EXAMPLES: dict[str, Form] = {"vehicle": model.Vehicle(), **STAGES}
OWN = ["hours_per_month", "km_per_month", "check_hours", "repair_working_hours"]
DECISIONS = (
    "S1: failed, repaired (right)",
    "S2: failure near, repaired (right)",
    "S3: failure near, sent on (wrong)",
    "S4: sound, repaired (wrong)",
    "S5: sound, sent on (right)",
    "Right decision, P_TD",
    "Wrong decision, P_FD",
    "Sent for repair, P_R as printed",
    "Driven on, P_D as printed",
)


def results() -> None:
    vehicle = state.form("vehicle", model.Vehicle())
    life = model.VehicleLife(vehicle, [state.form(key, stage) for key, stage in STAGES.items()])
    rounded = [round(value, 2) if value > 0.1 else value for value in life.plan]
    months = [phrasing.interval(value, "months") for value in rounded]
    distances = [phrasing.interval(value * vehicle.km_per_month, "km") for value in life.plan]
    plans = {
        "Staged plan": life.plan,
        "Monthly checks": (1,) * 4,
        "The paper's advice": PAPER_ADVICE,
    }
    lost = {name: life.downtime_hours(plan) for name, plan in plans.items()}

    staged, monthly, advised = (figure(hours.sum()) for hours in lost.values())
    ordinary = all(0 < value < np.inf for value in life.plan)
    page.answer(
        f"Check every {listing(map(figure, rounded))} months, stage by stage."
        if ordinary
        else f"Check, stage by stage: {listing(months)}.",
        f"Over {figure(life.ends[-1])} years that loses {staged} working hours, against {monthly} "
        f"with monthly checks and {advised} on the paper's advice.",
        [
            Figure(f"{name}, to year {figure(end)}", interval, distance)
            for name, end, interval, distance in zip(
                STAGE_NAMES, life.ends, months, distances, strict=True
            )
        ],
    )

    ages = life.ages(np.linspace(0.02, 0.98, 7))
    ours, printed = life.best_months(ages), life.equation_14(ages)
    top = round_up(1.1 * max(*PAPER_ADVICE, *life.plan[np.isfinite(life.plan)]))
    chart = Chart("Vehicle age (years)", "Months between checks", (0, life.ends[-1]), (0, top))
    chart.pieces("Best at each age (ours)", ages, ours, GREEN)
    chart.pieces("Equation (14) as printed", ages, printed, RED, "dash")
    chart.pieces("The paper's advice", [life.starts, life.ends], [PAPER_ADVICE] * 2, GREY, "dot")
    chart.points("Staged plan", life.ages(), life.plan, GREEN)
    page.draw(chart)

    with page.tabs("The plans", "Decisions", "Downtime split", "Failure rate", "Take away") as tab:
        if tab == "The plans":
            rows = [
                ["Our interval", *months, ""],
                ["In kilometres", *distances, ""],
                ["Equation (14) as printed", *map(figure, life.equation_14(life.ages())), ""],
                ["The paper's advice (months)", *map(figure, PAPER_ADVICE), ""],
                *(
                    [f"Hours lost: {name.lower()}", *map(whole, (*hours, hours.sum()))]
                    for name, hours in lost.items()
                ),
            ]
            note = (
                "Equation (14) does not follow from the paper's model, so the intervals are ours."
            )
            page.table(["At the midpoint of", *STAGE_NAMES, "Whole life"], rows, note)
        elif tab == "Decisions":
            columns = [[f"{p:.3f}" for p in (*s.cases(), *s.decisions())] for s in life.stages]
            page.table(["Share of checks", *STAGE_NAMES], zip(DECISIONS, *columns, strict=True))
        elif tab == "Downtime split":
            chart = Chart("", "Clock hours down a year", height=300)
            chart.layout["barmode"] = "stack"
            for (cause, hours), colour in zip(
                life.recorded_downtime().items(), SERIES, strict=False
            ):
                chart.bars(cause, STAGE_NAMES, hours / (life.ends - life.starts), colour)
            page.draw(chart)
            row = ["Availability, equation (6)", *map(nines, life.recorded_availability())]
            page.table(["From the recorded counts", *STAGE_NAMES], [row])
        elif tab == "Failure rate":
            chart = Chart(
                "Vehicle age (years)", "Failures a year, Z", (0, life.ends[-1]), height=300
            )
            chart.pieces("", ages, life.intensity(ages), VIOLET)
            page.draw(chart)
        else:
            yearly_km = 12 * vehicle.km_per_month
            dated_plan(
                lambda _: life.check_ages() * yearly_km,
                yearly_km,
                "km",
                "Check",
                "vehicle",
                years=13,
            )


with page.open_page("vehicle-stages"):
    paper_page.toolbar(WHEN, EXAMPLES, model.from_scenario)
    vehicle = paper_page.sliders("vehicle", model.Vehicle(), OWN)
    with st.sidebar:
        edited, names = state.memory(paper_page.Edited), dict(zip(STAGES, STAGE_NAMES, strict=True))
        controls.select(
            "stage", "Stage to edit", names, edited.stage, partial(setattr, edited, "stage")
        )
        paper_page.sliders(edited.stage, STAGES[edited.stage])
        controls.folded(
            "For the paper's equations", "vehicle", [n for n in vehicle.declared() if n not in OWN]
        )
    page.live(results)
    page.method(METHOD)
