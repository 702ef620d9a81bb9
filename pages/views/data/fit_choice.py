"""Which records are fitted, and by which family or assumed shape."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from pages.kit import controls, page, state
from pages.kit.visit import Upload
from pages.views.data import reading
from pages.views.data.fit_views import name_of, wear_out_evidence
from pmcore import InputError, Records, Scenario, Weibull, fit, rank_families
from pmcore.fitting.fits import Fit, NoFitError, Ranking
from pmcore.forms import Form, ask
from pmcore.lifetimes import Lifetime
from pmcore.papers.field_data import Failures, onto_scenario
from pmcore.scenario.kinds import KINDS
from pmcore.studies.uncertainty import draw_lives
from pmcore.text import figure, listing

_ALL, _ASSUMED = "All together", "assumed"


@dataclass(frozen=True, kw_only=True)
class Assumption(Form):
    shape: float = ask(2.0, replace(Scenario().number("wear_out"), label="Assumed shape"))


class Fitted(NamedTuple):
    key: Any
    """Changes whenever the records do."""
    records: Records
    ranking: Ranking | None
    fit: Fit
    lives: Lifetime
    assumed: bool
    evidence: str


def group_of(upload: Upload, records: Records) -> tuple[str, Records]:
    groups = state.remembered("groups", reading.key_of(upload), lambda: records.groups)
    if len(groups) < 2:
        return "", records
    options = {-1: _ALL} | {index: name or "(blank)" for index, name in enumerate(groups[:500])}
    wanted = upload.fit_choices.get("group")
    index = groups.index(wanted) if wanted in groups else -1

    def apply(chosen: int) -> None:
        upload.fit_choices["group"] = groups[chosen] if chosen >= 0 else None

    controls.select("group", "Group", options, index, apply)
    if index < 0:
        return _ALL, records
    return groups[index], state.remembered(
        "group", (reading.key_of(upload), index), partial(records.of_group, groups[index])
    )


def choose_fit(upload: Upload, records: Records, key: Any, box: Any) -> Fitted | None:
    """Draw the choices in `box`. None, after saying why, where a shape must first be assumed."""
    key, choices = (key, records.repairs), upload.fit_choices
    try:
        ranking = state.remembered("ranking", key, partial(rank_families, records))
    except NoFitError as error:
        ranking = None
        if choices.get("family") != _ASSUMED:
            page.say(f"{records.summary}. {error}", "warning")
            controls.button("Fit with an assumed shape", choices.__setitem__, "family", _ASSUMED)
            return None
    fits = {name_of(each): each for each in ranking.fits} if ranking else {}
    options = {name: name for name in fits} | {_ASSUMED: "Weibull with an assumed shape"}
    family = choices.get("family")
    if family not in options:
        family = name_of(ranking.preferred) if ranking else _ASSUMED
        # The power law is the model that the trend was judged by.
        family = "Weibull" if records.repairs == "as_old" and "Weibull" in fits else family
    with box:
        controls.select(
            "fit-family", "Fit to use", options, family, partial(choices.__setitem__, "family")
        )
        shape = None
        if family == _ASSUMED:
            shape = state.form("assumed", Assumption()).shape
            controls.fields("assumed", ["shape"], whole_page=True)

    def fit_and_draw() -> tuple[Fit, Lifetime]:
        chosen = fit(records, Weibull, shape=shape) if shape else fits[str(family)]
        return chosen, draw_lives(chosen)

    def judge_wear_out() -> str:
        if "Weibull" not in fits or not ranking:
            return "The records cannot show whether it wears out."
        could_be_random = "Exponential" in map(name_of, ranking.plausible)
        shapes = vars(draw_lives(fits["Weibull"]))["shape"]
        return wear_out_evidence(shapes, could_be_random, records.failures)

    chosen, lives = state.remembered("draws", (key, family, shape), fit_and_draw)
    evidence = state.remembered("evidence", key, judge_wear_out)
    return Fitted(key, records, ranking, chosen, lives, bool(shape), evidence)


def in_records_unit(scenario: Scenario, records: Records) -> Scenario:
    """Ages from dates are calendar days, whatever the scenario's days of use."""
    by_calendar = "ages in days" in records.source
    return scenario.in_unit(records.unit or scenario.unit, 365 if by_calendar else None)


def suited_to(scenario: Scenario, records: Records) -> Scenario:
    """In the records' unit, and under a kind of maintenance that agrees with their repairs."""
    kind = scenario.kind
    if records.history:
        kind = "minimal" if records.repairs == "as_old" else "age" if kind == "minimal" else kind
    return replace(in_records_unit(scenario, records), kind=kind)


def adopt(fitted: Fitted) -> None:
    scenario = in_records_unit(state.scenario(), fitted.records).with_life(fitted.fit.life)
    state.store(state.SCENARIO, _with_field_data(scenario, fitted.records))
    state.tell("The fitted life is now the scenario's life, on every page.")


def share(fitted: Fitted) -> None:
    """Once for each set of records: take their unit and kind, and add the field-data row."""

    def update() -> None:
        before = state.scenario()
        scenario = suited_to(before, fitted.records)
        state.store(state.SCENARIO, _with_field_data(scenario, fitted.records))
        changes = []
        if scenario.unit != before.unit:
            changes.append(f"counts in {scenario.unit} ({figure(scenario.use)} a year)")
        if scenario.kind != before.kind:
            changes.append(f"uses '{KINDS[scenario.kind].label}'")
        if changes:
            state.tell(
                f"To suit the records, the scenario now {listing(changes)}. Check today's interval."
            )

    state.remembered("shared", fitted.key, update)


def _with_field_data(scenario: Scenario, records: Records) -> Scenario:
    try:
        return onto_scenario(
            scenario, Failures.from_records(records), records.unit or scenario.unit
        )
    except InputError:
        return scenario.having({"field_a0": 0.0, "field_a1": 0.0})
