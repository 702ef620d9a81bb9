"""Opening a page, and the blocks that every page is made of."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import streamlit as st

from pages.kit import (
    browser_storage,
    controls,
    drag_preview,
    internals,
    my_assets,
    plot,
    recovery,
    scripts,
    state,
)
from pages.kit.binding import bound
from pages.kit.navigation import TITLES, ensure_navigation, script
from pages.kit.visit import OpenPage
from pages.present import markup
from pages.present.charts.chart import Chart
from pages.present.markup import Figure, Row
from pages.present.sheets import table_sheet
from pmcore import InputError, Scenario
from pmcore.sheets import to_csv

_STYLE = f"<style>{markup.STYLE}{Path(__file__).with_name('app.css').read_text('utf-8')}</style>"
_ENLARGED = 1.45
_PRESENTING = """<style>.pm-head { zoom: 1.6; } .pm-legend, .pm-table, .pm-list { zoom: 1.4; }
[class*="st-key-slide-"] [data-testid="stWidgetLabel"] p,
[class*="st-key-type-"] input { font-size: 1.2rem; line-height: 1.2; }
[data-testid="stMainBlockContainer"] { max-width: none !important; }</style>"""


@contextmanager
def open_page(path: str, example: Scenario | None = None) -> Iterator[None]:
    """Sets up a page. An InputError inside the block is shown as a message and ends the page.

    The sliders that were already drawn stay, so the user can correct the input.
    """
    ensure_navigation()
    st.set_page_config(f"{TITLES[path]} · PM Explorer", layout="wide", initial_sidebar_state=320)
    st.html(_STYLE)
    state.follow_history()
    visit = state.visit()
    wanted, visit.bound_for = visit.bound_for, ""
    if wanted not in ("", path):
        st.switch_page(script(wanted))
    state.open_on(example or Scenario())
    visit.page = OpenPage(path)
    drag_preview.follow()
    browser_storage.connect()
    recovery.watch()
    _presenting_switch()
    with visit.page.results.laid_out():
        notices = st.container(key="notices")
        with explained():
            yield
        with notices:
            _show_notices()
            _show_offer()
            if my_assets.holds_work() and (trouble := browser_storage.trouble()):
                say(trouble, "warning")
        state.write_link()
        browser_storage.send_changes()


def _presenting_switch() -> None:
    visit = state.visit()
    on = visit.presenting = bool(visit.link.pop("present", visit.presenting))
    with st.container(key="presenting-on" if on else "presenting-off"):
        if on:
            st.html(_PRESENTING)
        st.toggle("Present", on, **bound("presenting", on, partial(setattr, visit, "presenting")))


def _show_notices() -> None:
    if notices := state.visit().notices:
        state.visit().page.notices = shown = list(dict.fromkeys(notices))
        st.html("".join(markup.paragraph(text, tone) for tone, text in shown))
        notices.clear()


def _show_offer() -> None:
    visit = state.visit()
    offer, visit.offer = visit.offer, None
    if offer:
        visit.page.offer = offer
        with st.container(horizontal=True, vertical_alignment="center"):
            say(offer.message, "warning")
            controls.button(offer.label, offer.take, key="other-reading")


def live(results: Callable[[], None]) -> None:
    """Draws the part of a page that follows the sliders.

    `results` must read its inputs from `state`. It must draw its answer and its main chart before
    any widget, since a drag redraws only those two.
    """
    visit = state.visit()
    opened = visit.page
    opened.live = results

    def draw_results() -> None:
        opened.charts, opened.behind = 0, False
        with explained():
            results()
        if opened.results.ready:
            _show_notices()
            state.write_link()
            browser_storage.send_changes()
        visit.runs += 1
        # Tells the browser that the exact result has replaced its preview.
        st.html(f'<span class="pm-run" data-run="{visit.runs}"></span>')

    opened.results.show(draw_results)


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if state.visit().page.preview:
            raise
        say(str(error), "error")


@contextmanager
def progress(text: str) -> Iterator[Callable[[float], None]]:
    """Yields a function that takes the share done. The bar appears at its first call."""
    place, shown = st.empty(), []

    def report(done: float) -> None:
        shown.append(place.progress(done, text))

    try:
        yield report
    finally:
        if shown:
            place.empty()


def answer(
    headline: str,
    rest: str,
    figures: Iterable[Figure],
    subject: str = "",
    notes: Iterable[str] = (),
) -> None:
    """Shows the answer at the top of a page. `notes` list what to check before acting on it."""
    opened = state.visit().page
    kicker = " · ".join(filter(None, (TITLES[opened.path], subject)))
    head = markup.answer(kicker, headline, rest) + markup.figures(figures) + markup.notes(notes)
    if opened.preview:
        opened.preview.head = head
    else:
        st.html(f'<div class="pm-head">{head}</div>')


def say(text: str, tone: str = "text") -> None:
    """Shows plain text, in the tone "text", "faint", "info", "warning" or "error"."""
    st.html(markup.paragraph(text, tone))


def bullets(lines: Iterable[str]) -> None:
    st.html(markup.bullets(lines))


def table(
    header: Sequence[str],
    rows: Iterable[Row | Sequence[str]],
    note: str = "",
    words: int = 1,
    measures_in_rows: bool = False,
) -> None:
    """Shows a table with a button to save it as CSV. The first `words` columns are aligned left.

    Make each figure with `cells` or `phrasing`, so that the CSV gets its unrounded number.
    """
    opened, listed = state.visit().page, list(rows)
    save = ""
    if scripts.available:
        csv = to_csv(table_sheet(header, listed, measures_in_rows))
        save = markup.save_button(csv, f"{opened.path} {opened.tab}")
    foot = f'<div class="pm-foot">{markup.paragraph(note, "faint")}{save}</div>'
    st.html(markup.table(header, listed, words) + foot)


def draw(chart: Chart) -> None:
    visit = state.visit()
    opened = visit.page
    if opened.preview:
        opened.preview.chart = plot.content(chart)
        state.end_any_preview()
    opened.charts += 1
    main = opened.charts == 1
    key = "chart" if main else f"chart-{opened.tab}-{opened.charts}"
    plot.show(chart, key, _ENLARGED if visit.presenting else 1)
    if main:
        opened.frame = chart.x_span
        internals.let_the_sender_run()


def _choice(name: str, labels: Sequence[str], step: bool) -> str:
    """Draws a row of buttons and returns the chosen label, which the link stores under `name`."""
    visit = state.visit()
    state.end_any_preview()
    key = f"{name}-{visit.page.path}"
    wanted = visit.link.pop(name, visit.tabs.get(key))
    label = visit.tabs[key] = next((each for each in labels if each == wanted), labels[0])
    st.segmented_control(
        name.capitalize(),
        labels,
        default=label,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        width="stretch",
        **bound(key, label, partial(visit.tabs.__setitem__, key), step=step),
    )
    return label


def question(*labels: str) -> str:
    """Lets the user pick one of a page's questions, each with its own sliders, answer and chart."""
    chosen = state.visit().page.question = _choice("view", labels, step=False)
    return chosen


@contextmanager
def tabs(*labels: str) -> Iterator[str]:
    """Draws tabs and yields the open one's label, so that nothing is built for the others.

    They are really a row of buttons, because the browser renders `st.tabs` several times in each
    slider step.
    """
    label = state.visit().page.tab = _choice("tab", labels, step=True)
    with explained():
        yield label


def method(text: str) -> None:
    """Draws the Method fold. `text` is unescaped Markdown, so it must not come from users."""
    fold = st.expander("Method", key="method", on_change="rerun")
    if fold.open:
        # A formula that runs over several lines needs its $$ on lines of their own.
        fold.markdown(text.replace("$$", "\n$$\n"))


def draw_side_by_side(charts: Sequence[Chart]) -> None:
    if state.visit().page.preview:
        draw(charts[0])
    for column, chart in zip(st.columns(len(charts)), charts, strict=True):
        with column:
            draw(chart)
