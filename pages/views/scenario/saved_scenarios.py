"""Named scenarios side by side, and scenario files."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.kit import controls, my_assets, page, state, uploads
from pages.present import prices, tables
from pmcore import InputError, load_scenario, save_scenario
from pmcore.studies.standings import Standings


def standings() -> Standings | None:
    """Compares the baseline, the saved scenarios and the present one."""
    visit, present = state.visit(), state.scenario()
    named = [(each.name, each) for each in visit.saved]
    if pinned := visit.baseline_in_use:
        others = [pair for pair in named if pair[1] != pinned]
        named = [(f"{pinned.name} (baseline)", pinned), *others]
    if named and all(present != replace(each, name=present.name) for _, each in named):
        named.append((f"{present.name} (on screen)", present))
    return Standings(named) if named else None


def _rename() -> None:
    state.edit(state.SCENARIO, "name", st.session_state["keep-name"])


def _keep() -> None:
    saved, present = state.visit().saved, state.scenario()
    present = present.edited("name", st.session_state["keep-name"])
    # The name of a what-if is not a new name for the user's asset.
    if not my_assets.opened():
        _rename()
    present.check()
    names = [each.name for each in saved]
    if present.name in names:
        saved[names.index(present.name)] = present
        state.tell(f"'{present.name}' was updated. Change the name to keep another beside it.")
    elif len(saved) == state.MOST_SAVED:
        raise InputError(f"At most {state.MOST_SAVED} scenarios can be kept. Remove one first.")
    else:
        saved.append(present)


def _open_file(name: str, data: bytes) -> None:
    my_assets.add_scenario(load_scenario(data))
    state.tell(f"Loaded '{state.scenario().name}' from {name}.")


def scenarios_tab() -> None:
    saved, present = state.visit().saved, state.scenario()
    # Outside a form, leaving the box would rerun the page and lose the click on the button.
    with (
        st.form("naming", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.session_state["keep-name"] = present.name
        longest = getattr(present.input("name"), "longest", None)
        st.text_input("Name of this scenario", key="keep-name", max_chars=longest)
        st.form_submit_button("Rename", on_click=state.guarded(_rename))
        st.form_submit_button("Keep for comparison", on_click=state.guarded(_keep))
    if compared := standings():
        if said := f"{prices.cheapest_of(compared)} {prices.standings_note(compared)}".strip():
            page.say(said, "info")
        page.table(*tables.standings_table(compared), measures_in_rows=True)
    if saved:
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
