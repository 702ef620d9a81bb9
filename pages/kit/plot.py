"""A Plotly chart that is changed in place.

`st.plotly_chart` takes a changed figure for a new element, and building that from nothing is the
largest part of a slider step.
"""

import json
from importlib.resources import files
from pathlib import Path

import streamlit as st
from streamlit.components.v1 import declare_component

from pages.present.charts.chart import Chart

_plot = st.components.v2.component(
    "plot", js=Path(__file__).with_name("plot.js").read_text("utf-8"), isolate_styles=False
)
# Declared only so that Streamlit serves the folder that holds Plotly's own script.
_library = declare_component("plotly", path=str(files("plotly") / "package_data"))


def show(chart: Chart, key: str) -> None:
    content = {
        "figure": chart.as_dict(),
        "description": chart.description,
        "library": f"component/{_library.name}/plotly.min.js",
    }
    _plot(key=key, data=json.dumps(content, separators=(",", ":"), allow_nan=False).encode())
