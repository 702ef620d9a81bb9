"""What the fleet's three questions share: the solved register, its baseline and the common tabs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import streamlit as st

from pages.kit import controls, page, state, uploads
from pages.kit.visit import Upload
from pages.views.fleet import register as working
from pmcore.fleet.register import Register
from pmcore.fleet.totals import Fleet
from pmcore.sheets import Sheet
from pmcore.tables.table import Table

EDIT, READ, TAKE = "Edit the register", "What was read", "Take away"


class OpenRegister(NamedTuple):
    upload: Upload
    table: Table
    register: Register

    @property
    def fleet(self) -> Fleet:
        s = state.scenario()
        key = (self.register, s.goal, s.target, s.breakdown_weight, s.discount_percent, s.currency)
        return state.remembered("fleet", key, partial(Fleet, self.register.assets, s))

    def rejects_sheet(self) -> Sheet:
        return Sheet("Left out", ["Row", "Name", "Reason"], self.register.rejects)


@dataclass
class Pinned:
    fleet: Fleet | None = None
    register: Register | None = None
    funding: object = None


def toolbar(pin: Callable[[], object]) -> None:
    pinned = state.memory(Pinned)
    if pinned.fleet:
        controls.button("Unpin", setattr, pinned, "fleet", None)
    else:
        controls.button("Pin as baseline", pin, help="Later changes are shown against it.")


def common_tab(opened: OpenRegister, tab: str) -> None:
    if tab == EDIT:
        working.editor(opened.table)
        working.rejects(opened.register)
        return
    page.bullets(opened.register.notes)
    uploads.table_choices(opened.upload)
    with st.container(horizontal=True, vertical_alignment="center"):
        controls.button("Say what the columns hold", state.memory(working.Working).point_again)
        page.say(
            "Reading the file in another way starts again from it, without your edits.", "faint"
        )
