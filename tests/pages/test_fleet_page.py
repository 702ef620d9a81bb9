"""The fleet: editing, matching, the budget and the shutdowns."""

from pages.views.fleet.register import Working
from tests.pages.driver import Visitor

HEADER = b"Name,Kind,Shape,Scale,Planned cost,Breakdown cost\n"


def with_register(data):
    return Visitor("fleet").upload("register-file", data)


def test_bad_rows_are_named_and_a_good_one_opens():
    visitor = with_register(HEADER + b"Belt,age,2.5,1000,1,5\nOdd,age,x,1,1,5\n")
    assert "Row 3 (Odd) is left out. Column 'Shape': 'x' is not a number" in visitor.text
    assert "Belt · Replace at an age Replace every 493 h" in visitor.choose("open-row", 0).text


def test_a_planners_own_intervals():
    visitor = Visitor("fleet").tab("Planner's intervals")
    assert "by +$10,700 a year" in visitor.text
    assert "Conveyor gearbox 6.4 months every 194 days" in visitor.fill(planner_own="194 600").text


def test_hidden_time_stands_apart_and_fewer_tests_show_their_risk():
    text = Visitor("fleet").text
    assert "Downtime a year 1,450 h today 2,550 h" in text
    assert "'Relief valve' would be tested less often: its chance of being dead when needed" in text


def test_the_filter_and_the_order_reach_every_row():
    rows = b"".join(b"Belt %d,age,2.5,1000,1,%d\n" % (n, 400 - n) for n in range(300))
    visitor = with_register(HEADER + rows)
    assert "Belt 299 " not in visitor.text
    assert "Belt 299 " in visitor.fill(fleet_filter="299").text
    assert "Belt 109 " in visitor.fill(fleet_filter="").choose("fleet-order", "Name").text


def test_the_scenario_joins_as_a_row_against_a_pinned_baseline():
    visitor = Visitor("fleet").click("Pin as baseline").tab("Edit the register")
    assert "+$10,100 on baseline" in visitor.click("Add 'Gearbox' as a row").text
    assert visitor.app.session_state["visit"].memories[Working].table.texts("Name")[-1] == "Gearbox"


def test_own_column_names_are_matched_in_a_form():
    visitor = with_register(b"Tag,Plan,Life yrs,PM $,Fail $\nP1,swap,3,100,900\n")
    assert "Match the columns" in visitor.text
    columns = {"name": "Tag", "kind": "Plan", "mean_life": "Life yrs", "wear_out": "\x002.5"}
    for field, column in (
        columns | {"preventive_cost": "PM $", "corrective_cost": "Fail $"}
    ).items():
        visitor.choose(f"match-{field}", column)
    visitor.choose("match-word-0", "age").click("Use these columns")
    assert "P1 Replace at an age Too rarely 1 never 15.1 months" in visitor.text


def test_a_cut_leaves_protective_devices_alone_until_they_are_freed():
    visitor = Visitor("fleet").view("A budget cut")
    assert "Relief valve A protective device. Keep" in visitor.text
    assert "The next $1,000 of budget would save" in visitor.text
    assert "Raise the budget to at least" in visitor.type("budget-share", 0).text
    visitor.type("budget-share", 60).choose("budget-devices", "freed")
    assert "would be tested less often" in visitor.text
    assert (
        "Spend $50,000 a year"
        in visitor.choose("budget-by", "money").type("budget-money", "50k").text
    )


def test_shutdowns_ask_for_lines_where_there_are_none():
    assert "over stopping for each job" in Visitor("fleet").view("Shared shutdowns").text
    visitor = with_register(HEADER + b"Belt,age,2.5,1000,1,5\n").view("Shared shutdowns")
    assert "Name the lines that stop together." in visitor.text
