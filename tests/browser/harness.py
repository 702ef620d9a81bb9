"""A real server on loopback, and Chromium to look at it."""

import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
CHART = ".js-plotly-plot .main-svg .trace"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


class Server(NamedTuple):
    url: str
    pid: int

    @property
    def port(self):
        return int(self.url.rpartition(":")[2])


def chromium_path():
    return shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=_QUIET)
        yield browser
        browser.close()


@contextmanager
def serve(command=None, cwd=ROOT, script="app.py", env=None, flags=(), port=0):
    """A server on a free port. Give the `port` of one that has stopped to restart it."""
    with socket.socket() as probe:
        # The connections of the stopped server linger. A port that is listened on is still refused.
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, bool(port))
        probe.bind(("127.0.0.1", port))
        port = probe.getsockname()[1]
    command = command or [sys.executable, "-m", "streamlit", "run", script]
    flags = ["--server.port", str(port), "--server.headless", "true", *flags]
    process = subprocess.Popen([*command, *flags], cwd=cwd, env=env, stdout=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + 60
        while not _listens(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The server did not start.")
            time.sleep(0.01)
        yield Server(f"http://localhost:{port}", process.pid)
    finally:
        process.kill()
        process.wait()


def _listens(port):
    try:
        socket.create_connection(("localhost", port), timeout=1).close()
    except OSError:
        return False
    return True


def visit(browser, url, **options):
    """A page in a browser profile of its own, with its first chart drawn."""
    context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
    page = context.new_page()
    page.goto(url)
    page.wait_for_selector(CHART, state="attached", timeout=60_000)
    return page


def widget(page, name):
    # A replaced widget stays, hidden, until the run ends.
    return page.locator(f'.st-key-{name}, [class*="st-key-{name}--"]').filter(visible=True)


def thumb(page, key):
    return widget(page, key).get_by_test_id("stSliderThumbValue").locator("..")


def grab(page, key, pixels):
    """Drag a slider's thumb sideways, and keep the mouse down."""
    thumb(page, key).scroll_into_view_if_needed()
    box = thumb(page, key).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + pixels, y, steps=2)


def slide(page, key, pixels):
    grab(page, key, pixels)
    page.mouse.up()
