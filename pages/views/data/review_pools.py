"""The fold in which parts or machines are pooled, by the start of their tag or by hand."""

from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.kit.binding import bound
from pages.kit.visit import Upload
from pages.views.records import plant
from pmcore import InputError, Records, Review
from pmcore.text import counted, listing

_MOST_SUGGESTED = 8
_PREFIXES: dict[int | None, str] = {None: "Do not pool by tag"} | {
    length: f"Its first {counted(length, 'character')}" for length in range(1, 13)
}


@dataclass
class _Draft:
    """The pool that is being put together."""

    members: list[str] = field(default_factory=list)
    name: str = ""


def _make(upload: Upload, by: str, present: list[str], draft: _Draft) -> None:
    members = [member for member in draft.members if member in present]
    if len(members) < 2:
        raise InputError(f"Choose at least two {by}s to pool.")
    typed = "".join(filter(str.isprintable, " ".join(draft.name.split())))
    name = (typed or " + ".join(members))[:80]
    by_hand = plant.pooling(upload, by).get("by hand", {})
    if name in by_hand or (name in present and name not in members):
        raise InputError(f"There is already a row called '{name}'. Give the pool another name.")
    plant.pool(upload, by, "by hand", {**by_hand, name: members})
    draft.members, draft.name = [], ""


def _split(upload: Upload, by: str, name: str) -> None:
    by_hand = plant.pooling(upload, by).get("by hand", {})
    plant.pool(upload, by, "by hand", {n: each for n, each in by_hand.items() if n != name} or None)


def show(upload: Upload, records: Records, review: Review) -> None:
    by, draft = plant.way(upload, records), state.memory(_Draft)
    said, present = plant.pooling(upload, by), plant.names(upload, records)[by]
    by_hand = said.get("by hand", {})
    page.say(f"A pool shares one life. Pool only {by}s of the same make and duty.", "faint")
    if alike := state.remembered("alike rows", review, review.alike_rows):
        more = [f"{len(alike) - _MOST_SUGGESTED:,} more"] if len(alike) > _MOST_SUGGESTED else []
        named = listing([*alike[:_MOST_SUGGESTED], *more])
        page.say(f"The records do not contradict one life for {named}.", "faint")
    by_tag = partial(plant.pool, upload, by, "prefix")
    with st.container(width=320):
        controls.select(
            "pool-prefix", "By the start of the tag", _PREFIXES, said.get("prefix"), by_tag
        )
    taken = {member for members in by_hand.values() for member in members}
    free = dict.fromkeys(name for name in present if name not in taken)
    chosen = [member for member in draft.members if member in free]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        members = bound("pool-members", chosen, partial(setattr, draft, "members"))
        st.multiselect("Or by hand", list(free), chosen, **members)
        name = bound("pool-name", draft.name, partial(setattr, draft, "name"))
        st.text_input("Name of the pool", draft.name, max_chars=80, width=220, **name)
        controls.button("Pool these", _make, upload, by, present, draft)
    for place, (pool, its) in enumerate(by_hand.items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            page.say(f"{pool}: {counted(len(its), by)}.")
            controls.button("Split it again", _split, upload, by, pool, key=f"split-{place}")
