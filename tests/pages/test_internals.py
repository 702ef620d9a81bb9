"""Each reliance on Streamlit's insides holds today, and the app works once it no longer does."""

from types import SimpleNamespace

import streamlit.components.v1
from starlette import formparsers
from streamlit.testing.v1 import AppTest

from pages.kit import internals, scripts
from tests.pages.driver import Visitor


def test_the_run_context_has_what_is_asked_of_it():
    code = "from pages.kit import internals as i\n"
    code += "assert i.fragment_run() is None\n"
    code += "assert i._of_this_run('is_history_navigation') is False\n"
    code += "assert not i.a_request_waits()"
    assert not AppTest.from_string(code).run().exception


def test_without_the_run_context_a_step_reruns_the_page(monkeypatch):
    monkeypatch.setattr(internals, "import_module", lambda name: SimpleNamespace())
    assert not internals.came_by_history()
    assert internals.a_request_waits()
    visitor = Visitor().type("scenario-corrective_cost", 12_000)
    assert not visitor.app.session_state["visit"].page.results.ready
    assert "3,720 h" in visitor.text


def test_without_a_way_to_serve_plotly_streamlit_draws_the_charts(monkeypatch):
    assert scripts.available
    monkeypatch.delattr(streamlit.components.v1, "declare_component")
    monkeypatch.setattr(scripts, "available", bool(internals.served("web", ".")))
    assert Visitor().app.get("plotly_chart")


def test_uploads_stay_in_memory_where_the_server_allows(monkeypatch):
    parser = formparsers.MultiPartParser
    monkeypatch.setattr(parser, "spool_max_size", 1)
    internals.keep_uploads_in_memory(7)
    monkeypatch.delattr(formparsers, "MultiPartParser")
    internals.keep_uploads_in_memory(9)
    assert parser.spool_max_size == 7


def test_the_page_is_the_same_without_the_pause(monkeypatch):
    text, pauses = Visitor().text, []
    monkeypatch.setattr(internals, "time", SimpleNamespace(sleep=pauses.append))
    assert Visitor().text == text
    assert len(pauses) == 1
