"""A table over all the fleet's rows, filtered, sorted and shown a page at a time."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import streamlit as st

from pages.kit import controls, page, state
from pages.kit.binding import bound
from pages.present.markup import Row
from pmcore.arrays import Floats
from pmcore.fleet.totals import Fleet
from pmcore.scenario.kinds import KINDS

_PAGE = 25


@dataclass
class _Listing:
    words: str = ""
    order: str = ""
    start: int = 0

    def set(self, name: str, value: object) -> None:
        self.start = 0
        setattr(self, name, value)


def rows_table(
    fleet: Fleet,
    header: Sequence[str],
    row_of: Callable[[int], Row],
    orders: Mapping[str, Floats],
    tags: Sequence[str],
    words: int = 1,
) -> list[int]:
    """Draws the table and returns the rows shown.

    Each of `orders` is a way to sort, largest first. The filter searches names, kinds and `tags`.
    """
    chosen, names = state.memory(_Listing), [asset.scenario.name for asset in fleet.assets]
    options = {label: f"{label}, largest first" for label in orders} | {"Name": "Name"}
    order = chosen.order if chosen.order in options else next(iter(options))
    keys = -orders[order] if order in orders else np.array([name.casefold() for name in names])
    rows: list[int] = np.argsort(keys, kind="stable").tolist()
    for word in chosen.words.casefold().split():
        rows = [
            row
            for row in rows
            if word
            in f"{names[row]} {tags[row]} {KINDS[fleet.assets[row].scenario.kind].label}".casefold()
        ]
    pages = {
        n: f"{n + 1:,} to {min(n + _PAGE, len(rows)):,} of {len(rows):,}"
        for n in range(0, len(rows), _PAGE)
    }
    start = chosen.start if chosen.start in pages else 0
    with st.container(horizontal=True):
        typed = bound("fleet-filter", chosen.words, partial(chosen.set, "words"))
        st.text_input("Filter", chosen.words, placeholder="Name, kind or finding", **typed)
        controls.select("fleet-order", "Sort by", options, order, partial(chosen.set, "order"))
        if len(pages) > 1:
            controls.select("fleet-page", "Rows", pages, start, partial(chosen.set, "start"))
    shown = rows[start : start + _PAGE]
    note = ""
    if not rows:
        note = "No row matches."
    elif len(pages) > 1:
        note = "The Take away tab has all rows."
    page.table(header, map(row_of, shown), note, words)
    return shown
