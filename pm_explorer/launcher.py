"""The `pm-explorer` command: `streamlit run` on the installed app, with any flags passed on."""

import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from streamlit.web import cli

_LONGEST_REQUEST = 256 * 1024


def _accept_long_links() -> None:
    """Links of earlier releases spell out their ages, and can pass the web server's 64 KiB."""
    with suppress(ImportError):
        protocol: Any = import_module("uvicorn.protocols.http.h11_impl")
        protocol.DEFAULT_MAX_INCOMPLETE_EVENT_SIZE = _LONGEST_REQUEST


def main() -> None:
    package = Path(__file__).resolve().parent
    # A wheel holds the app inside this package; an editable install has it alongside.
    app = next(path for path in (package / "app.py", package.parent / "app.py") if path.exists())
    _accept_long_links()
    cli.main(["run", str(app), *sys.argv[1:]], prog_name="streamlit")
