"""The shared scenario's views: sidebar, guided start, toolbar, answer and policy pages."""
