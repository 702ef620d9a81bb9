"""Opening a page, and the blocks that every page is made of."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from pages.kit import internals, plot, state
from pages.kit.binding import bound
from pages.kit.navigation import TITLES, ensure_navigation
from pages.kit.visit import OpenPage
from pages.present import markup
from pages.present.charts.chart import Chart
from pages.present.markup import Figure, Row
from pmcore import InputError

_STYLE = f"<style>{markup.STYLE}{Path(__file__).with_name('app.css').read_text('utf-8')}</style>"


@contextmanager
def open_page(path: str) -> Iterator[None]:
    """Within it, an InputError ends the page with its message, and the sliders stay as they are."""
    ensure_navigation()
    st.set_page_config(f"{TITLES[path]} · PM Explorer", layout="wide", initial_sidebar_state=320)
    st.html(_STYLE)
    state.follow_history()
    visit = state.visit()
    visit.page = OpenPage(path)
    with visit.page.results.laid_out():
        notices = st.empty()
        with explained():
            yield
        _show_notices(notices)
        state.write_link()


def _show_notices(place: Any) -> None:
    if notices := state.visit().notices:
        place.html("".join(markup.paragraph(text, tone) for tone, text in notices))
        notices.clear()


def live(results: Callable[[], None]) -> None:
    """The part of a page that follows the sliders. It must read its inputs from the state."""
    opened = state.visit().page

    def draw_results() -> None:
        opened.charts = 0
        with explained():
            results()
        if opened.results.ready:
            _show_notices(st)
            state.write_link()

    opened.results.show(draw_results)


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        say(str(error), "error")


@contextmanager
def progress(text: str) -> Iterator[Callable[[float], None]]:
    """Yields a function to report to. The bar appears only once that is called."""
    place, shown = st.empty(), []

    def report(done: float) -> None:
        shown.append(place.progress(done, text))

    try:
        yield report
    finally:
        if shown:
            place.empty()


def answer(headline: str, rest: str, figures: Iterable[Figure], subject: str = "") -> None:
    title = TITLES[state.visit().page.path]
    kicker = f"{title} · {subject}" if subject else title
    st.html(markup.answer(kicker, headline, rest) + markup.figures(figures))


def say(text: str, tone: str = "text") -> None:
    """Plain text, in the tone "text", "faint", "info", "warning" or "error"."""
    st.html(markup.paragraph(text, tone))


def bullets(lines: Iterable[str]) -> None:
    st.html(markup.bullets(lines))


def table(
    header: Sequence[str], rows: Iterable[Row | Sequence[str]], note: str = "", words: int = 1
) -> None:
    st.html(markup.table(header, rows, words) + (markup.paragraph(note, "faint") if note else ""))


def draw(chart: Chart) -> None:
    opened = state.visit().page
    opened.charts += 1
    plot.show(chart, "chart" if opened.charts == 1 else f"chart-{opened.tab}-{opened.charts}")
    if chart.legend:
        st.html(markup.legend(chart.legend))
    if opened.charts == 1:
        internals.let_the_sender_run()


@contextmanager
def tabs(*labels: str) -> Iterator[str]:
    """Yields the open tab's label, so that nothing is built for the others.

    They are a row of buttons: the browser renders `st.tabs` several times in each slider step.
    """
    visit = state.visit()
    key = f"tab-{visit.page.path}"
    wanted = visit.link.pop("tab", visit.tabs.get(key))
    label = visit.page.tab = visit.tabs[key] = wanted if wanted in labels else labels[0]
    st.segmented_control(
        "View",
        labels,
        default=label,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        width="stretch",
        **bound(key, label, partial(visit.tabs.__setitem__, key), step=True),
    )
    with explained():
        yield label


def method(text: str) -> None:
    """Our own Markdown: formulas, assumptions and source."""
    fold = st.expander("Method", key="method", on_change="rerun")
    if fold.open:
        # A formula that runs over several lines needs its $$ on lines of their own.
        fold.markdown(text.replace("$$", "\n$$\n"))


def draw_side_by_side(charts: Sequence[Chart]) -> None:
    for column, chart in zip(st.columns(len(charts)), charts, strict=True):
        with column:
            draw(chart)
