"""The fleet: editing, matching, the budget and the shutdowns."""

import re

from pages.present.phrasing import money
from pmcore import Scenario, read_register
from pmcore._workspace._list_files import register_csv
from pmcore.fleet.samples import EXAMPLE
from pmcore.fleet.totals import PLANNER_DAYS, Fleet
from pmcore.sheets import to_csv
from tests.pages.driver import Visitor, name_of

HEADER = b"Name,Kind,Shape,Scale (h),Planned cost,Breakdown cost\n"


def with_register(data):
    return Visitor("fleet").upload("register-file", data)


def test_bad_rows_are_named_and_a_good_one_opens():
    visitor = with_register(HEADER + b"Belt,age,2.5,1000,1,5\nOdd,age,x,1,1,5\n")
    assert "Row 3 (Odd) is left out. Column 'Shape': 'x' is not a number" in visitor.text
    assert "Belt · Replace at an age Replace every 493 h" in visitor.choose("open-row", 0).text


def test_a_planners_own_intervals():
    visitor = Visitor("fleet").tab("Planner's intervals")
    fleet = Fleet(read_register(to_csv(EXAMPLE)).assets, Scenario())
    extra = fleet.snapped(list(PLANNER_DAYS.values())).cost.sum() - fleet.best.cost.sum()
    assert f"by +{money(extra, '$')} a year" in visitor.text
    assert "Air compressor 2 years It keeps today's practice" in visitor.text
    assert "Conveyor gearbox 6.4 months every 194 days" in visitor.fill(planner_own="194 600").text


def test_hidden_time_stands_apart_and_fewer_tests_show_their_risk():
    text = Visitor("fleet").text
    assert "Downtime a year 1,620 h today 2,540 h" in text
    assert "'Relief valve' would be tested less often, and stays within its target: its" in text
    assert "goes from 1.42 % to 1.82 %, and the target allows 2 %." in text
    assert text.index("Keeping 'Relief valve' to its") > text.index("Saving a year")


def test_the_filter_and_the_order_reach_every_row():
    rows = b"".join(b"Belt %d,age,2.5,1000,1,%d\n" % (n, 400 - n) for n in range(300))
    visitor = with_register(HEADER + rows)
    assert "Belt 299 " not in visitor.text
    assert "Belt 299 " in visitor.fill(fleet_filter="299").text
    assert "Belt 109 " in visitor.fill(fleet_filter="").choose("fleet-order", "Name").text


def may_confirm(visitor):
    return not next(b for b in visitor.app.button if b.label == "Show the advice").disabled


def asked_for_all(visitor):
    widgets = [*visitor.app.selectbox, *visitor.app.text_input]
    return {name_of(w)[4:]: w.value for w in widgets if w.key.startswith("all-")}


def answered_in_russian():
    visitor = with_register("Узел;Наработка (лет);План\n<b>Насос</b>;3,0;swap\n".encode())
    assert [visitor.widget("selectbox", f"holds-{n}").value for n in range(3)] == [None] * 3
    visitor.choose("holds-0", "name").choose("holds-1", "mean_life").choose("holds-2", "kind")
    visitor.choose("word-0", "age").choose("all-wear_out", "2.5")
    visitor.fill(all_preventive_cost=100, all_corrective_cost="0.9k")
    assert "Say which unit 'Наработка (лет)' is in." in visitor.text
    assert not may_confirm(visitor)
    return visitor.choose("unit-1", "years").click("Show the advice")


def test_columns_in_any_language_are_pointed_at_and_the_download_needs_no_questions():
    visitor, row = answered_in_russian(), "<b>Насос</b> Replace at an age Too rarely 1 never 15.1 m"
    assert row in visitor.text
    entries = list(visitor.app.session_state["visit"].work.assets)
    assert row in with_register(register_csv(entries, "$")).text


def test_the_screen_reopens_with_its_answers_and_cancel_changes_nothing():
    visitor = answered_in_russian().tab("What was read").click("Say what the columns hold")
    assert asked_for_all(visitor)["corrective_cost"] == "0.9k"
    visitor.fill(all_corrective_cost=5000).click("Cancel").tab("What was read")
    assert asked_for_all(visitor.click("Say what the columns hold"))["corrective_cost"] == "0.9k"


def test_what_the_file_lacks_is_blank_until_given_and_a_bad_answer_stays():
    visitor = with_register(b"component,beta,eta\nBelt,2.5,1000\n")
    blank = {"kind": None, "unit": None, "preventive_cost": "", "corrective_cost": ""}
    assert asked_for_all(visitor) == blank
    visitor.choose("all-kind", "age").choose("all-unit", "hours")
    visitor.fill(all_preventive_cost=1, all_corrective_cost="lots")
    assert visitor.errors == ["Cost of a breakdown: 'lots' is not a number of 0 or more."]
    assert asked_for_all(visitor)["corrective_cost"] == "lots"
    assert not may_confirm(visitor)
    visitor.fill(all_corrective_cost=5).click("Show the advice")
    assert "Belt Replace at an age Too rarely 1 never 493 h" in visitor.text
    assert "the saving is against no maintenance at all" in visitor.text


def test_an_unused_input_is_named_beside_every_answer():
    header = HEADER.strip() + b",Line,Cost of a stop,Second life\n"
    for view in with_register(header + b"Belt,age,2.5,1000,1,5,A,2,900\n").each_view():
        assert "does not use the column 'Second life'" in view.text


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


LIMITED = HEADER.strip() + b",Interval (h),Least reliability,Line,Cost of a stop\n"


def test_the_fleet_and_the_opened_row_say_the_same():
    far, near = (
        with_register(LIMITED + b"Belt,age,2.5,1000,1000,5000,%d\n" % t) for t in (630, 540)
    )
    assert "Change 1 interval, starting with 'Belt'" in far.text
    assert "Replace every 493 h" in far.choose("open-row", 0).text
    assert "Keep today's intervals" in near.text
    assert "About right 1 540 h as today 375 to 649 h $0" in near.text
    assert "Replace every 493 h" not in near.choose("open-row", 0).text


def test_a_limit_binds_in_every_view_and_its_price_is_never_a_gain():
    visitor = with_register(LIMITED + b"Rope,age,3,20000,4000,6000,9000,0.98,Crane,500\n")
    assert "Today's practice breaks a limit for 'Rope'." in visitor.text
    assert "Keeping 'Rope' to its" in visitor.text
    assert "Too rarely 1 9,000 h 5,450 h" in visitor.text
    assert "That covers only the rows' own limits" in visitor.view("A budget cut").text
    assert "Rope Shorten 9,000 h 5,450 h" in visitor.text
    assert "every stop 5,450 h" in visitor.view("Shared shutdowns").text


def test_a_row_that_nothing_fits_is_named_with_the_reason_in_every_view():
    visitor = with_register(LIMITED + b"Board,age,1,20000,4000,6000,9000,0.98,Crane,500\n")
    assert "No row can be advised on yet." in visitor.text
    assert "There is no advice for 'Board'. It hardly wears out" in visitor.text
    assert "There is no advice for 'Board'" in visitor.view("A budget cut").text
    assert "No shared stops of 'Crane' fit." in visitor.view("Shared shutdowns").text
    for view in visitor.each_view():
        assert not view.errors
        assert "nan" not in view.text.split()


def test_a_slider_that_does_not_bear_on_the_answer_says_so():
    visitor = Visitor("fleet")
    both = "'Reliability target' and 'Stops that a breakdown counts as' now change only"
    assert both in visitor.text
    before = visitor.tab("Totals by criterion").text
    assert visitor.type("scenario-target", 0.8).text != before
    text = visitor.choose("scenario-goal", "stops").text
    assert "'Reliability target' now changes only" in text
    assert "does not apply to 'Standby generator' and 'Relief valve', so cost decides" in text
    assert "This plan goes by cost, and not by fewest stops" in visitor.view("A budget cut").text


def test_shutdowns_are_compared_with_a_baseline_by_their_cost():
    visitor = Visitor("fleet").view("Shared shutdowns").click("Pin as baseline")
    assert re.search(r"Cost a year, all lines \S+ \+\$0 on baseline", visitor.text)
