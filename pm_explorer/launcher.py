"""The `pm-explorer` command: `streamlit run` on the installed app, with any flags passed on."""

import sys
from pathlib import Path

from streamlit.web import cli


def main() -> None:
    package = Path(__file__).resolve().parent
    # A wheel holds the app inside this package; an editable install has it alongside.
    app = next(path for path in (package / "app.py", package.parent / "app.py") if path.exists())
    cli.main(["run", str(app), *sys.argv[1:]], prog_name="streamlit")
