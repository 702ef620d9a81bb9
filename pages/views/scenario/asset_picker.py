"""The picker that switches between the user's assets, and the menu that manages them."""

from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from pages.kit import browser_storage, controls, my_assets, page, state, uploads
from pages.kit.binding import bound
from pmcore import Scenario
from pmcore._workspace import load_workspace, save_workspace
from pmcore.scenario.provenance import is_example
from pmcore.text import counted

_OUTSIDE = "outside"


@dataclass
class _Search:
    words: str = ""
    shown: dict[str, str] = field(default_factory=dict)
    """The names that the picker last offered."""


def _offered() -> dict[str, str]:
    """The names to choose from. A long list is cut to those that the search finds."""
    assets, words = my_assets.assets(), state.memory(_Search).words.casefold()

    def names() -> dict[str, str]:
        found = {e.key: e.scenario.name for e in assets if words in e.scenario.name.casefold()}
        return dict(list(found.items())[: my_assets.MOST_OFFERED])

    return state.remembered("asset names", (assets.names_edition, words), names)


def _choose(key: str) -> None:
    if key in my_assets.assets():
        my_assets.open_asset(key)


def picker() -> None:
    """Nothing while the list is empty."""
    if not (assets := my_assets.assets()):
        return
    s, entry = state.scenario(), my_assets.opened()
    outside = f"{s.name} ({'example' if is_example(s) else 'not in my list'})"
    options = {entry.key: s.name} if entry else {_OUTSIDE: outside}
    options = controls.told_apart(_offered() | options if entry else options | _offered())
    search = state.memory(_Search)
    # A widget that stayed after a rename would report a label that no longer exists.
    same_names, search.shown = options == search.shown, options
    if len(assets) > my_assets.MOST_OFFERED:
        typed = bound("asset-search", search.words, partial(setattr, search, "words"))
        hint = f"Find among {len(assets):,}"
        st.text_input(
            hint, search.words, placeholder=hint, label_visibility="collapsed", width=150, **typed
        )
    chosen = entry.key if entry else _OUTSIDE
    st.selectbox(
        "My assets",
        list(options),
        index=list(options).index(chosen),
        format_func=options.__getitem__,
        label_visibility="collapsed",
        width=250,
        **bound("my-asset", chosen, _choose, shows=lambda shown, key: same_names and shown == key),
    )


def _rename(name: str) -> None:
    my_assets.take_in_edits()
    my_assets.assets().rename(state.visit().open_key, name)
    my_assets.show_the_list_as_it_is()


def _copy() -> None:
    my_assets.take_in_edits()
    my_assets.open_asset(my_assets.assets().copy(state.visit().open_key))


def _remove() -> None:
    name = state.scenario().name
    my_assets.remove([state.visit().open_key])
    state.offer(f"'{name}' was removed.", "Undo", my_assets.undo)


def _open_file(name: str, data: bytes) -> None:
    work = load_workspace(data)
    count = len(work.assets)
    my_assets.merge(work)
    state.tell(f"Opened {name}, with {counted(count, 'asset')}.")


def _forget() -> None:
    work = state.visit().work
    browser_storage.forget()
    state.offer("All was forgotten on this computer.", "Undo", partial(my_assets.merge, work))


def _this_asset(s: Scenario) -> None:
    if not my_assets.opened():
        controls.button(controls.literal(f"Add '{s.name}' to my assets"), my_assets.add_scenario, s)
        return
    st.text_input("Name", s.name, max_chars=80, **bound("asset-name", s.name, _rename))
    with st.container(horizontal=True):
        controls.button("Copy", _copy)
        controls.button("Remove", _remove)


def menu() -> None:
    """Rename, copy, remove and undo; Save and Open; and where the work is kept."""
    assets = my_assets.assets()
    label = f"My assets ({len(assets):,})" if assets else "Open"
    popover = st.popover(label, key="fold-my-assets", on_change="rerun")
    if not popover.open:
        return
    with popover:
        _this_asset(state.scenario())
        if change := assets.last_change:
            controls.button(controls.literal(f"Undo: {change}"), my_assets.undo, key="undo")
        if my_assets.holds_work():
            my_assets.take_in_edits()
            save = partial(save_workspace, state.visit().work)
            controls.download("Save all to a file", save, "my-assets.json")
        uploads.file_picker("Open a saved file", "assets-file", _open_file)
        page.say(
            browser_storage.trouble() or f"{my_assets.WHERE_KEPT} The server stores nothing.",
            "faint",
        )
        if my_assets.holds_work():
            controls.button("Forget them on this computer", _forget, type="tertiary")
