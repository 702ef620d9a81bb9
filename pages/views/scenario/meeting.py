"""For the meeting: examples, the pinned baseline, named scenarios, and scenario files."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.kit import controls, page, state, uploads
from pages.kit.binding import bound
from pages.present import phrasing, tables
from pages.present.markup import Row
from pmcore import InputError, Scenario, load_scenario, save_scenario
from pmcore.scenario.examples import EXAMPLES
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison

_EXAMPLE_LABELS = {key: key.capitalize() for key in EXAMPLES} | {"board": "Does not pay"}


def _load_example(key: str | None) -> None:
    if key:
        state.load(EXAMPLES[key])


def _pin() -> None:
    state.scenario().check()
    state.visit().baseline = state.scenario()


def _unpin() -> None:
    state.visit().baseline = None


def _reset() -> None:
    state.store(state.SCENARIO, state.visit().baseline or state.visit().origin)


def toolbar() -> None:
    pinned = state.visit().baseline
    kinds = ", ".join(
        f"{_EXAMPLE_LABELS[k]}: {KINDS[s.kind].label.lower()}" for k, s in EXAMPLES.items()
    )
    with st.container(horizontal=True, vertical_alignment="bottom", key="toolbar"):
        st.pills(
            "Examples",
            list(EXAMPLES),
            format_func=_EXAMPLE_LABELS.__getitem__,
            wrap=True,
            help=f"Synthetic, except the pump. {kinds}.",
            **bound("example", None, _load_example),
        )
        if pinned:
            controls.button("Unpin", _unpin)
        else:
            controls.button("Pin as baseline", _pin, help="Later changes are shown against it.")
        back = "the baseline" if pinned else "the scenario as it was loaded"
        controls.button("Reset", _reset, help=f"Go back to {back}.")


def present(kind: str | None = None) -> tuple[Scenario, Comparison | None]:
    """The scenario once checked, and the baseline, both under `kind` of maintenance if given."""
    scenario, pinned = state.scenario_as(kind), state.visit().baseline
    scenario.check()
    return scenario, Comparison(replace(pinned, kind=kind or pinned.kind)) if pinned else None


def differences(scenario: Scenario, baseline: Comparison | None) -> None:
    if not baseline:
        return
    then = baseline.scenario
    changes = [
        tables.change(then, scenario, name) for name in tables.differing_inputs([then, scenario])
    ]
    was = phrasing.interval(baseline.recommended.interval, then.symbol)
    listed = "; ".join(changes) or "nothing yet"
    page.say(f"The baseline's interval is {was}. Changed since: {listed}.", "info")


def _rename() -> None:
    state.edit(state.SCENARIO, "name", st.session_state["keep-name"])


def _keep() -> None:
    _rename()
    saved, present = state.visit().saved, state.scenario()
    names = [each.name for each in saved]
    if present.name in names:
        saved[names.index(present.name)] = present
        state.tell(f"'{present.name}' was updated. Change the name to keep another beside it.")
    elif len(saved) == state.MOST_SAVED:
        raise InputError(f"At most {state.MOST_SAVED} scenarios can be kept. Remove one first.")
    else:
        saved.append(present)


def _open_file(name: str, data: bytes) -> None:
    state.load(load_scenario(data))
    state.tell(f"Loaded '{state.scenario().name}' from {name}.")


def _side_by_side(saved: list[Scenario]) -> None:
    comparisons = [Comparison(each) for each in saved]
    blank = [""] * len(tables.OPTION_HEADER)
    results = [tables.option_cells(c.recommended, c.scenario) or blank for c in comparisons]
    rows = [Row(["Chosen by", *(c.recommended.label for c in comparisons)], chosen=True)]
    rows += [Row(cells) for cells in zip(tables.OPTION_HEADER, *results, strict=True)]
    if names := [name for name in tables.differing_inputs(saved) if name != "name"]:
        rows.append(Row(["Inputs that differ"], chosen=True))
    units = {(each.unit, each.currency) for each in saved}
    for name in names:
        label = (
            tables.input_label(saved[0], name) if len(units) == 1 else saved[0].input(name).label
        )
        values = (
            tables.input_value(s, name) if name in (*tables.input_names(s), "currency") else ""
            for s in saved
        )
        rows.append(Row([label, *values]))
    page.table(["", *(each.name for each in saved)], rows)


def scenarios_tab() -> None:
    saved, present = state.visit().saved, state.scenario()
    # In a form, leaving the box does not rerun the page under a click on its way.
    with (
        st.form("naming", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.session_state["keep-name"] = present.name
        longest = getattr(present.input("name"), "longest", None)
        st.text_input("Name of this scenario", key="keep-name", max_chars=longest)
        st.form_submit_button("Rename", on_click=state.guarded(_rename))
        st.form_submit_button("Keep for comparison", on_click=state.guarded(_keep))
    if saved:
        _side_by_side(saved)
        with st.container(horizontal=True):
            for index, each in enumerate(saved):
                name = controls.literal(each.name)
                controls.button(f"Open {name}", state.load, each, key=f"open-{index}")
                controls.button(
                    f"Remove {name}", saved.pop, index, key=f"remove-{index}", type="tertiary"
                )
    else:
        page.say("Keep up to four named scenarios, and they appear here side by side.", "faint")
    label = controls.literal(f"Save '{present.name}' as a file")
    controls.download(label, partial(save_scenario, present), "scenario.json")
    uploads.file_picker("Load a saved scenario", "scenario-file", _open_file)


def headline(comparison: Comparison, baseline: Comparison | None, subject: str) -> None:
    figures = phrasing.key_figures(comparison, baseline)
    page.answer(*phrasing.recommendation(comparison), figures, subject)
    if caution := phrasing.caution(comparison.recommended):
        page.say(caution, "warning")
