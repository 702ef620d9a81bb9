"""Widgets made from declarations. Each shows a value kept elsewhere and reports a change to it."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from pages.kit import state
from pages.kit.binding import bound
from pages.kit.slider_steps import shown_value, slider_steps
from pages.kit.visit import Offer, Slider
from pages.present.phrasing import label_of, unit_of, written
from pmcore.forms import Choice, Form, Number
from pmcore.scenario.typed import read_typed
from pmcore.tables.cells import typed_number

NONE = "(none)"
_REWRITTEN = re.compile(
    r"(?<=[-<>~])(?=[->=])|(?<=:)(?=\S)|(?<=www)(?=\.)|(?<=\S)(?=@)", re.IGNORECASE
)


def literal(text: str) -> str:
    """Escapes text so that Streamlit's Markdown shows it exactly as it is.

    Streamlit turns some sequences into arrows, dashes, icons and links even when they are escaped,
    so an empty span is put inside each of those.
    """
    pieces = re.split(_REWRITTEN, text)
    return ":red[]".join(re.sub(r"([\\`*_\[\]<>#$~|&!:.+-])", r"\\\1", each) for each in pieces)


def _steps_with(key: str, number: Number, value: float) -> dict[str, float]:
    """Returns the slider's positions, including one for the current value.

    A value outside the usual range widens the slider for the rest of the visit.
    """
    spans = state.visit().spans
    low, high = spans.get((key, number.span), number.span)
    if value or number.step:
        low, high = min(low, max(value, -1e15 if number.step else 1e-40)), max(high, value)
    spans[key, number.span] = low, high
    # A rounded label stands for the exact value, so that showing it changes nothing.
    positions = slider_steps(number, low, high) | {shown_value(number, value): value}
    return dict(sorted(positions.items(), key=lambda position: position[1]))


def _means(value: float, text: str, shown: str) -> bool:
    """Whether the text in a box stands for the value that is shown.

    While it does, the box is not replaced, so it keeps the user's spelling and the cursor.
    """
    entered = typed_number(text)
    return text == shown or (entered is not None and math.isclose(entered, value, rel_tol=1e-12))


def take_typed(
    text: str, number: Number, now: float | None, apply: Callable[[float], object]
) -> None:
    """Applies a typed number, and says how it was read if it was converted or ambiguous."""
    s = state.scenario()
    value, other, converted = read_typed(text, number, now, s)
    apply(value)
    amount = f"{written(value)} {unit_of(number, s)}".strip()
    read = f"{number.label}: '{text.strip()}' was read as {amount}"
    if other is not None:
        state.visit().offer = Offer(f"{read}.", f"I meant {written(other)}", partial(apply, other))
    elif converted:
        state.tell(f"{read}.")


def blank_box(key: str, number: Number, apply: Callable[[float], object]) -> None:
    """Draws an empty box for a number that the user must give, because no default is safe."""
    label = literal(label_of(number, state.scenario()))
    binding = bound(key, "", lambda text: take_typed(text, number, None, apply))
    st.text_input(label, "", help=literal(number.help), **binding)


def slider(
    key: str,
    number: Number,
    read: Callable[[], float],
    apply: Callable[[float], object],
    whole_page: bool = False,
) -> None:
    """Draws a slider, with a box beside it for typing an exact value.

    A change redraws only the results, unless `whole_page` is set.
    """
    label = literal(label_of(number, state.scenario()))

    def typed(text: str) -> None:
        take_typed(text, number, read(), apply)

    def row() -> None:
        positions, shown = _steps_with(key, number, read()), shown_value(number, read())
        state.visit().page.sliders[key] = Slider(positions, apply)
        slid = bound(
            f"slide-{key}", shown, lambda position: apply(positions[position]), not whole_page
        )
        st.select_slider(label, list(positions), shown, help=literal(number.help), **slid)
        exact = bound(f"type-{key}", shown, typed, not whole_page, partial(_means, read()))
        st.text_input(f"{number.label}, exact value", shown, label_visibility="collapsed", **exact)

    state.visit().page.results.steered_by(row)


def select(
    key: str,
    label: str,
    options: Mapping[Any, str],
    value: Any,
    apply: Callable[[Any], object],
    help: str = "",
) -> None:
    # To Streamlit, None means that nothing is chosen.
    shown = {NONE if option is None else option: text for option, text in options.items()}
    chosen = (NONE if value is None else value) if value in options else None
    st.selectbox(
        literal(label),
        list(shown),
        index=None if chosen is None else list(shown).index(chosen),
        format_func=shown.__getitem__,
        help=help or None,
        placeholder="Choose",
        **bound(key, chosen, lambda option: apply(None if option == NONE else option)),
    )


def told_apart(labels: Mapping[str, str]) -> dict[str, str]:
    """Numbers the labels that repeat, because the browser reports a choice by its label."""
    seen: Counter[str] = Counter()
    distinct = {}
    for key, label in labels.items():
        seen[label] += 1
        distinct[key] = label if seen[label] == 1 else f"{label} · {seen[label]}"
    return distinct


def menu(
    key: str,
    label: str,
    options: Mapping[str, str],
    value: str | None,
    apply: Callable[[Any], object],
    blank: str,
    width: int | None = None,
) -> None:
    """Draws a select box that says `blank` until it is used. Only screen readers get `label`."""
    chosen = value if value in options else None
    st.selectbox(
        literal(label),
        list(options),
        index=None if chosen is None else list(options).index(chosen),
        format_func=told_apart(options).__getitem__,
        placeholder=blank,
        label_visibility="collapsed",
        width=width or "stretch",
        **bound(key, chosen, apply),
    )


def value_of(key: str, name: str) -> Any:
    return getattr(state.visit().forms[key], name)


def fields(
    key: str, names: Iterable[str], view: Form | None = None, whole_page: bool = False
) -> None:
    """Draws widgets for the named fields of the form stored under `key`, with `view`'s labels."""
    view = view or state.visit().forms[key]
    for name in names:
        declared, value = view.input(name), getattr(view, name)
        widget, apply = f"{key}-{name}", partial(state.edit, key, name)
        if isinstance(declared, Number):
            slider(widget, declared, partial(value_of, key, name), apply, whole_page)
        elif isinstance(declared, Choice):
            select(widget, declared.label, declared.options, value, apply, declared.help)
        else:
            st.text_input(
                declared.label,
                value,
                max_chars=declared.longest,
                help=declared.help or None,
                **bound(widget, value, apply),
            )


def fold(title: str, draw: Callable[[], object]) -> None:
    """Draws a collapsible section, whose content is built only while it is open."""
    expander = st.expander(title, key=f"fold-{title}", on_change="rerun")
    if expander.open:
        with expander:
            draw()


def folded(title: str, key: str, names: Iterable[str], view: Form | None = None) -> None:
    fold(title, partial(fields, key, names, view))


def button(label: str, action: Callable[..., object], *args: Any, **options: Any) -> None:
    state.end_any_preview()
    st.button(label, on_click=state.guarded(action, *args), **options)


def download(label: str, build: Callable[[], bytes], file_name: str) -> None:
    """Draws a download button. The file is built only when the button is clicked."""
    st.download_button(label, build, file_name, on_click="ignore", key=f"download-{file_name}")
