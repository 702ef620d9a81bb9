"""Everything that depends on Streamlit behaviour that is not part of its public API.

Each function has a fallback, so a Streamlit upgrade can slow a page down but cannot break it.
"""

import gc
import socket
import threading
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
    """Returns an object that identifies the current run of fragments, or None in a full run.

    Two sliders can change in one run, and this lets the results be drawn only once. If Streamlit no
    longer provides it, this returns UNKNOWN and every slider step reruns the whole page.
    """
    return _of_this_run("fragment_ids_this_run")


def came_by_history() -> bool:
    """Whether the browser's Back or Forward button caused this run.

    Only then may the address overrule the stored inputs. If Streamlit no longer says, this is
    False, and those buttons undo nothing.
    """
    return _of_this_run("is_history_navigation") is True


def others_are_running() -> bool:
    """Whether any other run is in progress on this server, such as another visitor's.

    Streamlit gives each run a thread, and all those threads one name. If it no longer does, this is
    False, and only the time allowed for a reply limits the fetching of previews.
    """
    mine = threading.current_thread()
    return any(each is not mine and each.name == mine.name for each in threading.enumerate())


def a_request_waits() -> bool:
    """Whether this visitor's browser has asked for another run since this one began.

    Streamlit lets a fragment finish before it starts the next. If it no longer says that one waits,
    this is True, and previews are fetched one at a time.
    """
    try:
        return bool(_of_this_run("script_requests")._state.name != "CONTINUE")
    except _CHANGED:
        return True


def served(name: str, folder: str) -> str | None:
    """Has Streamlit serve a folder of scripts, and returns its address, or None if it cannot.

    Without the scripts, `st.plotly_chart` draws the charts, which then update only when a slider is
    released.
    """
    try:
        declare = import_module("streamlit.components.v1").declare_component
        return f"component/{declare(name, path=folder).name}"
    except _CHANGED:
        return None


def let_the_sender_run() -> None:
    """Pauses briefly, so that Streamlit can send what has been drawn so far to the browser.

    Its sending thread checks every 5 ms, and seldom gets a turn while numpy is busy.
    """
    time.sleep(0.006)


def let_the_server_turn() -> None:
    """Pauses for an instant, so that Streamlit can read the browser's next request.

    While numpy is busy, Streamlit's network thread can wait tenths of a second for the GIL.
    """
    time.sleep(0.0005)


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
    """Keeps uploads of up to `most_bytes` in memory.

    If this fails, an upload over 1 MB passes through a temporary file, which still works.
    """
    with suppress(*_CHANGED):
        import_module("starlette.formparsers").MultiPartParser.spool_max_size = most_bytes
