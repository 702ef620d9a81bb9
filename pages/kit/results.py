"""The part of a page that follows the sliders, and how a slider step redraws it.

A step reruns one fragment, which draws the results and then its own slider. The alternatives are
slower in the browser: a full run sends the whole sidebar again, and passing control to a second
fragment makes the browser render the page twice.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import streamlit as st

from pages.kit import internals


class Results:
    def __init__(self) -> None:
        self.ready = False
        """Whether a full run has drawn the results, after which a fragment can redraw them."""
        self._draw: Callable[[], None] | None = None
        self._above = ExitStack()
        self._place: Any = None
        self._drawn_in: object = None
        self._nested = False

    @contextmanager
    def laid_out(self) -> Iterator[None]:
        """Reserves the results' place. Output before `show` goes above it, and the rest below."""
        above, self._place = st.container(), st.empty()
        with self._above:
            self._above.enter_context(above)
            yield
        self.ready = self._draw is not None and internals.fragment_run() is not internals.UNKNOWN

    def show(self, draw: Callable[[], None]) -> None:
        self._above.close()
        self._draw = draw
        st.fragment(self._redraw)()

    def steered_by(self, draw_sliders: Callable[[], None]) -> None:
        """Draws sliders that redraw only themselves and the results when they move."""

        def step() -> None:
            if self.ready:
                self._redraw()
            else:
                # A fragment may write only where it wrote during the full run.
                self._place.container()
            self._within(draw_sliders)

        if self._nested:
            with st.container():
                draw_sliders()
        else:
            st.fragment(step)()

    def _redraw(self) -> None:
        run = internals.fragment_run()
        if self._draw and (run is None or run is not self._drawn_in):
            self._drawn_in = run
            with self._place.container():
                self._within(self._draw)

    def _within(self, draw: Callable[[], None]) -> None:
        self._nested = True
        try:
            draw()
        finally:
            self._nested = False
