"""Lets a page go on after the server has restarted, or has forgotten a visitor who was offline.

`pages/web/recovery.js` asks for a full run whenever the connection returns. A new visit then starts
from the address bar and the browser's store. What is in neither, such as a half-filled form, can be
left in the page as a draft, which the browser hands back.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from urllib.parse import quote, unquote

import streamlit as st

from pages.kit import scripts, state

_component = scripts.component("recovery")
_restorers: dict[str, Callable[[Any], None]] = {}


def watch() -> None:
    """Mounts the browser's half. It must be outside every fragment, to cause a full run."""
    if scripts.available:
        with st.container(key="recovery-box"):
            content = {"visit": state.visit().storage.visit}
            _component("recovery", content, on_back_change=_take_drafts)


def draft(name: str, restore: Callable[[Any], None]) -> Callable[[Any], None]:
    """Returns a function that leaves plain data in the page. A new visit gives it to `restore`."""
    _restorers[name] = restore

    def leave(data: Any) -> None:
        text = quote(json.dumps(data))
        st.html(f'<span class="pm-draft" data-name="{name}" data-draft="{text}"></span>')

    return leave


def _take_drafts() -> None:
    drafts = st.session_state["recovery"].get("back") or {}
    for name in _restorers.keys() & drafts:
        # The draft may come from the release that ran before the restart.
        with suppress(KeyError, TypeError, ValueError):
            _restorers[name](json.loads(unquote(drafts[name])))
