"""A button that opens the browser's print dialog on a document."""

from collections.abc import Callable
from uuid import uuid4

import streamlit as st

from pages.kit import scripts

_print = scripts.component("print")


def button(label: str, build: Callable[[], bytes]) -> None:
    if scripts.available and st.button(label, key="print", type="primary"):
        with st.container(key="print-box"):
            _print("print-job", {"html": build().decode(), "request": uuid4().hex})
