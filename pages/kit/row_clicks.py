"""A table whose rows can be clicked. Offer another way in as well, for the keyboard."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from zlib import crc32

import streamlit as st

from pages.kit import scripts, state

_KEY = "row-clicks"
_component = scripts.component("row_clicks")


@contextmanager
def reported(names: Sequence[str], take: Callable[[str], object]) -> Iterator[None]:
    """A click on a row of the table drawn in this block passes that row's name to `take`."""
    # A click on a table that has since been put in another order must not open another row.
    edition = crc32(repr(list(names)).encode())

    def clicked() -> None:
        click = st.session_state[_KEY].get("row") or {}
        if click.get("edition") == edition and click.get("place") in range(len(names)):
            take(names[int(click["place"])])

    with st.container(key="clickable-rows", gap=None):
        yield
        if scripts.available:
            _component(_KEY, {"edition": edition}, on_row_change=state.guarded(clicked))
