"""A Plotly chart that is changed in place.

`st.plotly_chart` takes a changed figure for a new element, and building that from nothing is the
largest part of a slider step.
"""

import json
from pathlib import Path

import streamlit as st

from pages.kit import internals
from pages.present.charts.chart import Chart

_plot = st.components.v2.component(
    "plot", js=Path(__file__).with_name("plot.js").read_text("utf-8"), isolate_styles=False
)
_library = internals.plotly_address()


def show(chart: Chart, key: str) -> None:
    if not _library:
        st.plotly_chart(chart.as_dict(), key=key, theme=None)
        return
    content = {
        "figure": chart.as_dict(),
        "description": chart.description,
        "library": _library,
    }
    _plot(key=key, data=json.dumps(content, separators=(",", ":"), allow_nan=False).encode())
