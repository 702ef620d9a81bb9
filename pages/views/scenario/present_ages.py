"""The units' present ages, in the sidebar."""

from dataclasses import replace

import numpy as np
import streamlit as st

from pages.kit import controls, page, state
from pages.kit.binding import bound
from pages.kit.state import SCENARIO
from pages.present import outlook_text
from pages.views.records import shelf
from pmcore import InputError, Scenario
from pmcore.arrays import Floats
from pmcore.scenario.inputs import MOST_AGES
from pmcore.scenario.typed import _typed_ages
from pmcore.scenario.units import as_list
from pmcore.studies.outlook import age_question
from pmcore.text import counted

_MEANINGS = {
    "same": "Yes, all of them",
    "one": "No, only one of them",
    "spread": "They are evenly spread up to it",
}


def asks_whose_age(s: Scenario) -> bool:
    """Asks whether one age applies to all the units, if unclear. Returns whether it asked."""
    if not age_question(s):
        return False
    page.answer(*outlook_text.which_units(s), s.name)
    with st.container(horizontal=True):
        for meaning, label in _MEANINGS.items():
            controls.button(label, state.edit, SCENARIO, "ages_are", meaning)
    return True


def _list_them(ages: Floats) -> None:
    if len(ages) > MOST_AGES:
        raise InputError(f"A list holds {MOST_AGES:,} ages. For more units, use an even spread.")
    s = state.scenario()
    listed = replace(
        s, ages_are="listed", ages=as_list(ages), quantity=float(len(ages)) or s.quantity
    )
    state.store(SCENARIO, listed)


def _offer_running_units() -> None:
    s, records = state.scenario(), shelf.open_assets_records()
    if not (records and (factor := s.per(records.unit or s.unit))):
        return
    ages, counts = records.still_running
    if total := int(counts.sum()):
        controls.button(
            f"Use the {counted(total, 'unit')} still running in your records",
            lambda: _list_them(
                np.repeat(factor * ages, np.minimum(counts, MOST_AGES + 1).astype(int))
            ),
        )


def present_ages() -> None:
    s = state.scenario()
    if s.ages_are != "listed":
        controls.fields(SCENARIO, ["age"])
    controls.fields(SCENARIO, ["quantity"], whole_page=s.quantity == 1)
    if s.quantity > 1 or s.ages_are != "same":
        controls.fields(SCENARIO, ["ages_are"])
    if s.ages_are == "listed":
        paste = bound("ages", s.ages, lambda text: _list_them(_typed_ages(text, s)))
        st.text_area(f"Paste their ages ({s.symbol})", s.ages, **paste)
    _offer_running_units()
