from functools import partial

import numpy as np
import streamlit as st

from pages.kit import controls, page, state
from pages.present import cells, frequency_words, phrasing
from pages.present.charts.chart import Chart, round_up
from pages.present.markup import Figure
from pages.present.palette import GREEN, GREY, RED, SERIES, VIOLET, translucent
from pages.views.papers import paper_page
from pages.views.scenario.takeaway import dated_plan
from pmcore.forms import Form, Number
from pmcore.papers import vehicle_stages as model
from pmcore.papers.vehicle_stages import PAPER_ADVICE, STAGE_NAMES
from pmcore.text import figure

ABOUT = "How often to check a vehicle as it ages, when a check can be wrong either way."
VEHICLE = paper_page.Machine("the vehicle", "The paper's example: a road vehicle")
YEARLY_FAILURES = Number(
    "Mean time between failures", "years", (0.2, 50), "At the stage's midpoint."
)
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


def vehicle_life() -> model.VehicleLife:
    stages = [state.form(key, stage) for key, stage in STAGES.items()]
    return model.VehicleLife(state.form("vehicle", model.Vehicle()), stages)


def failures_slider(key: str) -> None:
    """Asks for failures a year in place of the paper's scale λ, which is proportional to them."""
    place = list(STAGES).index(key)

    def per_scale() -> float:
        stage = state.form(key, STAGES[key])
        start = controls.value_of(f"stage{place}", "end") if place else 0.0
        return float(stage.intensity((start + stage.end) / 2) / stage.rate)

    controls.slider(
        f"{key}-mean",
        YEARLY_FAILURES,
        lambda: 1 / (per_scale() * controls.value_of(key, "rate")),
        lambda years: state.edit(key, "rate", 1 / (per_scale() * years)),
    )


def plan_chart(life: model.VehicleLife) -> Chart:
    with np.errstate(divide="ignore"):
        checks = 12 / life.plan
    top = round_up(1.1 * checks[np.isfinite(checks)].max(initial=1))
    span = 0, life.ends[-1]
    chart = Chart("Vehicle age (years)", "Checks a year", span, (0, top), keeps_x=False)
    chart.layout["barmode"] = "overlay"
    heights, lengths = np.minimum(checks, top), life.ends - life.starts
    for place, (name, middle) in enumerate(zip(STAGE_NAMES, life.ages(), strict=True)):
        height, colour = heights[place], SERIES[place]
        chart.bars("", middle, height, translucent(colour, 0.6), width=float(lengths[place]))
        chart.call_out(middle, height, name, frequency_words.how_often(life.plan[place]), colour)
    return chart


def beside_the_paper(life: model.VehicleLife) -> Chart:
    ages = life.ages(np.linspace(0.02, 0.98, 7))
    top = round_up(1.1 * max(*PAPER_ADVICE, *life.plan[np.isfinite(life.plan)]))
    chart = Chart("Vehicle age (years)", "Months between checks", (0, life.ends[-1]), (0, top))
    chart.pieces("Best at each age (ours)", ages, life.best_months(ages), GREEN)
    chart.pieces("Equation (14) as printed", ages, life.equation_14(ages), RED, "dash")
    chart.pieces("The paper's advice", [life.starts, life.ends], [PAPER_ADVICE] * 2, GREY, "dot")
    return chart


def results() -> None:
    life = vehicle_life()
    vehicle, years = life.vehicle, figure(life.ends[-1])
    plans = {
        "Staged plan": life.plan,
        "Monthly checks": (1,) * 4,
        "The paper's advice": PAPER_ADVICE,
    }
    lost = {name: life.downtime_hours(plan) for name, plan in plans.items()}
    staged, monthly, _ = (hours.sum() for hours in lost.values())
    ages, machine = life.ages(), paper_page.machine(VEHICLE)
    failures = life.intensity(ages)
    reason = (
        "That loses the fewest working hours: each check takes it out of work, but a failure stays "
        "hidden until the next one."
    )
    if vehicle.check_hours == 0:
        reason = "That loses the fewest working hours, counting hidden failures and false alarms."
    # Only a clear rise in failures, met by clearly closer checks, is given as their cause.
    if failures[3] > 2 * failures[1] and 1.5 * life.plan[3] < life.plan[1]:
        reason += " In old age it fails more often, so it needs more checks."
    how_often = frequency_words.by_stage(life.starts.tolist(), life.plan.tolist())
    page.answer(
        f"Check {machine.name} {how_often}.",
        reason,
        [
            Figure(
                f"Working hours lost in {years} years",
                figure(staged),
                f"against {figure(monthly)} with monthly checks",
            ),
            Figure(
                "Failures a year in old age",
                figure(failures[3], 2),
                f"against {figure(failures[1], 2)} when it is young",
            ),
        ],
        machine.subject,
    )
    page.draw(plan_chart(life))

    with page.tabs("The plans", "Decisions", "Downtime split", "Failure rate", "Take away") as tab:
        if tab == "The plans":
            months = [phrasing.interval(value, "months") for value in life.plan]
            distances = [phrasing.interval(v * vehicle.km_per_month, "km") for v in life.plan]
            rows = [
                ["Our interval", *months],
                ["In kilometres", *distances],
                ["Equation (14) as printed", *map(cells.number, life.equation_14(life.ages()))],
                ["The paper's advice (months)", *map(cells.number, PAPER_ADVICE)],
            ]
            note = (
                "Equation (14) does not follow from the paper's model, so the intervals are ours."
            )
            page.table(["At the midpoint of", *STAGE_NAMES], rows, note, measures_in_rows=True)
            page.table(
                ["Working hours lost", *STAGE_NAMES, "Whole life"],
                [[name, *map(cells.number, (*hours, hours.sum()))] for name, hours in lost.items()],
            )
            page.draw(beside_the_paper(life))
        elif tab == "Decisions":
            columns = [
                [cells.measured(f"{p:.3f}", p) for p in (*s.cases(), *s.decisions())]
                for s in life.stages
            ]
            page.table(["Share of checks", *STAGE_NAMES], zip(DECISIONS, *columns, strict=True))
        elif tab == "Downtime split":
            chart = Chart("", "Clock hours down a year", height=300)
            chart.layout["barmode"] = "stack"
            for (cause, hours), colour in zip(
                life.recorded_downtime().items(), SERIES, strict=False
            ):
                chart.bars(cause, STAGE_NAMES, hours / (life.ends - life.starts), colour)
            page.draw(chart)
            row = ["Availability, equation (6)", *map(cells.nines, life.recorded_availability())]
            page.table(["From the recorded counts", *STAGE_NAMES], [row], measures_in_rows=True)
        elif tab == "Failure rate":
            chart = Chart(
                "Vehicle age (years)", "Failures a year, Z", (0, life.ends[-1]), height=300
            )
            ages = life.ages(np.linspace(0.02, 0.98, 7))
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
    paper_page.toolbar(ABOUT, EXAMPLES, model.from_scenario)
    vehicle = paper_page.sliders("vehicle", model.Vehicle(), OWN)
    with st.sidebar:
        edited, names = state.memory(paper_page.Edited), dict(zip(STAGES, STAGE_NAMES, strict=True))
        controls.select(
            "stage", "Stage to edit", names, edited.stage, partial(setattr, edited, "stage")
        )
        failures_slider(edited.stage)
        controls.fields(edited.stage, ["end", "judgement"])
        controls.folded(
            "The stage's record", edited.stage, ["failed", "failing", "sound", "shape", "rate"]
        )
        controls.folded(
            "For the paper's equations", "vehicle", [n for n in vehicle.declared() if n not in OWN]
        )
    page.live(results)
    page.method(METHOD)
