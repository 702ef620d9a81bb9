"""Opening a page, and the blocks that every page is made of."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from pages.kit import markup, state
from pages.kit.chart import Chart
from pages.kit.markup import Figure, Row
from pages.kit.navigation import TITLES, ensure_navigation
from pmcore import InputError

CONTENT_STYLE = Path(__file__).with_name("content.css").read_text("utf-8")
_STYLE = f"<style>{CONTENT_STYLE}{Path(__file__).with_name('app.css').read_text('utf-8')}</style>"


@contextmanager
def open_page(path: str) -> Iterator[None]:
    """Within it, an InputError ends the page with its message, and the sliders stay as they are."""
    ensure_navigation()
    st.set_page_config(f"{TITLES[path]} · PM Explorer", layout="wide", initial_sidebar_state=320)
    st.html(_STYLE)
    visit = state.visit()
    visit.shown, visit.extras["page"] = {}, path
    notices = visit.extras["top of page"] = st.empty()
    with explained():
        yield
    if visit.extras.pop("progress shown", False):
        notices.empty()
    if visit.notices:
        notices.html("".join(markup.paragraph(text, tone) for tone, text in visit.notices))
        visit.notices.clear()
    state.write_link()


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        say(str(error), "error")


def progress(done: float) -> None:
    extras = state.visit().extras
    extras["progress shown"] = True
    extras["top of page"].progress(done, "Working through the rows")


def answer(headline: str, rest: str, figures: Iterable[Figure], subject: str = "") -> None:
    title = TITLES[state.visit().extras["page"]]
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
    st.plotly_chart(chart.as_plotly(), config={"displayModeBar": False}, alt=chart.description)


@contextmanager
def tabs(*labels: str) -> Iterator[str]:
    """Yields the open tab's label, so that nothing is built for the others."""
    visit = state.visit()
    key = f"tab-{visit.extras['page']}"
    if key not in st.session_state:
        wanted = visit.link.pop("tab", visit.extras.get(key))
        st.session_state[key] = wanted if wanted in labels else labels[0]
    panels = st.tabs(labels, key=key, on_change="rerun")
    label, panel = next((a, b) for a, b in zip(labels, panels, strict=True) if b.open)
    visit.shown["tab"] = visit.extras[key] = label
    with panel, explained():
        yield label


def method(text: str) -> None:
    """Our own Markdown: formulas, assumptions and source."""
    fold = st.expander("Method", key="method", on_change="rerun")
    if fold.open:
        fold.markdown(text)


def draw_side_by_side(charts: Sequence[Chart]) -> None:
    for column, chart in zip(st.columns(len(charts)), charts, strict=True):
        with column:
            draw(chart)
