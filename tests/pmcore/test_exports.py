import csv
import io
import zipfile
from datetime import date

import icalendar
import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from pmcore import InputError, job_calendar
from pmcore.sheets import Sheet, to_csv, to_xlsx

NAMES = [
    "=1+1",
    "<b>Pump</b>",
    "Cost ($) per ($/h)",
    "{=SUM(A1)}",
    "<r>x</r>",
    "http://a",
    "a,b;\\c",
]
SHEET = Sheet("Names", ["Name", "Value", "Never"], [[name, -1.5, np.inf] for name in NAMES])


def test_xlsx_keeps_text_as_text_and_numbers_as_numbers():
    data = to_xlsx([SHEET])
    rows = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python()
    assert rows[1:] == [[name, -1.5, ""] for name in NAMES]
    assert b"<f" not in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")


def test_csv_guards_only_what_a_spreadsheet_would_run():
    rows = list(csv.reader(io.StringIO(to_csv(SHEET).decode("utf-8-sig"))))
    assert rows[1:] == [[name, "-1.5", ""] for name in ["'=1+1", *NAMES[1:]]]


@pytest.mark.parametrize("name", NAMES)
def test_calendar(name):
    jobs = job_calendar.dated_jobs(
        job_calendar.even_ages(1000, 4000), 2000, date(2027, 1, 1), 2, "Test", name
    )
    events = icalendar.Calendar.from_ical(job_calendar.to_calendar(jobs)).walk("VEVENT")
    days = [str(event["dtstart"].dt) for event in events]
    assert days == ["2027-07-02", "2028-01-01", "2028-07-01", "2028-12-31"]
    assert {str(event["summary"]) for event in events} == {f"Test: {name}"}
    assert len({event["uid"] for event in events}) == 4


def test_plans_that_cannot_be_listed():
    with pytest.raises(InputError, match="no interval"):
        job_calendar.even_ages(np.inf, 10)
    with pytest.raises(InputError, match="fewer years"):
        job_calendar.even_ages(1e-9, 10)
    with pytest.raises(InputError, match="more years"):
        job_calendar.dated_jobs(np.array([9.0]), 1, date(2027, 1, 1), 2, "Test", "x")


def test_a_backslash_in_the_calendar_is_no_line_break():
    jobs = job_calendar.dated_jobs(np.array([5.0]), 10, date(2027, 1, 1), 1, "Test", "Plant\\North")
    assert b"SUMMARY:Test: Plant\\\\North" in job_calendar.to_calendar(jobs)
