"""Describe my asset: three steps of plain questions, which end in an ordinary scenario."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import streamlit as st

from pages.kit import controls, my_assets, page, recovery, state
from pages.kit.navigation import HOME
from pages.present import phrasing
from pages.present.charts.life_charts import life_as_said
from pages.views.scenario.life_inputs import LifeEntry
from pmcore import InputError, Records, Scenario
from pmcore._workspace import Entry
from pmcore.forms import Number
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.families import FAMILIES
from pmcore.scenario.inputs import UNITS
from pmcore.scenario.inputs.protection import STAKE_INPUTS, STAKES
from pmcore.scenario.interview import ESTIMATES, LIFE_WAYS, WEAR_OUT_IN_WORDS, Interview
from pmcore.scenario.kinds import KINDS, simplest_kind
from pmcore.scenario.provenance import missing
from pmcore.scenario.typed import read_typed

_PRICES = ("check_cost", "preventive_cost", "downtime_cost")
_YES_NO = {True: "Yes", False: "No"}
_STOP_QUESTIONS = {
    "preventive_hours": ("job_stops", "Does a planned job stop production?"),
    "check_hours": ("check_stops", "Does a check stop production?"),
}


@dataclass
class Guide:
    step: int = 0
    """The open step, counted from 1. It is 0 while the guide is closed."""
    told: Interview = field(default_factory=Interview)
    texts: dict[str, str] = field(default_factory=dict)
    """The numbers as typed. Widgets forget theirs when the step changes."""
    faults: int = 0
    records: str = ""
    """The key of the records file that gave the life."""
    group: str = ""

    @property
    def waits_for_records(self) -> bool:
        return self.step == 2 and self.told.way == "records"


def _restore(draft: dict[str, Any]) -> None:
    guide = state.memory(Guide)
    guide.told, guide.texts = Interview(**draft["told"]), dict(draft["texts"])
    # A fitted life is no part of the draft, so the step that asks for it comes again.
    guide.step = min(draft["step"], 2 if guide.told.way == "records" else len(_STEPS))


_leave_draft = recovery.draft("guide", _restore)


def start() -> None:
    guide = state.memory(Guide)
    if not guide.step and my_assets.assets():
        guide.told.currency = state.visit().work.currency
    guide.step = guide.step or 1
    state.go_to(HOME)


def take_records(
    life: Lifetime, records: Records, mode_names: Mapping[str, str], doubt: str = ""
) -> None:
    """Returns to the guide from the Your data page, with the life that was fitted there."""
    guide = state.memory(Guide)
    told, unit = guide.told, records.unit or guide.told.unit
    if factor := told.frame().per(unit):
        life = life.rescaled(factor)
    else:
        told.unit, guide.step = unit, 1
        guide.texts.pop("use_per_year", None)
        state.tell(f"The records count in {unit}, so give the use a year in {unit} too.", "warning")
    told.recorded_life, told.recorded_doubt, told.mode_names = life, doubt, dict(mode_names)
    told.as_new = records.repairs != "as_old" if records.history else told.as_new
    state.go_to(HOME)


def _key(name: str, value: Any) -> str:
    st.session_state.setdefault(key := f"guide-{name}", value)
    return key


def _words(guide: Guide, name: str, label: str, longest: int) -> None:
    text = st.text_input(label, key=_key(name, getattr(guide.told, name)), max_chars=longest)
    setattr(guide.told, name, text)


def _one_of(
    guide: Guide, name: str, label: str, options: Mapping[Any, str], across: bool = True
) -> None:
    values, now = {words: value for value, words in options.items()}, getattr(guide.told, name)
    key = _key(name, options.get(now, next(iter(values))))
    setattr(guide.told, name, values[st.radio(label, list(values), key=key, horizontal=across)])


def _number(
    guide: Guide, s: Scenario, name: str, number: Number | None = None, blank: str = ""
) -> None:
    number, key = number or s.number(name), _key(name, guide.texts.get(name, ""))
    label, help = map(controls.literal, (phrasing.label_of(number, s), number.help))
    text = guide.texts[name] = st.text_input(label, key=key, placeholder=blank, help=help)
    guide.told.numbers.pop(name, None)
    if not text.strip():
        return
    try:
        value, other, converted = read_typed(text, number, None, s)
    except InputError as error:
        guide.faults += 1
        page.say(str(error), "error")
        return
    guide.told.numbers[name] = value
    if converted or (other is not None and "," not in text):
        page.say(f"Read as {phrasing.written(value)} {phrasing.unit_of(number, s)}", "faint")
        if other is not None:
            meant = f"{other:.12g}"
            controls.button(
                f"I meant {meant}", st.session_state.__setitem__, key, meant, key=f"meant-{name}"
            )


def _kind_of(told: Interview) -> str:
    """The kind of maintenance that the answers so far point to."""
    if told.noticed and told.as_new and told.warns:
        return simplest_kind(relies_on_warning=True)
    return told.kind


def _the_stake(guide: Guide, s: Scenario) -> None:
    told = guide.told
    stakes = {stake: words for stake, words in STAKES.items() if stake != "unsaid"}
    _one_of(guide, "stake", s.input("stake").label, stakes, across=False)
    s = s.having({"kind": told.kind, "stake": told.stake})
    for name, column in zip(s.target_inputs, st.columns(2), strict=False):
        with column:
            _number(guide, s, name, blank="such as 98 %" if name == "must_work" else "")
    if told.stake == "standby":
        page.say("Enter them once: the life and the tests of one unit.", "faint")


def _the_set(guide: Guide, s: Scenario) -> None:
    s, question = s.having({"stake": guide.told.stake}), "How many are installed"
    if s.stake == "standby":
        question = "How many stand by besides the duty unit"
    page.say(f"{question}, and how many must work? Above, such a set counts as one.")
    first, second = st.columns(2)
    with first:
        _number(guide, s, "installed", blank="1")
    with second:
        _number(guide, s, "needed", blank="1")
    if guide.told.numbers.get("installed", 1) > 1:
        _number(guide, s, "common_cause", blank="10 % is assumed if blank")


def _the_asset(guide: Guide) -> None:
    told, (left, right) = guide.told, st.columns(2, gap="large")
    with left:
        _words(guide, "name", "What is it called?", 80)
        _one_of(guide, "unit", "Its age is counted in", {unit: unit for unit in UNITS})
        s = Scenario().in_unit(told.unit)
        first, second = st.columns(2)
        with first:
            _number(guide, s, "quantity", blank="1")
            _words(guide, "currency", "Currency", 12)
        with second:
            for name in s.use_inputs:
                usual = (
                    f"{phrasing.written(s.use)} if blank" if name == s.use_inputs[0] else "optional"
                )
                _number(guide, s, name, blank=usual)
    with right:
        _one_of(guide, "noticed", "Would you notice a failure at once?", _YES_NO)
        if told.noticed:
            _one_of(guide, "as_new", "Does the repair of a breakdown make it as new?", _YES_NO)
        else:
            _the_stake(guide, s)
        if told.noticed and told.as_new:
            options = _YES_NO | {None: "I do not know"}
            _one_of(guide, "warns", "Does it give a warning that a check could find?", options)
        page.say(f"The kind of maintenance: {KINDS[_kind_of(told)].label.lower()}.", "info")
    if told._may_be_a_set:
        with left:
            _the_set(guide, s)


def _the_life(guide: Guide) -> None:
    told, (left, right) = guide.told, st.columns([2, 3], gap="large")
    s = told.frame()
    with left:
        _one_of(guide, "way", "What do you know of its life?", LIFE_WAYS, across=False)
        if told.way == "words":
            _number(guide, s, "mean_life")
            options = {None: "I do not know"} | WEAR_OUT_IN_WORDS
            _one_of(guide, "wear_out", "When does it fail?", options, across=False)
        elif told.way == "records":
            controls.button("Load my records", state.go_to, "your-data")
        else:
            numbers = ESTIMATES if told.way == "estimates" else FAMILIES["weibull"].parameters
            for name, number in numbers.items():
                _number(guide, s, name, s.in_own_unit(number))
    with right:
        try:
            life = told.life()
            s.with_life(life)
        except InputError as error:
            page.say(str(error), "info")
        else:
            page.draw(life_as_said(life, s.symbol))


def _has_target(told: Interview) -> bool:
    return not told.noticed and told.stake in STAKE_INPUTS


def _job_time(guide: Guide, s: Scenario, name: str) -> None:
    """Asks how long a job takes, unless production runs on meanwhile."""
    if guide.told.noticed and name in _STOP_QUESTIONS:
        stops, question = _STOP_QUESTIONS[name]
        _one_of(guide, stops, question, _YES_NO)
        if not getattr(guide.told, stops):
            return
    _number(guide, s, name, blank="0")


def _costs_and_today(guide: Guide) -> None:
    told, (first, second, third) = guide.told, st.columns(3, gap="large")
    s = told.frame().viewed_as(_kind_of(told))
    needed = ["corrective_cost", *missing(s.having(dict.fromkeys(_PRICES, 0.0)).assuming(_PRICES))]
    with first:
        for name in (name for name in s.job_inputs if name.endswith("_cost")):
            blank = "" if name in needed else "0"
            _number(guide, s, name, blank="optional" if _has_target(told) else blank)
    with second:
        for name in (name for name in s.job_inputs if name.endswith("_hours")):
            _job_time(guide, s, name)
    with third:
        if KINDS[s.kind].relies_on_warning:
            _number(guide, s, "pf_interval", blank="if known")
        options = {None: "No planned work"} | {kind: KINDS[kind].label for kind in told.practices}
        if st.session_state.get("guide-today_kind") not in options.values():
            st.session_state.pop("guide-today_kind", None)
        _one_of(guide, "today_kind", "What do you do today?", options, across=False)
        if told.today_kind:
            _number(guide, s, "today")


_STEPS: tuple[tuple[str, str, Callable[[Guide], None]], ...] = (
    ("What is the asset?", "Your answers choose the kind of maintenance.", _the_asset),
    ("How long does it last, if left alone?", "Estimates will do.", _the_life),
    (
        "What does it cost, and what do you do today?",
        "Where a box shows 0, you may leave it blank.",
        _costs_and_today,
    ),
)


def _go_on(guide: Guide) -> None:
    if guide.faults:
        raise InputError("Correct the marked answer first.")
    frame = guide.told.frame()
    guide.told._what_is_at_stake()
    if guide.step > 1:
        frame.with_life(guide.told.life())
    if guide.step < len(_STEPS):
        guide.step += 1
        return
    priced = any(guide.told.numbers.get(name) for name in ("corrective_cost", "downtime_cost"))
    if not (priced or _has_target(guide.told)):
        raise InputError("Give what a failure costs, or its downtime: all advice rests on that.")
    scenario = guide.told.scenario()
    scenario.check()
    records, group = (guide.records, guide.group) if guide.told.way == "records" else ("", "")
    my_assets.add([Entry(scenario, records=records, group=group)])
    state.memory(LifeEntry).way = "weibull" if guide.told.way == "weibull" else ""
    # The next asset must inherit nothing from this one.
    state.visit().memories.pop(Guide)


def show(guide: Guide) -> None:
    headline, rest, draw = _STEPS[guide.step - 1]
    if draw is _costs_and_today and _has_target(guide.told):
        rest = "The target sets the interval, so the costs are optional."
    page.answer(headline, rest, [], f"Describe my asset, step {guide.step} of {len(_STEPS)}")
    guide.faults = 0
    draw(guide)
    with st.container(horizontal=True):
        last = guide.step == len(_STEPS)
        onward = st.button("Show the answer" if last else "Next", type="primary", key="guide-next")
        if guide.step > 1:
            controls.button("Back", setattr, guide, "step", guide.step - 1)
        controls.button("Cancel", setattr, guide, "step", 0, type="tertiary")
    told = asdict(replace(guide.told, recorded_life=None, recorded_doubt=""))
    _leave_draft({"step": guide.step, "told": told, "texts": guide.texts})
    # Not a callback: a number that was typed just before the click must be read first.
    if onward:
        _go_on(guide)
        st.rerun()
