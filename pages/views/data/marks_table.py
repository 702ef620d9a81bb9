"""The table in which a log's rows are marked, by the cells or the words of one column."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from pages.kit import controls
from pages.kit.binding import bound
from pages.present import markup
from pmcore.records._offers import Offers, Tally
from pmcore.records._rules import cell_key
from pmcore.records.reading import Marks

_MOST_LINES = 20
_LINES_WITHOUT_SCROLLING = 6
_LINE_HEIGHT = 43


def _line(
    key: str,
    tally: Tally,
    options: Mapping[str, str],
    mark: str | None,
    apply: Callable[[str], None],
) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key=f"line-{key}"):
        st.html(markup.tally(tally.text or "(empty)", tally.rows, tally.sample))
        st.segmented_control(
            controls.literal(f"What '{tally.text:.40}' means"),
            list(options),
            default=mark,
            required=True,
            format_func=options.__getitem__,
            label_visibility="collapsed",
            **bound(key, mark, apply),
        )


def _found(offers: Offers, column: str, marks: Marks, typed: str) -> list[Tally]:
    """The lines to show: what was searched for, or else all, with any new codes first."""
    if marks.by_words:
        asked = dict.fromkeys(filter(None, map(cell_key, typed.split(","))), "")
        tallies = offers.tallies(column, replace(marks, of=asked | dict(marks.of)))
        return sorted(tallies, key=lambda tally: tally.key not in asked)
    tallies = [each for each in offers.tallies(column, marks) if cell_key(typed) in each.key]
    if marks.rest is None and len(tallies) > _LINES_WITHOUT_SCROLLING:
        return sorted(tallies, key=lambda tally: tally.key in marks.of)
    return tallies


def show(
    key: str,
    offers: Offers,
    column: str,
    marks: Marks,
    options: Mapping[str, str],
    searches: dict[str, str],
    mark: Callable[[str | None, str], None],
) -> None:
    """Draws the table. A choice calls `mark` with the cell or word and the meaning chosen for it.

    For the line that stands for all other rows, the cell is None.
    """
    typed = searches.get(column, "")
    tallies = _found(offers, column, marks, typed)
    hides_some = marks.by_words or bool(typed) or len(tallies) > _MOST_LINES
    if hides_some:
        label = "Words to look for, with commas between" if marks.by_words else "Find a value"
        search = bound(f"{key}-search", typed, partial(searches.__setitem__, column))
        st.text_input(label, typed, placeholder=label, label_visibility="collapsed", **search)
    shown = tallies if marks.by_words else tallies[:_MOST_LINES]
    scrolls = len(shown) > _LINES_WITHOUT_SCROLLING
    height = _LINES_WITHOUT_SCROLLING * _LINE_HEIGHT - 20 * hides_some if scrolls else None
    with st.container(height=height or "content", border=False, key=f"marks-{key}"):
        for tally in shown:
            # A word that is not marked says nothing about its rows.
            its = marks.of.get(tally.key, None if marks.by_words else marks.rest)
            _line(f"{key}-{tally.key}", tally, options, its, partial(mark, tally.key))
    if hides_some or len(shown) > 3:
        with st.container(key=f"marks-{key}-rest"):
            others = Tally("", "All other rows", 0, "")
            _line(f"{key}_rest", others, options, marks.rest, partial(mark, None))
