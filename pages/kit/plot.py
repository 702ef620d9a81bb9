"""A Plotly chart that is updated in place.

`st.plotly_chart` treats a changed figure as a new element and rebuilds it, which would be the
slowest part of a slider step.
"""

from typing import Any

import streamlit as st

from pages.kit import scripts
from pages.present import markup
from pages.present.charts.chart import Chart

_plot = scripts.component("plot")


def content(chart: Chart) -> dict[str, Any]:
    return {"figure": chart.as_dict(), "legend": chart.legend, "description": chart.description}


def show(chart: Chart, key: str, scale: float) -> None:
    if scripts.available:
        _plot(key, content(chart) | {"scale": scale})
    else:
        st.plotly_chart(chart.as_dict(), key=key, theme=None)
        st.html(markup.legend(chart.legend))
