"""What the fleet's questions share: the solved register, its baseline and how it was read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from pages.kit import controls, my_assets, page, state, uploads
from pages.present import markup, what_if
from pages.views.fleet import goals
from pages.views.fleet.register import working
from pmcore import Scenario
from pmcore.fleet import samples
from pmcore.fleet._batches import SHARED_INPUTS
from pmcore.fleet.register import Register, Reject, read_register
from pmcore.fleet.totals import Fleet
from pmcore.sheets import Sheet, to_csv

EDIT, READ, TAKE = "Edit the register", "What was read", "Take away"
EXAMPLE = "A small plant"


class OpenRegister(NamedTuple):
    """The visitor's list, or else the example plant."""

    title: str
    register: Register
    keys: list[str] | None = None
    """The key of each row's asset in the visitor's list. None for the example."""

    @property
    def mine(self) -> bool:
        return self.keys is not None

    @property
    def currency(self) -> str:
        if goals.follows_the_scenario():
            return state.scenario().currency
        return state.visit().work.currency if self.mine else Scenario().currency

    @property
    def fleet(self) -> Fleet:
        return self._fleet(goals.tried())

    @property
    def goals_differ(self) -> bool:
        """Whether the rows follow their own goals, and those are not all the same."""
        own = (asset.scenario.goal for asset in self.register.assets)
        return goals.tried() is None and len(set(own)) > 1

    @property
    def under_one_goal(self) -> Fleet:
        """The fleet from which to take the totals by criterion."""
        fleet = self.fleet
        if not self.goals_differ:
            return fleet
        assets = [each._replace(gives=each.gives - {"goal"}) for each in fleet.assets]
        return state.remembered("one goal", id(fleet), partial(Fleet, assets, fleet.shared))

    def _fleet(self, tried: Scenario | None) -> Fleet:
        def solve() -> Fleet:
            opens = tried and self.mine
            register = goals.open_to_sliders(self.register) if opens else self.register
            shared = replace(tried or goals.commonest(register), currency=self.currency)
            state.visit().results.pop("one goal", None)
            return Fleet(register.assets, shared)

        inputs = tried and tuple(getattr(tried, each) for each in SHARED_INPUTS)
        return state.remembered("fleet", (self.register, inputs, self.currency), solve)

    def rejects_sheet(self) -> Sheet:
        return Sheet("Left out", ["Row", "Name", "Reason"], self.register.rejects)


def example() -> OpenRegister:
    register = state.remembered("plant", None, lambda: read_register(to_csv(samples.EXAMPLE)))
    return OpenRegister(f"{EXAMPLE} (synthetic)", register)


def my_list() -> OpenRegister:
    assets, work = my_assets.assets(), working()

    def opened() -> OpenRegister:
        rejects = [
            Reject(draft.row, draft.typed.get("name", ""), draft.reason)
            for key, draft in work.drafts.items()
            if key not in assets
        ]
        register = replace(assets.as_register(), rejects=rejects)
        if work.read and any(key in assets or key in work.drafts for key in work.read_keys):
            notes, unused = work.read.notes, work.read.unused_inputs
            register = replace(register, notes=notes, unused_inputs=unused)
        return OpenRegister("My assets", register, [entry.key for entry in assets])

    return state.remembered("my list", (assets, assets.edition, work.drafts_edition), opened)


@dataclass
class Pinned:
    fleet: Fleet | None = None
    register: Register | None = None
    funding: object = None
    mine: bool = False
    """Whether it is the visitor's list that is pinned, or the example."""


def toolbar(pin: Callable[[], object]) -> None:
    pinned = state.memory(Pinned)
    # The two share a key, so that the focus stays on the button when it turns into the other.
    if pinned.fleet:
        stop = "Stop comparing with the baseline."
        controls.button("Unpin", setattr, pinned, "fleet", None, key="pin", help=stop)
    else:
        later = "Later changes are shown against it."
        controls.button("Pin as baseline", pin, key="pin", help=later)


def name_the_what_if(opened: OpenRegister, own_changes: Sequence[str] = ()) -> None:
    """Says what differs from a pinned baseline, starting with a question's own settings."""
    if then := state.memory(Pinned).fleet:
        changes = [*own_changes, *what_if.fleet_changes(then, opened.fleet)]
        st.html(markup.what_if(what_if.question(changes)))


def go_to_grid() -> None:
    state.visit().tabs["view-fleet"] = EDIT


def reading_tab(opened: OpenRegister) -> None:
    work = working()
    page.bullets(opened.register.notes)
    upload = state.visit().uploads.get("register")
    if not (opened.mine and upload and upload is work.read_from and work.table):
        if not opened.register.notes:
            page.say("No register has been read in this visit.", "faint")
        return
    uploads.table_choices(upload)
    with st.container(horizontal=True, vertical_alignment="center"):
        controls.button("Say what the columns hold", work.point_again)
        page.say(f"Reading {upload.name} in another way undoes your edits to its rows.", "faint")
