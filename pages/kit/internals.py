"""All that leans on what Streamlit does not promise.

Each item has a fallback, so that an upgrade can cost speed but cannot break a page.
"""

import gc
import socket
import time
from contextlib import suppress
from importlib import import_module
from typing import Any

UNKNOWN = object()
_CHANGED = (ImportError, AttributeError, TypeError)


def _of_this_run(name: str) -> Any:
    try:
        return getattr(import_module("streamlit.runtime.scriptrunner").get_script_run_ctx(), name)
    except _CHANGED:
        return UNKNOWN


def fragment_run() -> object:
    """The same object throughout a run of fragments, and None in a full run.

    Two sliders' steps can share a run, which may draw the results only once. If UNKNOWN, every
    step reruns the whole page.
    """
    return _of_this_run("fragment_ids_this_run")


def came_by_history() -> bool:
    """Only Back and Forward may overrule the state. Without this, they undo nothing."""
    return _of_this_run("is_history_navigation") is True


def served(name: str, folder: str) -> str | None:
    """Has Streamlit serve a folder of scripts, and gives its address.

    If None, `st.plotly_chart` draws the charts, and they follow a slider on its release.
    """
    try:
        declare = import_module("streamlit.components.v1").declare_component
        return f"component/{declare(name, path=folder).name}"
    except _CHANGED:
        return None


def let_the_sender_run() -> None:
    """Its thread looks every 5 ms, and seldom gets a turn beside numpy. At worst this idles."""
    time.sleep(0.006)


def send_without_delay() -> None:
    """Streamlit leaves Nagle's algorithm on, which holds most replies back by 40 ms.

    New connections take the setting from the listening socket. Where they do not, that wait stays.
    """
    for each in gc.get_objects():
        if type(each) is socket.socket:
            with suppress(OSError):
                each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)


def keep_uploads_in_memory(most_bytes: int) -> None:
    """Otherwise an upload over 1 MB passes through a temporary file, which still works."""
    with suppress(*_CHANGED):
        import_module("starlette.formparsers").MultiPartParser.spool_max_size = most_bytes
