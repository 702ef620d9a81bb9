"""Asks what is at stake in the protective devices whose rows do not say, and writes it down."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st

from pages.kit import controls, my_assets, page, state
from pages.present import fleet_text
from pages.views.fleet.open_register import OpenRegister
from pmcore import Scenario
from pmcore.fleet._row_stakes import checked_target
from pmcore.text import counted

_ALL = 0
_MOST_LISTED = 200


@dataclass
class _Asking:
    row: int = _ALL
    """The number of the row that the next answer is for."""


def _answer(opened: OpenRegister, rows: list[int], must_work: float | None) -> None:
    my_assets.take_in_edits()
    assets, changes = my_assets.assets(), {}
    for key in (key for row in rows for key in (opened.keys or [])[row - 1 : row] if key in assets):
        s = assets[key].scenario.edited("stake", "money" if must_work is None else "target")
        if must_work is not None:
            s = s.edited("must_work", checked_target(must_work))
        changes[key] = replace(assets[key], scenario=s)
    assets.apply(changes, f"Said what is at stake for {counted(len(changes), 'asset')}")
    my_assets.show_the_list_as_it_is()


def question(opened: OpenRegister) -> None:
    """Draws the question, if any row leaves it open. An answer is for all those rows, or one."""
    fleet, asking = opened.fleet, state.memory(_Asking)
    places = np.flatnonzero(fleet._stake_open).tolist()
    if not places:
        return
    assets = [fleet.assets[place] for place in places]
    names = {each.row: f"{each.scenario.name} (row {each.row})" for each in assets[:_MOST_LISTED]}
    if asking.row not in names and asking.row != _ALL:
        # Whoever answers row by row goes on to the next, and does not answer for all by mistake.
        asking.row = assets[0].row
    rows = [each.row for each in assets if asking.row in (_ALL, each.row)]
    page.say(fleet_text.stake_question(fleet, places), "info")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(assets) > 1:
            options = {_ALL: f"All {len(assets):,} rows"} | names
            choose = partial(setattr, asking, "row")
            controls.select("stake-rows", "Answer for", options, asking.row, choose)
        number = replace(Scenario().number("must_work"), label="It must work, such as 98 %")
        controls.blank_box("stake-target", number, partial(_answer, opened, rows))
        controls.button("Only money is at stake", _answer, opened, rows, None)
