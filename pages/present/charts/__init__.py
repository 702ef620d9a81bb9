"""Plotly figures as dictionaries: the `chart` builder, and a module for each subject."""
