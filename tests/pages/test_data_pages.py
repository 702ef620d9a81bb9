"""Your data and field data."""

from datetime import timedelta

import numpy as np
import pytest

import pmcore as pm
from pmcore.records.samples import SAMPLES
from pmcore.sheets import Sheet, to_csv, to_xlsx
from tests.pages.driver import Visitor

RECORDS = (
    b"Kilometers,Status\n6700,F\n9120,F\n12200,F\n13150,F\n14300,F\n17520,F\n15000,S\n20100,S\n"
)


def with_records(data):
    return Visitor("your-data").upload("records-file", data)


def priced(visitor, planned=500, breakdown=6000):
    return visitor.fill(new_preventive_cost=planned).fill(new_corrective_cost=breakdown)


def with_log(name):
    visitor = with_records(to_csv(SAMPLES[name]()))
    if "when it happened" in visitor.text:
        visitor.choose("log-when", "Meter (h) is the machine's meter or running total")
    if "Still open" in visitor.text:
        visitor.mark("work-preventive", "renewals")
    return visitor.click("Read it this way")


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample(name):
    visitor = Visitor("your-data").unfold().choose("records-example", name)
    if "Click a row" in visitor.text:
        options = visitor.validate_charts().widget("selectbox", "group").options
        visitor.choose("group", next(n for n, each in enumerate(options[1:]) if "seal" in each))
    for label in visitor.tabs:
        assert not visitor.tab(label).validate_charts().errors
    assert "90 % range" in visitor.text


def test_the_fitted_life_reaches_every_page():
    visitor = with_records(RECORDS)
    assert "6 failures and 2 still running, ages from 'Kilometers'" in visitor.text
    assert "6700" not in str(visitor.link)
    life = pm.fit(pm.read_records(RECORDS)).life
    priced(visitor).click("Add to my assets").go("compare")
    assert (visitor.link["unit"], float(visitor.link["mean_life"])) == (
        "km",
        pytest.approx(life.mean),
    )
    assert "Field-data correction" in visitor.text
    assert "From 6 failures among 8 units" in visitor.go("field-data").text
    assert "6 failures and 2 still running" in visitor.go("your-data").text


def test_the_sidebar_follows_the_records_unit_and_a_removed_file_is_forgotten():
    visitor = with_records(RECORDS)
    assert "km" in visitor.widget("text_input", "new-today").label
    visitor.app.file_uploader(key="records-file").clear()
    assert "synthetic" in visitor.run().text


def test_questions_are_answered_in_one_form():
    visitor = with_records(b"Ore;Stare\n1.250;defect\n2.500;bun\n1.900;defect\n")
    assert "Check 2 things" in visitor.text
    assert "every" not in visitor.text
    visitor.choose("status-bun", "failure").choose("status-defect", "failure")
    visitor.choose("reading-decimal", ",").click("Read it this way")
    assert "3 failures and 0 still running" in visitor.text
    assert "90 % range" in priced(visitor).text


def test_choosing_a_sheet_and_a_column():
    sheets = [Sheet(name, ["Hours", "km"], [[5, 70], [9, 20], [4, 45]]) for name in "AB"]
    visitor = with_records(to_xlsx(sheets)).choose("reading-sheet", "B")
    visitor.choose("column-age", "km").choose("column-status", "(none)").click("Read it this way")
    assert "3 failures and 0 still running, ages from 'km'" in visitor.text


def test_a_log_runs_to_its_last_day_until_told_otherwise():
    visitor = with_log("Pumps: a work-order log")
    oldest = visitor.app.session_state["visit"].records.lower.sum()
    day = visitor.widget("date_input", "as-of-asked")
    day.set_value(day.value + timedelta(10))
    assert visitor.run().app.session_state["visit"].records.lower.sum() == oldest + 6 * 10


def test_a_log_with_costs_reaches_its_own_interval_with_no_number_typed():
    visitor = with_log("Fans: orders, each repair as new")
    assert any("Breakdown" in str(chart["data"]) for chart in visitor.charts)
    visitor.click("Add to my assets")
    assert float(visitor.link["corrective_cost"]) == pytest.approx(3600, rel=0.1)
    assert "Replace every" in visitor.text


def test_a_machine_that_gets_worse_is_overhauled():
    text = priced(with_log("Compressors: repaired, and getting worse"), 20_000, 3000).text
    assert "Overhaul every" in text
    assert "Failures are coming faster" in text


def test_a_log_that_cannot_tell_shows_both_answers_and_asks():
    rows = "".join(f"K1,2020-{month:02}-01\n" for month in (1, 2, 5, 6, 11, 12))
    visitor = with_records(f"Asset,Failure date\n{rows}".encode())
    visitor.choose("log-work", "(none)").click("Read it this way")
    assert "What does a repair do" in visitor.text
    assert "90 % range" in priced(visitor.click("A repair makes it as new")).text


def test_a_life_of_a_few_repair_times_brings_a_question_in_place_of_advice():
    visitor = with_records(b"Hours\n31\n55\n47\n62\n")
    priced(visitor).fill(new_corrective_hours=24)
    assert "Does it really last only" in visitor.text
    assert "Replace every" not in visitor.text
    assert "90 % range" in visitor.click("Yes, that life is right").text


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"Hours,Status\n300,S\n520,S\n", "no failure"), (b"Hours\n4000\n4000\n", "at one age")],
)
def test_without_a_fit_a_shape_can_be_assumed(data, cause):
    visitor = with_records(data)
    assert cause in visitor.text
    assert "The shape is assumed" in priced(visitor.click("Fit with an assumed shape")).text
    for label in visitor.tabs:
        assert not visitor.tab(label).errors


def test_an_answer_beyond_the_records_is_flagged():
    text = priced(
        with_records(b"Hours,Status,Count\n900,F,1\n1400,F,1\n1700,F,1\n1800,S,300\n")
    ).text
    assert "beyond the oldest unit" in text


def test_many_records_make_small_charts():
    ages = 8000 * np.random.default_rng(1).weibull(2.5, 20_000)
    visitor = priced(with_records(("Hours\n" + "\n".join(map(str, ages))).encode())).tab(
        "How well it fits"
    )
    assert "clear evidence of wear-out" in visitor.text
    assert max(len(trace["x"]) for chart in visitor.charts for trace in chart["data"]) < 400


def test_pasted_failure_ages():
    visitor = Visitor("field-data").choose("field-source", "ages")
    visitor.widget("text_area", "field-ages").set_value("2100 2900 3300 3800 4100 4300")
    headline = visitor.run().text.partition("Service each unit every ")[2][:11]
    assert "6 failures are few" in visitor.text
    assert headline
    assert headline in Visitor("field-data", visitor.link).text
    assert "more failures" in visitor.type("field-units", 5).errors[0]
    assert "Field-data correction" in visitor.go("compare").text


def test_the_simulation_runs_on_request():
    visitor = Visitor("field-data").tab("Simulation")
    assert "Censored Weibull fit" not in visitor.text
    assert "Censored Weibull fit" in visitor.click("Run the simulation").text


def test_records_with_modes_are_fitted_mode_by_mode():
    rng = np.random.default_rng(4)
    lives = np.stack([9000 * rng.weibull(4, 300), rng.exponential(20_000, 300)])
    rows = (f"{min(pair):.0f},F,{('Wear', 'Shock')[pair.argmin()]}" for pair in lives.T)
    visitor = with_records("\n".join(["Hours,Status,Failure mode", *rows]).encode())
    assert "it has at least" in priced(visitor).tab("Ways of failing").text
    link = visitor.click("Add to my assets").link
    assert (link["mode2_name"], link["modes"]) == ("Shock", "2")
    assert float(link["wear_out"]) == pytest.approx(4, rel=0.1)
    assert float(link["mode2_life"]) == pytest.approx(20_000, rel=0.2)


def test_the_units_still_running_are_offered_as_present_ages():
    visitor = priced(with_records(RECORDS)).click("Add to my assets").go("outlook")
    visitor.click("Use the 2 units still running in your records")
    assert (visitor.link["ages"], visitor.link["quantity"]) == ("15000 20100", "2")
