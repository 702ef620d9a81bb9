"""Streamlit's machinery: `state`, `binding`, `controls`, `page`, `results`, `plot`, `uploads` and
`navigation`. Whatever Streamlit does not promise is in `internals`.
"""
