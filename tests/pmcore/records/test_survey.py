"""What is filled in for a log, what is left open, and what is remembered."""

import json
from datetime import date, timedelta
from functools import partial

import pytest

import pmcore as pm
from pmcore.records.history import Event
from pmcore.records.meaning.vocabulary import familiarity
from pmcore.records.reading import Marks, Reading
from pmcore.records.survey import survey
from pmcore.tables.table import read_table
from tests.pmcore.records.test_exports_as_they_come import DAYS, GAPS, csv, failure_ages


def surveyed(data, reading=None, known=()):
    return survey(partial(read_table, data, familiarity), {}, {}, reading, known)


def log(header, *columns):
    cells = [[each] * len(DAYS) if isinstance(each, str) else each for each in columns]
    return csv(header, *zip(*cells, strict=True))


CODES = ["Z1", "Z1", "Z2", "Z3", "Z1"]
LATER = [day.replace(year=day.year + 1) for day in DAYS]


@pytest.mark.parametrize(
    ("data", "still_open"),
    [
        (log("Machine,Date,Type", "K", DAYS, "Breakdown"), []),
        (log("Equipment,Malfunct. start,Breakdown", "K", DAYS, "X"), []),
        (log("Machine,Date", "K", DAYS), ["work"]),
        (log("Machine,Date,Type", "K", DAYS, "PM01"), ["work"]),
        (log("Machine,Date,Type", "K", DAYS, ["Breakdown"] * 4 + ["Preventive"]), ["work"]),
        (log("Machine,Date,Other,Type", "K", DAYS, LATER, "Breakdown"), ["when"]),
        (log("Stroj,Den,Type", "K", DAYS, "Breakdown"), ["asset"]),
        (log("Machine,Date,Type,Xy", "K", DAYS, "Breakdown", CODES), ["group", "kept"]),
        (log("Machine,Date,Type,Shift", "K", DAYS, "Breakdown", CODES), []),
        (
            log("Machine,Date,Type,Status", "K", DAYS, "Breakdown", ["Closed"] * 4 + ["Open"]),
            ["kept"],
        ),
        (log("Machine,Date,Hours to failure", "K", DAYS, [7, 3, 9, 4, 8]), ["when", "work"]),
    ],
)
def test_only_what_the_file_proves_is_filled_in(data, still_open):
    found = surveyed(data)
    assert found.unanswered == still_open
    if still_open:
        assert found.records is None
    else:
        assert failure_ages(found.records) == GAPS


def coded_reading():
    reading = Reading({"asset": "Stroj", "group": None, "date": "Den"}, kept={})
    return reading.marking("work", "Druh", "Z1", "breakdowns").marking(
        "work", "Druh", "Z2", "renewals"
    )


def test_next_months_file_asks_only_about_new_codes():
    first = surveyed(log("Stroj,Den,Druh", "K", DAYS, CODES), coded_reading())
    assert failure_ages(first.records) == [100, 320]
    stored = json.dumps(first.reading.confirmed(first.table).to_dict())
    known = [Reading.from_dict(json.loads(stored))]
    again = surveyed(log("Den,Druh,Stroj", DAYS, CODES[::-1], "K"), known=known)
    assert failure_ages(again.records) == [70, 250]
    new = surveyed(log("Stroj,Den,Druh", "K", DAYS, [*CODES[:4], "Z7"]), known=known)
    assert new.records is None
    assert new.reading.unmarked(new.table, "work") == {"Druh": ["z7"]}


def test_a_reading_gives_read_records_the_same_result():
    data = log("Stroj,Den,Druh", "K", DAYS, CODES)
    assert failure_ages(pm.read_records(data, **coded_reading().arguments())) == [100, 320]


def test_a_word_marked_neither_outweighs_the_others():
    notes = ["seal leak", "seal leak", "seal inspected", "seal burst", "paint"]
    work = {"Text": Marks({"seal": "breakdowns", "inspect": "neither"}, "neither", by_words=True)}
    reading = Reading({"asset": None, "group": None, "date": "Den"}, work, {})
    assert failure_ages(surveyed(log("Den,Text", DAYS, notes), reading).records) == [100, 300]


def test_a_column_of_ages_can_be_pointed_at():
    data = log("Stroj,Den,Vek,Druh", "K", DAYS, [7, 3, 9, 4, 8], CODES)
    records = surveyed(data, coded_reading().pointing("age", "Vek")).records
    assert (failure_ages(records), records.suspensions) == ([3, 7, 8], 1)


def test_a_damaged_reading_is_refused():
    with pytest.raises(pm.InputError, match="damaged"):
        Reading.from_dict({"work": {"Druh": 3}})


@pytest.mark.parametrize(("kinds", "proven"), [(("Pump", "Fan"), False), (("P-1", "F-1"), True)])
def test_a_machines_name_is_no_proof_beside_a_column_of_tags(kinds, proven):
    machines, tags = [*kinds, *kinds, kinds[0]], ["R23", "R23", "R27", "R27", "R23"]
    found = surveyed(log("Asset,Date,Type,Xy", machines, DAYS, "Breakdown", tags))
    assert ("asset" not in found.unanswered) == proven


def with_orders_ahead(*days_ahead):
    days = [date(2020, 1, 1) + timedelta(day) for day in (*range(0, 600, 3), *days_ahead)]
    rows = (("K", day, "Inspection" if day.year > 2021 else "Breakdown") for day in days)
    return csv("Machine,Date,Type", *rows)


def test_orders_planned_ahead_do_not_make_the_log_run_on():
    data = with_orders_ahead(900, 1200, 1500)
    found = surveyed(data)
    assert (found.unanswered, found.records) == (["ahead"], None)
    read = partial(read_table, data, familiarity)
    assert survey(read, {}, {"ahead": "leave_out"}).choices["as_of"] == date(2021, 8, 20)
    assert survey(read, {}, {"ahead": "keep"}).choices["as_of"] == date(2024, 2, 9)
    assert pm.read_records(data, ahead="leave_out", as_of="2020-01-31").failures == 10


def test_a_log_that_is_busy_to_its_end_raises_no_such_question():
    assert surveyed(with_orders_ahead(620)).unanswered == []


def test_a_log_with_nothing_to_fit_says_which_rows_did_not_count():
    data = log("Machine,Date,Type", "K", ["", *DAYS[1:]], ["Breakdown"] + ["Inspection"] * 4)
    assert "Rows where 'Date' is empty do not count" in str(surveyed(data).error)


@pytest.mark.parametrize(
    ("resumed", "end", "breakdowns"), [("14:00", "Do", 5), ("15:00", None, 10)]
)
def test_an_end_is_filled_in_where_the_next_row_starts_at_it(resumed, end, breakdowns):
    spans = [("09:00", "14:00"), (resumed, "17:30")]
    data = csv("Machine,Date,Od,Do,Type", *(("K", d, *s, "Breakdown") for d in DAYS for s in spans))
    found = surveyed(data)
    assert found.reading.columns.get("end") == end
    assert found.preview.history.count(Event.BREAKDOWN) == breakdowns


def test_another_start_opens_the_end_again():
    assert Reading({"date": "A", "end": "B"}).pointing("date", "C").columns == {"date": "C"}
