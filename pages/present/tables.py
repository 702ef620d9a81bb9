"""The tables that pages, the brief and the exports share."""

import math
from collections.abc import Sequence
from datetime import date

from pages.present import advice, cells, doubt_text, phrasing, protection_text
from pages.present.markup import Row
from pages.present.phrasing import label_of, unit_of, written
from pmcore import Scenario
from pmcore.forms import Choice, Number
from pmcore.records.reader import read_ages
from pmcore.scenario.kinds import KINDS
from pmcore.sheets import Sheet
from pmcore.studies.comparison import Comparison, Option
from pmcore.studies.sensitivity import Study
from pmcore.studies.standings import Standings
from pmcore.text import counted

OPTION_NOTE = (
    "Reliability is the chance that a new part gets through its first interval without a failure "
    "or, on condition, is replaced before it fails. Each check counts as a stop. "
    f"In the band, a row's own criterion is within {phrasing.BAND} of its best."
)


def option_columns(option: Option, s: Scenario, hidden: bool = False) -> dict[str, str]:
    columns = {
        "Interval": phrasing.interval(option.interval, s.symbol),
        "Calendar time": cells.calendar_time(option.interval / s.use) if option.periodic else "",
        "Band": phrasing.span(option.band, s.symbol) if option.band else "",
        "Cost a year": phrasing.cost(option.cost, s.currency),
        "Downtime a year": cells.hours(option.stopped_hours),
    }
    if s.target_inputs:
        columns["Time it works"] = cells.nines(1 - protection_text.dead_share(s, option))
    elif s.min_availability:
        columns["Availability"] = cells.nines(option.availability)
    if hidden or KINDS[s.kind].hides_failures:
        columns["Failed unnoticed a year"] = cells.hours(option.hidden_hours)
    columns |= {
        "Breakdowns a year": phrasing.times(option.breakdowns),
        "Reliability": cells.nines(option.reliability, 2) if option.interval < math.inf else "",
        "Saving a year": phrasing.money(option.saving, s.currency),
    }
    if s._costs_are_unknown:
        del columns["Cost a year"], columns["Saving a year"]
    return columns


def option_table(comparison: Comparison, options: Sequence[Option]) -> tuple[list[str], list[Row]]:
    s, rows = comparison.scenario, []
    for option in options:
        shown = [] if math.isnan(option.interval) else option_columns(option, s).values()
        chosen = option.key == comparison.advised.key
        note = option.note
        if option.key in ("today", "nothing", "tried") and shown and not comparison.allows(option):
            only_target = s.target_inputs and not s._has_other_limits
            note = (
                f"{note} {'Misses the target' if only_target else 'Outside your limits'}.".strip()
            )
        rows.append(Row([option.label, *shown], option.key, note, chosen))
    return ["Choice", *option_columns(comparison.nothing, s)], rows


def standings_table(standings: Standings) -> tuple[list[str], list[Row]]:
    """A column for each scenario: its results, and then the inputs that differ."""
    comparisons = [each.comparison for each in standings.entries]
    scenarios = [each.scenario for each in comparisons]
    hidden = any(each.advised.hidden_hours > 0 for each in comparisons)
    results = [
        {} if math.isnan(c.advised.interval) else option_columns(c.advised, c.scenario, hidden)
        for c in comparisons
    ]
    # Each saving is against today's practice under its own inputs, so they cannot be ranked.
    for result in results:
        result.pop("Saving a year", None)
    titles = dict.fromkeys(title for result in results for title in result)
    rows = [Row(["Plan", *(c.advised.label for c in comparisons)], chosen=True)]
    rows += [Row([title, *(each.get(title, "") for each in results)]) for title in titles]
    if names := [name for name in differing_inputs(scenarios) if name != "name"]:
        rows.append(Row(["Inputs that differ"], chosen=True))
    first, alike = scenarios[0], len({(s.unit, s.currency) for s in scenarios}) == 1
    for name in names:
        values = (
            input_value(s, name) if name in (*input_names(s), "currency", "doubt") else ""
            for s in scenarios
        )
        label = input_label(first, name) if alike or name == "doubt" else first.input(name).label
        rows.append(Row([label, *values]))
    return ["Scenario", *(each.name for each in standings.entries)], rows


def input_names(s: Scenario) -> list[str]:
    """Every input that bears on the comparison."""
    limits = ("min_reliability", "min_availability", "longest", "service_life")
    names = ["name", "quantity", "kind"]
    if s.schedule != "best":
        names.append("schedule")
    if KINDS[s.kind].hides_failures:
        names += ["stake", *s.target_inputs]
    source = [] if s.failures_seen is None else ["doubt"]
    names += ["goal", "unit", *s.life_inputs, *source, *s.job_inputs, *s.goal_inputs]
    ages = ["ages"] if s.ages_are == "listed" else ["age"]
    if s.ages_are not in ("listed", "same"):
        ages.append("ages_are")
    names += [name for name in (*limits, "discount_percent", *ages) if getattr(s, name)]
    if s.practised != s.kind:
        names += ["today_kind", *s.todays_job_inputs]
    names += [*s.today_inputs, *s.use_inputs, *s._rule_inputs]
    if s.field_a0:
        names += ["field_a0", "field_a1"]
    return list(dict.fromkeys(names))


def input_label(s: Scenario, name: str) -> str:
    if name == "doubt":
        return "The life rests on"
    declared = s.input(name)
    return label_of(declared, s) if isinstance(declared, Number) else declared.label


def _is_blank(s: Scenario, name: str) -> bool:
    """Whether an input was left out, and no value stands in for it."""
    optional = s._costs_are_unknown and name.endswith("_cost") and not getattr(s, name)
    return name in s.assumed.split() and (optional or name in s.target_inputs)


def input_value(s: Scenario, name: str) -> str:
    declared, value = s.input(name), getattr(s, name)
    if _is_blank(s, name):
        return "not given"
    if name == "doubt":
        return doubt_text.life_source(s)
    if name == "goal" and s.target_inputs:
        # Without prices the target decides, whichever criterion was chosen.
        return s.goal_label(s.usable_goal)
    if isinstance(declared, Number):
        return written(value)
    return declared.options[value] if isinstance(declared, Choice) else str(value)


def _change_of_ages(then: Scenario, now: Scenario) -> str:
    """Counts the present ages, since a list may hold thousands."""
    before, after = (len(read_ages(s.ages)) for s in (then, now))
    other = "other age" if before == after else "age"
    return f"{input_label(now, 'ages')}: {counted(before, 'age')} → {counted(after, other)}"


def change(then: Scenario, now: Scenario, name: str) -> str:
    if name == "ages":
        return _change_of_ages(then, now)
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


def inputs_sheet(s: Scenario) -> Sheet:
    rows = [
        [
            input_label(s, name),
            getattr(s, name)
            if isinstance(s.input(name), Number) and not _is_blank(s, name)
            else input_value(s, name),
        ]
        for name in input_names(s)
    ]
    return Sheet("Inputs", ["Input", "Value"], rows)


def decision_sheet(comparison: Comparison, next_job: date | None) -> Sheet:
    s, decision = comparison.scenario, comparison.decision
    known = math.nan if s._costs_are_unknown else 1.0
    columns = {
        "Asset": s.name,
        "Action": decision.action,
        f"Interval ({s.symbol})": decision.interval,
        f"Cost a year ({s.currency})": decision.cost * known,
        f"Cost a year today ({s.currency})": decision.today_cost * known,
        f"Saving a year ({s.currency})": decision.saving * known,
        "Next job": next_job,
        "In words": " ".join(advice.recommendation(comparison)),
    }
    columns |= doubt_text.columns(s, decision)
    if s.target_inputs:
        columns["Share of the time it must work"] = 1 - s.dead_share_allowed
        columns["Note"] = protection_text.NO_SIL
    return Sheet("Decision", list(columns), [list(columns.values())])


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
