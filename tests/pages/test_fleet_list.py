"""Fleet's register is the visitor's list."""

import math

import pytest

from pmcore._workspace._listed import HEADINGS
from tests.pages.driver import Visitor

HEADER = b"Name,Kind,Shape,Scale (h),Planned cost (GBP),Breakdown cost (GBP)\n"
TWO = HEADER + b"Belt,age,2.5,1000,1,5\nSeal,age,3,2000,1,9\n"


def with_register(data):
    return Visitor("fleet").upload("register-file", data)


def assets(visitor):
    return visitor.app.session_state["visit"].work.assets


def test_a_register_joins_the_list_once_and_can_be_undone():
    visitor = with_register(TWO)
    assert "Fleet · My assets" in visitor.run().text
    assert "added 2 assets" in visitor.text
    assert "£" in visitor.text
    assert "synthetic" not in visitor.text
    visitor.upload("register-file", TWO.replace(b"1,9", b"1,20") + b"Rope,age,3,90,1,9\n")
    assert "added 1 asset to your list and updated 2 assets" in visitor.text
    assert [e.scenario.corrective_cost for e in assets(visitor)] == [5, 20, 9]
    assert [e.scenario.corrective_cost for e in assets(visitor.click("Undo"))] == [5, 9]


def test_the_example_stands_apart_until_it_is_asked_for():
    visitor = Visitor("fleet").view("Edit the register")
    assert not assets(visitor)
    assert len(assets(visitor.click("Add these rows to my assets"))) == 10
    visitor = with_register(TWO).unfold().choose("register-example", "A small plant")
    assert "A small plant (synthetic)" in visitor.text
    assert "Belt Replace" not in visitor.text
    assert "Of 2 asset types" in visitor.click("Back to my assets").text


def test_a_goal_that_is_tried_changes_no_asset_until_it_is_set():
    visitor = with_register(TWO)
    before = list(assets(visitor))
    visitor.choose("fleet-goal", "reliability").type("fleet-target", 0.9)
    # A Weibull keeps 90 % up to 1000 * (-ln 0.9) ** (1 / 2.5) = 407 h.
    assert "407 h" in visitor.text
    assert list(assets(visitor)) == before
    assert "407 h" in visitor.click("Set it for all my assets").text
    assert "407 h" in visitor.choose("open-row", 0).text


def test_a_change_to_an_opened_row_is_a_change_to_that_row():
    visitor = with_register(TWO).choose("open-row", 1).type("scenario-corrective_cost", 30)
    visitor.choose("scenario-goal", "reliability").go("fleet")
    assert [e.scenario.corrective_cost for e in assets(visitor)] == [5, 30]
    assert "chosen for each asset's own criterion" in visitor.text
    assert "493 h" in visitor.text
    assert "743 h" in visitor.text


def test_a_row_left_out_outlasts_the_next_file():
    visitor = with_register(HEADER + b"Odd,age,2,1,-1,5\n")
    assert "No row can be used yet." in visitor.text
    visitor.upload("register-file", TWO)
    assert "Odd Left out Cost of a planned job" in visitor.text


def test_the_grid_starts_with_what_a_row_needs_and_rounds_only_what_it_shows():
    visitor = with_register(TWO + b"Odd,age,x,9,1,5\n").view("Edit the register")
    frame = visitor.app.dataframe[0].value
    first = [HEADINGS[n] for n in ("mean_life", "wear_out", "preventive_cost", "corrective_cost")]
    assert list(frame.columns[3:7]) == first
    assert list(frame[HEADINGS["mean_life"]])[1:] == ["887.3", "1786"]
    belt = next(iter(assets(visitor))).scenario
    assert belt.mean_life == pytest.approx(1000 * math.gamma(1.4))
    assert "'Save all to a file' does not hold them either" in visitor.text
