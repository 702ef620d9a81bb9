"""All that leans on what Streamlit does not promise.

Each item has a fallback, so that an upgrade can cost speed but cannot break a page.
"""

import gc
import socket
import time
from contextlib import suppress
from importlib import import_module
from typing import Any

import streamlit as st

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
    """Turns off Nagle's algorithm on the server's port, where it delays most replies by 40 ms.

    That covers the listening socket, from which new connections inherit the setting, and the first
    visitor's connection, which is open before any page runs. All other sockets are left alone.
    Streamlit does not expose its sockets, so they are looked for among the process's objects.
    """
    port = st.get_option("server.port")
    for each in gc.get_objects():
        if type(each) is socket.socket and each.family in (socket.AF_INET, socket.AF_INET6):
            with suppress(OSError):
                if port and each.getsockname()[1] == port:
                    each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)


def keep_uploads_in_memory(most_bytes: int) -> None:
    """Otherwise an upload over 1 MB passes through a temporary file, which still works."""
    with suppress(*_CHANGED):
        import_module("starlette.formparsers").MultiPartParser.spool_max_size = most_bytes
