"""Install from a wheel and from a git URL, outside the checkout, and start each.

python -m tests.browser.installed
"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from tests.browser.actions import fetch, open_tab
from tests.browser.harness import ROOT, chromium, serve, visit

STRAYS = "from importlib.util import find_spec; assert not any(map(find_spec, ['app', 'pages']))"
SLIDER_COLOUR = """getComputedStyle(
  document.querySelector('[data-testid=stSliderThumbValue]')).color"""


def run(*command, cwd):
    subprocess.run([str(part) for part in command], cwd=cwd, check=True)


def check_app(browser, folder):
    run(folder / "env/bin/python", "-c", STRAYS, cwd=folder)
    theme = tomllib.loads((ROOT / ".streamlit/config.toml").read_text())["theme"]["light"]
    # The harness reaches the app only if the command passes --server.port on.
    with serve([str(folder / "env/bin/pm-explorer")], cwd=folder) as server:
        for path, expected in (("erp-rbm", "248"), ("", "4,660")):
            page = visit(browser, f"{server.url}/{path}")
            assert expected in page.locator(".pm-answer").inner_text()
        assert (
            page.evaluate(SLIDER_COLOUR) == f"rgb{tuple(bytes.fromhex(theme['primaryColor'][1:]))}"
        )
        open_tab(page, "Take away")
        assert b"4,660" in fetch(page, "Decision brief")


def main():
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder = Path(name)
        run(sys.executable, "-m", "venv", "env", cwd=folder)
        pip = [folder / "env/bin/python", "-m", "pip", "--quiet", "--disable-pip-version-check"]
        run(*pip, "wheel", "--no-deps", ROOT, cwd=folder)
        for source in (next(folder.glob("*.whl")), f"git+{ROOT.as_uri()}"):
            run(*pip, "install", source, cwd=folder)
            check_app(browser, folder)
            run(*pip, "uninstall", "--yes", "pm-explorer", cwd=folder)
            print(f"Installed and started from {source}")


if __name__ == "__main__":
    main()
