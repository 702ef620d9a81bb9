"""A Plotly chart that is updated in place.

`st.plotly_chart` treats a changed figure as a new element and rebuilds it, which would be the
slowest part of a slider step.
"""

from typing import Any

import streamlit as st

from pages.kit import scripts
from pages.present import markup
from pages.present.charts.chart import Chart

_LEGEND_HEIGHT = 25

_plot = scripts.component("plot")


def content(chart: Chart) -> dict[str, Any]:
    return {"figure": chart.as_dict(), "legend": chart.legend, "description": chart.description}


def show(chart: Chart, key: str, scale: float) -> None:
    if scripts.available:
        # The height keeps the chart's place until its script has loaded. Then app.css lifts it.
        height = round(chart.layout["height"] * scale) + _LEGEND_HEIGHT
        _plot(key, content(chart) | {"scale": scale}, height=height)
    else:
        st.plotly_chart(chart.as_dict(), key=key, theme=None)
        st.html(markup.legend(chart.legend))
