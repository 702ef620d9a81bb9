"""What is filled in for a log, what is left open, and what is remembered."""

import json
from functools import partial

import pytest

import pmcore as pm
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
