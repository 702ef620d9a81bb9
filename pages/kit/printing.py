"""A button that opens the browser's print dialog on a document."""

from collections.abc import Callable
from typing import Literal
from uuid import uuid4

import streamlit as st

from pages.kit import scripts

_print = scripts.component("print")


def button(label: str, build: Callable[[], bytes], primary: bool = True) -> None:
    look: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    if scripts.available and st.button(label, key=f"print-{look}", type=look):
        with st.container(key="print-box"):
            _print("print-job", {"html": build().decode(), "request": uuid4().hex})
