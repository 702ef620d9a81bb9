"""The menu of pages, with their titles and scripts."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import Page

HOME = "compare"
MENU = {
    "Decide": {
        HOME: "Compare criteria",
        "strategies": "Strategies",
        "sensitivity": "Sensitivity",
        "outlook": "Outlook",
        "your-data": "Your data",
        "fleet": "Fleet",
    },
    "Policies": {
        "age-replacement": "Age replacement",
        "block-replacement": "Block replacement",
        "minimal-repair": "Minimal repair",
        "on-condition": "On condition",
        "failure-finding": "Failure finding",
        "pf-inspection": "P-F inspection",
    },
    "Published models": {
        "ackoff-sasieni": "Ackoff–Sasieni",
        "asturio-baldin": "Asturio–Baldin",
        "erp-rbm": "Wear checks (ERP, RBM)",
        "constant-error": "Constant error",
        "defect-accumulation": "Defect accumulation",
        "vehicle-stages": "Vehicle stages",
        "field-data": "Field data",
    },
}
TITLES = {path: title for section in MENU.values() for path, title in section.items()}


def script(path: str) -> Path:
    return Path(__file__).resolve().parents[1] / f"{path}.py"


def navigation() -> Page:
    st.session_state["navigation"] = True
    sections = {
        section: [
            st.Page(script(path), title=title, url_path=path, default=path == HOME)
            for path, title in pages.items()
        ]
        for section, pages in MENU.items()
    }
    return st.navigation(sections, position="top")


def ensure_navigation() -> None:
    """Sets up the menu if app.py has not: a deep link to a new server runs only the page."""
    if "navigation" not in st.session_state:
        navigation()
        st.rerun()
