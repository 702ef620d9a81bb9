"""The yardstick: one slider and one Plotly line."""

import plotly.graph_objects as go
import streamlit as st

slope = st.sidebar.slider("Slope", 0, 100, 50, key="slope")
st.plotly_chart(go.Figure(go.Scatter(x=list(range(100)), y=[slope * x for x in range(100)])))
