"""The tables that pages, the brief and the exports share."""

import math
from collections.abc import Sequence

from pages.present import phrasing
from pages.present.markup import Row
from pages.present.phrasing import label_of, unit_of, written
from pmcore import Scenario
from pmcore.forms import Choice, Number
from pmcore.optimum import verdict_of
from pmcore.papers.rules import RULE_INPUTS
from pmcore.sheets import Sheet
from pmcore.studies.comparison import Comparison, Option
from pmcore.studies.sensitivity import Study
from pmcore.text import calendar_time, figure, nines

OPTION_HEADER = (
    "Interval",
    "Calendar time",
    "Band",
    "Cost a year",
    "Availability",
    "Breakdowns a year",
    "Reliability",
    "Saving against today",
)
OPTION_NOTE = (
    "Reliability is the chance that a new part gets through its first interval without a "
    f"failure. In the band, a row's own criterion is within {phrasing.BAND} of its best."
)


def option_cells(option: Option, s: Scenario) -> list[str]:
    if math.isnan(option.interval):
        return []
    return [
        phrasing.interval(option.interval, s.symbol, exactly=True),
        calendar_time(option.interval / s.use) if option.periodic else "",
        phrasing.span(option.band, s.symbol) if option.band else "",
        phrasing.money(option.cost, s.currency),
        nines(option.availability),
        figure(option.breakdowns),
        nines(option.reliability, 2) if option.interval < math.inf else "",
        phrasing.money(option.saving, s.currency),
    ]


def option_rows(comparison: Comparison, options: Sequence[Option]) -> list[Row]:
    s, chosen = comparison.scenario, comparison.recommended
    return [Row([o.label, *option_cells(o, s)], o.key, o.note, o is chosen) for o in options]


def input_names(s: Scenario) -> list[str]:
    """Every input that bears on the comparison."""
    floors = [name for name in ("min_reliability", "min_availability") if getattr(s, name)]
    field_data = ["field_a0", "field_a1"] if s.field_a0 else []
    groups = (s.life_inputs, s.job_inputs, s.goal_inputs, floors, s.today_inputs, s.use_inputs)
    own = [name for group in (*groups, RULE_INPUTS.get(s.kind, ()), field_data) for name in group]
    return ["name", "kind", "goal", "unit", *own]


def input_label(s: Scenario, name: str) -> str:
    declared = s.input(name)
    return label_of(declared, s) if isinstance(declared, Number) else declared.label


def input_value(s: Scenario, name: str) -> str:
    declared, value = s.input(name), getattr(s, name)
    if isinstance(declared, Number):
        return written(value)
    return declared.options[value] if isinstance(declared, Choice) else str(value)


def change(then: Scenario, now: Scenario, name: str) -> str:
    declared, values = now.input(name), [input_value(s, name) for s in (then, now)]
    if isinstance(declared, Number) and unit_of(declared, then) != unit_of(declared, now):
        values = [
            f"{value} {unit_of(declared, s)}" for value, s in zip(values, (then, now), strict=True)
        ]
        return f"{declared.label}: {' → '.join(values)}"
    return f"{input_label(now, name)}: {' → '.join(values)}"


def differing_inputs(scenarios: Sequence[Scenario]) -> list[str]:
    names = dict.fromkeys(name for s in scenarios for name in (*input_names(s), "currency"))
    return [name for name in names if len({input_value(s, name) for s in scenarios}) > 1]


def comparison_sheet(comparison: Comparison) -> Sheet:
    s = comparison.scenario
    header = ["Choice", "Verdict"]
    header += [f"{title} ({s.symbol})" for title in ("Interval", "Band from", "Band to")]
    header += [f"Cost a year ({s.currency})", "Availability", "Downtime hours a year"]
    header += ["Breakdowns a year", "Reliability", f"Saving a year ({s.currency})", "Note", "Asset"]
    rows = []
    for o in comparison.options:
        verdict = str(verdict_of(o.interval)) if o.optimum or math.isinf(o.interval) else ""
        figures = [o.cost, o.availability, o.downtime_hours, o.breakdowns, o.reliability, o.saving]
        band = o.band or (None, None)
        rows.append([o.label, verdict, o.interval, *band, *figures, o.note, s.name])
    return Sheet("Comparison", header, rows)


def inputs_sheet(s: Scenario) -> Sheet:
    rows = [
        [
            input_label(s, name),
            getattr(s, name) if isinstance(s.input(name), Number) else input_value(s, name),
        ]
        for name in input_names(s)
    ]
    return Sheet("Inputs", ["Input", "Value"], rows)


def tornado_sheet(study: Study) -> Sheet:
    s = study.scenario
    measures = (
        "Value",
        f"Best interval ({s.symbol})",
        "Cost a year",
        "Cost if the interval is kept",
    )
    header = ["Input", *(f"{measure}, {end}" for measure in measures for end in ("low", "high"))]
    rows = [
        [input_label(s, w.name), *map(float, (*w.value, *w.interval, *w.cost, *w.kept_cost))]
        for w in study.tornado
    ]
    return Sheet("Sensitivity", header, rows)


def break_even_sheet(study: Study) -> Sheet:
    s = study.scenario
    questions = ("The answer leaves its band", "Whether maintenance pays turns")
    header = ["Input", "Now", *(f"{q} {side}" for q in questions for side in ("below", "above"))]
    rows = [
        [input_label(s, name), *map(float, (getattr(s, name), *band, *pays))]
        for name, band, pays in study.break_even()
    ]
    return Sheet("Break-even", header, rows)
