"""Drives the app through AppTest, and checks every run for what a manager must never see."""

import html
import json
import re
from pathlib import Path

import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest

from pages.kit.navigation import HOME

ROOT = Path(__file__).resolve().parents[2]
UNSIGHTLY = re.compile(r"\b(nan|NaN|inf|None(?! of))\b|\de[-+]\d|np\.float")


def name_of(widget):
    return widget.key.partition("--")[0]


class Visitor:
    def __init__(self, path=HOME, link=None):
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
        self.app.query_params.update(link or {})
        self.run()
        if path != HOME:
            self.go(path)

    def go(self, path):
        self.path = path
        self.app.switch_page(f"pages/{path}.py")
        return self.run()

    path = HOME

    def run(self):
        self.app.run()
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
        return [json.loads(plot.proto.bytes)["figure"] for plot in self.app.get("bidi_component")]

    @property
    def link(self):
        return dict(self.app.query_params)

    @property
    def tabs(self):
        return [label for row in self.app.segmented_control for label in row.options]

    def widget(self, kind, name):
        return next(each for each in getattr(self.app, kind) if name_of(each) == name)

    def validate_charts(self):
        for chart in self.charts:
            go.Figure(chart)
        return self

    def tab(self, label):
        self.app.segmented_control[0].set_value(label)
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

    def choose(self, key, value):
        self.widget("selectbox", key).set_value(value)
        return self.run()

    def click(self, label):
        next(button for button in self.app.button if button.label == label).click()
        return self.run()

    def upload(self, key, data, name="upload.csv"):
        self.app.file_uploader(key=key).clear()
        self.app.file_uploader(key=key).upload(name, data)
        return self.run()
