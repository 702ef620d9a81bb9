"""Drives the app through AppTest, and checks every run for what a manager must never see."""

import html
import json
import re
from pathlib import Path

import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest, local_script_runner

from pages.kit.navigation import HOME

ROOT = Path(__file__).resolve().parents[2]
UNSIGHTLY = re.compile(r"\b(nan|NaN|inf|None(?! of))\b|\de[-+]\d|np\.float")


def _without_replaced(messages, parse=local_script_runner.parse_tree_from_messages):
    """AppTest keeps what a block held before a step drew it again, which a browser drops."""
    kept, redrawn = [], set()
    for message in reversed(messages):
        path = tuple(message.metadata.delta_path)
        if not any(path[:depth] in redrawn for depth in range(1, len(path) + 1)):
            kept.append(message)
            if message.delta.HasField("add_block"):
                redrawn.add(path)
    return parse(kept[::-1])


local_script_runner.parse_tree_from_messages = _without_replaced


def name_of(widget):
    return widget.key.partition("--")[0]


class Visitor:
    def __init__(self, path=HOME, link=None):
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
        self.app.query_params.update(link or {})
        if path == HOME or not link:
            self.run()
        else:
            # A link opens its own page, which takes the tab and the view from it.
            self.app.run()
            del self.app.session_state["visit"]
            self.app.query_params = dict(link)
        if path != HOME:
            self.go(path)

    def go(self, path):
        self.app.switch_page(f"pages/{path}.py")
        return self.run()

    def run(self):
        self.app.run()
        # The app may have switched pages by itself.
        self.path = self.app.session_state["visit"].page.path
        self.app.switch_page(f"pages/{self.path}.py")
        assert not self.app.exception, [(e.stack_trace, e.value) for e in self.app.exception]
        shown = [self.text, *(box.value for box in self.app.text_input), *self._chart_texts()]
        for text in shown:
            found = UNSIGHTLY.search(text)
            assert not found, text[max(found.start() - 80, 0) : found.end() + 40]
        return self

    def _chart_texts(self):
        for chart in self.charts:
            yield from (note["text"] for note in chart["layout"]["annotations"])
            for trace in chart["data"]:
                yield from (str(trace.get(key, "")) for key in ("name", "text", "hovertext"))

    @property
    def text(self):
        bodies = (block.value for block in self.app.html if not block.value.startswith("<style"))
        bare = html.unescape(re.sub(r"<[^>]+>", " ", " ".join(bodies)))
        return " ".join(bare.split())

    @property
    def errors(self):
        bodies = " ".join(block.value for block in self.app.html)
        return [html.unescape(text) for text in re.findall(r'"pm-error"[^>]*>([^<]*)', bodies)]

    @property
    def charts(self):
        contents = (json.loads(each.proto.bytes) for each in self.app.get("bidi_component"))
        return [content["figure"] for content in contents if "figure" in content]

    @property
    def link(self):
        return dict(self.app.query_params)

    def _row(self, name):
        return next((r for r in self.app.segmented_control if r.key.startswith(name)), None)

    @property
    def tabs(self):
        return row.options if (row := self._row("tab")) else []

    def each_view(self):
        """Opens each of the page's questions in turn."""
        for label in row.options if (row := self._row("view")) else [None]:
            yield self.view(label) if label else self

    def view(self, label):
        self._row("view").set_value(label)
        return self.run()

    def widget(self, kind, name):
        return next(each for each in getattr(self.app, kind) if name_of(each) == name)

    def validate_charts(self):
        for chart in self.charts:
            go.Figure(chart)
        return self

    def tab(self, label):
        self._row("tab").set_value(label)
        return self.run()

    def unfold(self):
        """Open every fold. AppTest forgets that after a run, so call it before each use."""
        for fold in self.app.expander:
            self.app.session_state[fold.key] = True
        return self.run()

    def example(self, key):
        self.widget("pills", "example").set_value(key)
        return self.run()

    def type(self, key, text):
        self.widget("text_input", f"type-{key}").set_value(str(text))
        return self.run()

    def fill(self, **texts):
        for name, text in texts.items():
            self.widget("text_input", name.replace("_", "-", 1)).set_value(str(text))
        return self.run()

    def pick(self, key, words):
        self.widget("radio", key).set_value(words)
        return self.run()

    def choose(self, key, value):
        self.widget("selectbox", key).set_value(value)
        return self.run()

    def mark(self, key, meaning):
        self.widget("segmented_control", key).set_value(meaning)
        return self.run()

    def click(self, label):
        next(button for button in self.app.button if button.label == label).click()
        return self.run()

    def upload(self, key, data, name="upload.csv"):
        self.app.file_uploader(key=key).clear()
        self.app.file_uploader(key=key).upload(name, data)
        return self.run()
