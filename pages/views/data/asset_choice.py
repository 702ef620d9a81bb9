"""Which asset the records speak for: a new one, one of the user's, or an example."""

from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import PurePath
from typing import Any

import streamlit as st

from pages.kit import controls, my_assets, page, state, uploads
from pages.kit.binding import bound
from pages.kit.visit import Upload
from pages.present import phrasing
from pages.views.data import fit_choice
from pages.views.data.fit_choice import Fitted
from pages.views.records import plant, shelf
from pages.views.scenario import guide
from pmcore import InputError, Records, Scenario
from pmcore._workspace import Entry, _from_records
from pmcore.forms import Words
from pmcore.lifetimes import Lifetime
from pmcore.records.survey import Survey
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.provenance import is_example, vouched_for
from pmcore.scenario.typed import read_typed
from pmcore.text import listing

_OPTIONAL = ("today", "preventive_hours", "corrective_hours", "downtime_cost", "quantity")


def guided() -> bool:
    return state.memory(guide.Guide).waits_for_records


def is_new(upload: Upload) -> bool:
    """Whether the records are the user's own, and not yet those of the open asset."""
    return not upload.synthetic and (guided() or not shelf.is_of_open_asset(upload))


def uses_the_sliders(upload: Upload) -> bool:
    """Whether the advice rests on the scenario that the other pages show."""
    if upload.synthetic:
        return is_example(state.scenario()) and not my_assets.opened()
    return not is_new(upload)


def subject(upload: Upload, s: Scenario) -> str:
    """Says whose costs the advice rests on, for the line above the answer."""
    if is_new(upload):
        return f"{s.name}, a new asset"
    if upload.synthetic and not uses_the_sliders(upload):
        return "an example: neither the records nor the costs are yours"
    return f"with the costs of {s.name}"


def _is_nameless(upload: Upload) -> bool:
    """Pasted records have no file name for the asset to take, so the page asks for one."""
    return upload.name == uploads.PASTED and not upload.group


def _answers(upload: Upload) -> dict[str, Any]:
    answers: dict[str, Any] = upload.fit_choices.setdefault("asset", {})
    return answers


def lacking(upload: Upload, records: Records) -> list[str]:
    given = plant.row_inputs(upload, records) | _answers(upload)
    return _from_records.lacking(records, given) if is_new(upload) else []


def basis(upload: Upload, records: Records, life: Lifetime) -> Scenario:
    """The asset at whose costs the records are judged. Nothing is stored."""
    if is_new(upload):
        words = [] if _is_nameless(upload) else (upload.group or PurePath(upload.name).stem).split()
        name = "".join(filter(str.isprintable, " ".join(words)))[:80] or "My asset"
        answers = {"name": name} | plant.row_inputs(upload, records) | _answers(upload)
        return _from_records.new_asset(records, life, answers, state.visit().work.currency)
    if not upload.synthetic:
        return state.scenario()
    example = state.scenario() if uses_the_sliders(upload) else Scenario()
    return fit_choice.suited_to(example, records)


def _box(upload: Upload, records: Records, s: Scenario, name: str) -> None:
    logged = _from_records.logged_inputs(records) | plant.row_inputs(upload, records)
    blank = ""
    if name not in _from_records.NEEDED and not isinstance(s.input(name), Words):
        blank = "No planned work" if name == "today" else phrasing.written(getattr(s, name))
    box(_answers(upload), logged, s, name, "new", blank)


def box(
    answers: dict[str, Any], logged: dict[str, Any], s: Scenario, name: str, key: str, blank: str
) -> None:
    """A box for one input, which is put into `answers`. Emptying it takes the answer back."""
    declared = s.input(name)

    def take(text: str) -> None:
        if not text.strip():
            answers.pop(name, None)
        elif isinstance(declared, Words):
            answers[name] = declared.check(name, text.strip())
        else:
            value, other, _ = read_typed(text, s.number(name), None, s)
            answers[name] = float(declared.check(name, value))
            if other is not None:
                read = f"{declared.label}: '{text.strip()}' was read as {phrasing.written(value)}."
                meant = partial(answers.__setitem__, name, float(other))
                state.offer(read, f"I meant {phrasing.written(other)}", meant)

    if isinstance(declared, Words):
        label, shown = declared.label, answers.get(name, "") if blank else getattr(s, name)
    else:
        label = phrasing.label_of(s.number(name), s)
        known = logged | answers
        shown = phrasing.written(known[name]) if name in known else ""
    st.text_input(
        controls.literal(label),
        shown,
        placeholder=blank,
        help=controls.literal(declared.help) or None,
        **bound(f"{key}-{name}", shown, take),
    )


def _name_box(upload: Upload, s: Scenario) -> None:
    if _is_nameless(upload):
        box(_answers(upload), {}, s, "name", "new", "What is it called?")


def cost_boxes(upload: Upload, records: Records, s: Scenario) -> None:
    with st.container(horizontal=True, width=930 if _is_nameless(upload) else 620):
        _name_box(upload, s)
        for name in _from_records.NEEDED:
            _box(upload, records, s, name)


def sidebar(upload: Upload, fitted: Fitted) -> None:
    """The new asset's inputs. The two costs join them once the page has stopped asking."""
    records = fitted.records
    s = basis(upload, records, fitted.life)
    costs = () if lacking(upload, records) else _from_records.NEEDED
    named = () if _is_nameless(upload) else ("name",)
    with st.sidebar:
        for name in (*named, *costs, *_OPTIONAL, *s.use_inputs, "currency"):
            _box(upload, records, s, name)


def say_logged_costs(upload: Upload, records: Records, s: Scenario) -> None:
    logged = _from_records.logged_inputs(records).keys() - _answers(upload).keys()
    if labels := [s.input(name).label.lower() for name in s.job_inputs if name in logged]:
        page.say(f"The log's own averages are used for {listing(labels)}.", "faint")


def settle(upload: Upload, found: Survey) -> str:
    """Store the records as an asset's, and return their key."""
    # A reading taken over from an earlier file must not follow what is said about a later one.
    upload.reading, upload.confirmed, upload.beside = found.reading, True, None
    shelf.keep(upload)
    return shelf.key_of(upload)


def _add(upload: Upload, found: Survey, fitted: Fitted) -> None:
    fitted = fit_choice.up_to_date(fitted)
    s = fitted.onto(basis(upload, fitted.records, fitted.life))
    s = _from_records.with_field_data(s, fitted.records)
    s.check()
    my_assets.add([Entry(s, records=settle(upload, found), group=upload.group)])
    state.tell(f"'{state.scenario().name}' is now one of your assets, on every page.")


def _with_fitted_life(s: Scenario, fitted: Fitted) -> Scenario:
    fitted = fit_choice.up_to_date(fitted)
    s = fitted.onto(fit_choice.suited_to(s, fitted.records))
    s = vouched_for(s, s.life_inputs)._with_doubt(fitted.doubt)
    if not s.service_life or "service_life" in s.assumed.split():
        s = _from_records.within_the_log(s, fitted.records)
    return _from_records.with_field_data(s, fitted.records)


def _attach(upload: Upload, found: Survey, fitted: Fitted, key: str) -> None:
    my_assets.take_in_edits()
    if not (entry := my_assets.assets().get(key)):
        raise InputError("That asset is no longer in your list.")
    before, s = entry.scenario, _with_fitted_life(entry.scenario, fitted)
    s.check()
    my_assets.open_asset(key)
    attached = replace(entry, scenario=s, records=settle(upload, found), group=upload.group)
    my_assets.assets().apply({key: attached}, f"Attached {upload.name} to '{s.name}'")
    my_assets.show_the_list_as_it_is()
    said = f"'{s.name}' now has the life in {upload.name}, and keeps its own costs."
    if s.unit != before.unit:
        said += f" It now counts in {s.unit}, at {phrasing.written(s.use)} a year: check that."
    if s.kind != before.kind:
        said += f" Its kind of maintenance is now '{KINDS[s.kind].label}'."
    state.offer(said, "Undo", my_assets.undo)


def _go_on(upload: Upload, found: Survey, fitted: Fitted) -> None:
    fitted, told = fit_choice.up_to_date(fitted), state.memory(guide.Guide)
    told.records, told.group = settle(upload, found), upload.group
    guide.take_records(fitted.life, fitted.records, fitted.mode_names, fitted.doubt)


def _attach_choice(upload: Upload, found: Survey, fitted: Fitted) -> None:
    assets, entry = my_assets.assets(), my_assets.opened()
    first = list(islice(assets, my_assets.MOST_OFFERED))
    names = {each.key: each.scenario.name for each in ([entry] if entry else []) + first}
    attach, label = partial(_attach, upload, found, fitted), "Attach to one of my assets"
    controls.menu("attach", label, names, None, attach, "Or attach to one of mine", 220)


def buttons(upload: Upload, found: Survey, fitted: Fitted) -> None:
    """The only ways in which records change the list."""
    if upload.synthetic:
        return
    if guided():
        controls.button("Use this life, and go on", _go_on, upload, found, fitted, type="primary")
    elif is_new(upload):
        waits = bool(lacking(upload, fitted.records))
        if _is_nameless(upload) and not waits:
            with st.container(width=220):
                _name_box(upload, basis(upload, fitted.records, fitted.life))
        controls.button(
            "Add to my assets", _add, upload, found, fitted, type="primary", disabled=waits
        )
        if my_assets.assets():
            _attach_choice(upload, found, fitted)
    elif fitted.assumed or not _has_life(state.scenario(), fitted):
        key = state.visit().open_key
        controls.button("Use this life on every page", _attach, upload, found, fitted, key)


def _has_life(s: Scenario, fitted: Fitted) -> bool:
    other = fitted.onto(s)
    alike = all(getattr(s, n) == getattr(other, n) for n in ("unit", "family", "modes", "doubt"))
    return alike and all(
        f"{getattr(s, name):.6g}" == f"{getattr(other, name):.6g}"
        for name in ("mean_life", "wear_out")
    )
