"""Your data, field data and the fleet."""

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


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample(name):
    visitor = Visitor("your-data").unfold().choose("records-example", name)
    for label in visitor.tabs:
        assert not visitor.tab(label).validate_charts().errors
    assert "90 % range" in visitor.text


def test_the_fitted_life_reaches_every_page():
    visitor = with_records(RECORDS)
    assert "6 failures and 2 still running, ages from 'Kilometers'" in visitor.text
    assert "6700" not in str(visitor.link)
    life = pm.fit(pm.read_records(RECORDS)).life
    visitor.click("Use this life on every page").go("compare")
    assert (visitor.link["unit"], float(visitor.link["mean_life"])) == (
        "km",
        pytest.approx(life.mean),
    )
    assert "Field-data correction" in visitor.text
    assert "From 6 failures among 8 units" in visitor.go("field-data").text
    assert "6 failures and 2 still running" in visitor.go("your-data").text


def test_the_sidebar_follows_the_records_unit_and_a_removed_file_is_forgotten():
    visitor = with_records(RECORDS)
    assert visitor.widget("text_input", "type-scenario-today").value == "24,000"
    visitor.app.file_uploader(key="records-file").clear()
    assert "synthetic" in visitor.run().text


def test_questions_are_answered_on_the_page():
    visitor = with_records(b"Ore;Stare\n1.250;defect\n2.500;bun\n1.900;defect\n")
    assert "Say what it means" in visitor.text
    visitor.choose("status-defect", "failure").choose("status-bun", "suspension")
    assert "decimal mark" in visitor.text
    assert "2 failures and 1 still running" in visitor.choose("reading-decimal", ",").text


def test_choosing_a_sheet_and_a_column():
    sheets = [Sheet(name, ["Hours", "km"], [[5, 70], [9, 20], [4, 45]]) for name in "AB"]
    visitor = with_records(to_xlsx(sheets)).choose("reading-sheet", "B")
    assert "Which column" in visitor.text
    visitor.choose("column-age", "km").choose("column-status", "(none)")
    assert "3 failures and 0 still running, ages from 'km'" in visitor.text


def test_a_log_asks_for_its_as_of_date():
    visitor = with_records(to_csv(SAMPLES["Pumps: a work-order log"]()))
    assert "Up to which date" in visitor.text
    running = visitor.app.session_state["visit"].records.suspensions
    visitor.widget("date_input", "as-of-asked").set_value(np.datetime64("2025-07-01").item())
    assert f"{running + 6} still running" in visitor.run().text


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"Hours,Status\n300,S\n520,S\n", "no failure"), (b"Hours\n40\n40\n", "at one age")],
)
def test_without_a_fit_a_shape_can_be_assumed(data, cause):
    visitor = with_records(data)
    assert cause in visitor.text
    assert "The shape is assumed" in visitor.click("Fit with an assumed shape").text
    for label in visitor.tabs:
        assert not visitor.tab(label).errors


def test_an_answer_beyond_the_records_is_flagged():
    text = with_records(b"Hours,Status,Count\n900,F,1\n1400,F,1\n1700,F,1\n1800,S,300\n").text
    assert "beyond the oldest unit" in text


def test_many_records_make_small_charts():
    ages = 8000 * np.random.default_rng(1).weibull(2.5, 20_000)
    visitor = with_records(("Hours\n" + "\n".join(map(str, ages))).encode()).tab("How well it fits")
    assert "clear evidence of wear-out" in visitor.text
    assert max(len(trace["x"]) for chart in visitor.charts for trace in chart["data"]) < 400


def test_pasted_failure_ages():
    visitor = Visitor("field-data").choose("field-source", "ages")
    visitor.widget("text_area", "field-ages").set_value("2100 2900 3300 3800 4100 4300")
    headline = visitor.run().text.partition("Service every ")[2][:11]
    assert "6 failures are few" in visitor.text
    assert headline in Visitor("field-data", visitor.link).text
    assert "more failures" in visitor.type("field-units", 5).errors[0]
    assert "Field-data correction" in visitor.go("compare").text


def test_the_simulation_runs_on_request():
    visitor = Visitor("field-data").tab("Simulation")
    assert "Censored Weibull fit" not in visitor.text
    assert "Censored Weibull fit" in visitor.click("Run the simulation").text


def test_fleet_lists_bad_rows_and_opens_a_good_one():
    register = b"Name,Kind,Shape,Scale,Planned cost,Breakdown cost\n"
    register += b"Belt,age,2.5,1000,1,5\nOdd,age,x,1,1,5\n"
    visitor = Visitor("fleet").upload("register-file", register)
    assert "The totals leave out 1 bad row" in visitor.text
    assert "Row 3, column 'Shape': 'x' is not a number" in visitor.text
    assert "Belt · Replace at an age Replace every 493 h" in visitor.choose("open-row", 0).text


def test_fleet_with_a_planners_own_intervals():
    visitor = Visitor("fleet").tab("Planner's intervals")
    visitor.widget("text_input", "planner-own").set_value("194 600")
    visitor.run()
    assert "Conveyor gearbox 6.4 months every 194 days" in visitor.text
