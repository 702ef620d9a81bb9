"""Results as text, with no Streamlit: `phrasing`, `tables`, `markup`, `methods` and the `brief`."""
