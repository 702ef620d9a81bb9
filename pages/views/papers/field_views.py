"""The field-data page's inputs, chart and tables."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import streamlit as st

from pages.kit import controls, page, state
from pages.kit.binding import bound
from pages.present import cells
from pages.present.charts.chart import Chart, round_up
from pages.present.palette import GREY, PINK, SKY, VIOLET
from pages.views.papers import paper_page
from pages.views.records import shelf
from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.forms import Number
from pmcore.papers import field_simulation
from pmcore.papers.field_data import (
    LAWS,
    STUDIED_SHARE,
    Curve,
    Failures,
    FieldData,
    curve_through,
    onto_scenario,
)
from pmcore.records.reader import read_ages
from pmcore.text import figure, listing

KEY = "field"
# The two ages lie either side of the usual targets, so that the answer is not one of them.
_KNOWN = {0.01: "1 in 100", 0.2: "1 in 5"}


@dataclass
class _Given:
    source: str = "records"
    ages: str | None = None
    trials: Sequence[field_simulation.Trial] = ()


def example_ages() -> Floats:
    """Returns synthetic ages of the first 20 failures among 100 units."""
    shares = np.sort(np.random.default_rng(3).random(100))[:20]
    return np.asarray(field_simulation.TRUE_LIVES["lognormal"].quantile(shares)).round(1)


def use_coefficients() -> None:
    state.memory(_Given).source = "coefficients"


def _paste(text: str) -> None:
    if state.memory(_Given).ages is None:
        unit = state.scenario().unit
        if controls.value_of(KEY, "unit") == FieldData.unit:
            state.edit(KEY, "unit", unit)
            state.tell(
                f"Your ages are taken as {unit}, like the scenario's. Change that in the sidebar."
            )
    state.memory(_Given).ages = text


def _age_at(share: float) -> float:
    return float(np.log(share / controls.value_of(KEY, "a0")) / controls.value_of(KEY, "a1"))


def _set_age(share: float, age: float) -> None:
    early, late = (age if each == share else _age_at(each) for each in _KNOWN)
    if late <= early:
        raise InputError("The age by which 1 in 5 has failed must be later than that for 1 in 100.")
    # The share failed grows tenfold by the age for 1 in 10, and twentyfold by that for 1 in 5.
    one_in_ten = early + (late - early) * math.log(10) / math.log(20)
    state.store(KEY, state.form(KEY, FieldData()).having(curve_through(early, one_in_ten)))


def _ages_allowed(share: float) -> tuple[tuple[float, float], float]:
    """Returns the ends and the step of one age's slider, which stops short of the other age."""
    early, late = map(_age_at, _KNOWN)
    step = round_up(early / 50)
    if share == min(_KNOWN):
        return (step, max(step * math.ceil(late / step - 1.5), 2 * step)), step
    first = step * math.floor(early / step + 1.5)
    return (first, first + 100 * step), step


def _curve_sliders() -> None:
    if _age_at(min(_KNOWN)) <= 0:
        page.say("This curve starts above 1 in 100 failed. Change its coefficients below.", "faint")
        return
    unit = controls.value_of(KEY, "unit")
    for share, words in _KNOWN.items():
        span, step = _ages_allowed(share)
        number = Number(f"{words} has failed by", unit, span, "Left without a service.", step=step)
        controls.slider(
            f"field-by-{100 * share:.0f}", number, partial(_age_at, share), partial(_set_age, share)
        )


def sidebar() -> Failures | None:
    """Draw the inputs, and return the failures if they are known."""
    records, given = shelf.open_assets_records(), state.memory(_Given)
    sources = {"coefficients": "Two known ages", "ages": "Pasted failure ages"}
    if records:
        sources["records"] = "The records on Your data"
    source = given.source if given.source in sources else "coefficients"
    text = " ".join(map(figure, example_ages())) if given.ages is None else given.ages
    with st.sidebar:
        controls.select(
            "field-source", "Start from", sources, source, partial(setattr, given, "source")
        )
        if source == "ages":
            label = (
                "Failure ages (synthetic: paste yours)" if given.ages is None else "Failure ages"
            )
            st.text_area(
                label,
                text,
                help="With spaces or new lines between.",
                **bound("field-ages", text, _paste),
            )
            controls.fields(KEY, ["units"])
        if source == "coefficients":
            state.visit().page.results.steered_by(_curve_sliders)
    form = paper_page.sliders(
        KEY, FieldData(), ["target"] if source == "records" else ["target", "unit"]
    )
    if source == "coefficients":
        with st.sidebar:
            controls.fold(
                "The paper's coefficients", partial(controls.fields, KEY, ["a0", "a1"], None, True)
            )
        return None

    if source == "records" and records:
        failures = Failures.from_records(records)
        state.edit(KEY, "unit", records.unit or state.scenario().unit)
        return failures
    return Failures(read_ages(text), form.units)


def refitted(failures: Failures | None) -> Failures | None:
    """Refits for the current number of units. The link stores the fit, not the ages."""
    if not failures:
        return None
    form, given = state.form(KEY, FieldData()), state.memory(_Given)
    if given.source == "ages":
        failures = Failures(failures.ages, form.units)
    a0, a1 = failures.coefficients()
    state.store(KEY, form.having({"a0": a0, "a1": a1}))
    if given.source == "records" or given.ages is not None:
        state.store(state.SCENARIO, onto_scenario(state.scenario(), failures, form.unit))
    return failures


def spoken_unit(unit: str) -> tuple[str, float]:
    """Returns the unit in which people say such ages, and how many of it make one `unit`."""
    return ("km", 1000.0) if unit == "thousand km" else (unit, 1.0)


def spoken(age: float, unit: str) -> cells.Cell:
    """Writes an age as a person says it: 10,900 km, and not 10.9 thousand km."""
    said, scale = spoken_unit(unit)
    return cells.measured(f"{figure(scale * age)} {said}", scale * age, said)


def curve_chart(
    form: FieldData, interval: float, curves: list[Curve], failures: Failures | None
) -> Chart:
    allowed, (unit, scale) = 1 - form.target, spoken_unit(form.unit)
    last, most = (failures.ages[-1], failures.shares[-1]) if failures else (interval, allowed)
    span = (0, round_up(1.1 * scale * max(interval, last)))
    # The curves stop at this share, short of the top, where the service's label is.
    reach = min(max(STUDIED_SHARE, 1.5 * allowed, 1.2 * most), 1)
    top = min(round_up(115 * reach), 110)
    chart = Chart(
        f"Service interval ({unit})", "Failed before their service (%)", span, (-top / 20, top)
    )
    across = chart.across()
    for curve, colour in zip(curves, (PINK, SKY, VIOLET), strict=False):
        end = scale * float(curve.age_at(min(reach, 0.999)))
        ages = across * end / across[-1] if 0 < end < across[-1] else across
        shares = np.clip(100 * curve.failed_by(ages / scale), -1e3, 1e3)
        name = curve.name if failures else "Expected to fail, as far as is known"
        chart.line(name, ages, shares, colour, "solid" if colour == PINK else "dash")
    if failures:
        some = slice(None, None, len(failures.ages) // 300 + 1)
        chart.points("Failures", scale * failures.ages[some], 100 * failures.shares[some], GREY, 7)
    chart.line("Allowed", [0, across[-1]], [100 * allowed] * 2, GREY, "dot")
    chart.mark(scale * interval, f"Service at {spoken(interval, form.unit)}", PINK)
    return chart


def fits_table(form: FieldData, failures: Failures) -> None:
    rows = []
    for curve in failures.curves(form.law):
        fisher, critical, *errors = failures.adequacy(curve)
        remarks = list(failures.flaws(curve))
        if fisher <= critical:
            remarks.append("is not adequate")
        remark = f"It {listing(remarks)}." if remarks else ""
        interval = float(curve.age_at(1 - form.target))
        figures = map(cells.number, (interval if interval > 0 else np.nan, fisher, critical))
        rows.append([curve.name, remark, *figures, *(cells.percent(error, 2) for error in errors)])
    page.table(
        [
            "Fit",
            "Flaws",
            f"Interval ({form.unit})",
            "Fisher's ratio",
            "Critical (95 %)",
            "Mean deviation in R",
            "ε at 0.90",
            "ε at 0.95",
        ],
        rows,
        "A fit is adequate when Fisher's ratio, total over residual variance, is above the "
        "critical "
        "value. ε is its error in reliability where the data reach that level; a dash means "
        "they do not.",
        words=2,
    )


def simulation() -> None:
    page.say(
        "The paper's experiment, repeated: 1,000 seeded fleets of 100 units for each kind of life. "
        "Each method sees the first 20 failures and proposes an interval."
    )
    if st.button("Run the simulation"):
        trials = []
        with page.progress("Simulating") as report:
            for trial in field_simulation.simulate():
                trials.append(trial)
                report(len(trials) / field_simulation.TRIALS)
        state.memory(_Given).trials = trials
    if trials := list(state.memory(_Given).trials):
        methods = list(dict.fromkeys(trial.method for trial in trials))
        rows: dict[str, list[str]] = {}
        for trial in trials:
            gaps = f"{trial.unanswered} unanswered" if trial.unanswered else ""
            shown = f"{trial.miss:.3f} ({gaps})" if gaps else f"{trial.miss:.3f}"
            rows.setdefault(f"{LAWS[trial.law]}, target {trial.target:.2f}", []).append(
                cells.number(trial.miss).shown_as(shown, remark=gaps)
            )
        note = (
            "Each figure is how far the achieved reliability missed its target (root mean square)."
        )
        means = {m: np.mean([t.miss for t in trials if t.method == m]) for m in methods}
        page.say(
            f"On average the exponential model misses by {means[methods[0]]:.3f}, and the other "
            f"methods by {listing(f'{means[m]:.3f}' for m in methods[1:])}."
        )
        page.table(
            ["True life", *methods], [[name, *misses] for name, misses in rows.items()], note
        )
