"""Files as people save them: the same result, or a question; never a silent misreading."""

import io
import zipfile
from datetime import date

import numpy as np
import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from odf import opendocument, table, text

import pmcore as pm
from pmcore.records import samples
from pmcore.sheets import Sheet, to_csv, to_xlsx

ROWS = [(1250.5, True), (2210.0, True), (13105.25, False), (990.75, True)]
INF = np.inf


def read(content, **choices):
    return pm.read_records(content.encode() if isinstance(content, str) else content, **choices)


def bounds(records):
    return list(zip(records.lower.tolist(), records.upper.tolist(), strict=True))


EXPECTED = [(age, age if failed else INF) for age, failed in ROWS]


@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    separator=st.sampled_from(",;\t|"),
    marks=st.sampled_from(
        [("", "."), ("", ","), (",", "."), (".", ","), ("\xa0", ","), ("'", ".")]
    ),
    status=st.sampled_from(
        [
            ("Status", "F", "S"),
            ("state", "Failed", "Censored"),
            ("Failed?", "yes", "no"),
            ("EVENT", "1", "0"),
            ("Censored", "0", "1"),
            ("censored", "F", "T"),
            ("Still running", "FALSE", "TRUE"),
        ]
    ),
    title=st.sampled_from(
        ["", "Pumpe Süd, 2024\n\n", "Failure hours\n", "Exported:{0}2024-05-01\n"]
    ),
    order=st.permutations(range(4)),
    ending=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    shout=st.booleans(),
)
def test_any_way_of_saving_gives_the_same(
    encoding, separator, marks, status, title, order, ending, shout
):
    def spelt(age):
        digits = f"{age:,.2f}".translate({ord(","): marks[0], ord("."): marks[1]})
        return f'"{digits}"' if separator in digits else digits

    rows = [["", "Serial no", "Operating hours", status[0]]]
    rows += [
        [str(n), str(7310 + 17 * n), spelt(age), status[2 - f]] for n, (age, f) in enumerate(ROWS)
    ]
    content = title.format(separator) + "\n".join(separator.join(r[i] for i in order) for r in rows)
    content = (content.upper() if shout else content).replace("\n", ending)
    assert bounds(read(content.encode(encoding))) == EXPECTED


@given(
    st.binary(max_size=200) | st.text('0123456789,;."\n -/FSabHours\t', max_size=80).map(str.encode)
)
def test_any_bytes_are_read_or_refused(data):
    try:
        records = read(data)
    except pm.InputError:
        return
    assert records.failures + records.suspensions > 0


def saved(book):
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


CELLS = [["Hours", "Status"], *([age, "F" if failed else "S"] for age, failed in ROWS)]


def as_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for down, across in np.ndindex(5, 2):
        sheet.write(down + 2, across + 1, CELLS[down][across])
    return saved(book)


def as_ods(repeat=1):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for values in CELLS:
        row = table.TableRow(numberrowsrepeated=repeat)
        for value in values:
            kind = (
                {"valuetype": "float", "value": value}
                if isinstance(value, float)
                else {"valuetype": "string"}
            )
            row.addElement(cell := table.TableCell(**kind))
            cell.addElement(text.P(text=str(value)))
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    return saved(book)


def test_workbooks():
    sheet = Sheet("Data", CELLS[0], CELLS[1:])
    for data in (as_xls(), as_ods(), to_xlsx([Sheet("Read me", ["Notes"], []), sheet])):
        assert bounds(read(data)) == EXPECTED
    two = to_xlsx([Sheet("Old", ["Hours"], [[5]]), sheet])
    with pytest.raises(pm.InputError, match="Which sheet"):
        read(two)
    assert bounds(read(two, sheet="Data")) == EXPECTED


def test_counts_entries_and_groups():
    records = read(to_csv(samples.TEMPLATE))
    assert records.summary == "3 failures and 3 still running, ages from 'Hours'"
    assert (records.entry.tolist(), records.groups, records.unit) == (
        [0, 0, 2000, 0],
        ["Gearbox"],
        "hours",
    )


def test_single_columns():
    for content in (
        "Hours\n12,5\n300\n",
        "12.5\n300",
        "no;Laufzeit\n1;12,5\n2;300\n",
        "km\n12.5 km\n300 km",
    ):
        assert bounds(read(content)) == [(12.5, 12.5), (300, 300)]


def test_failures_found_at_a_check():
    records = read("Upper,Lower,Qty\n1,,2\n3,2,1\n,4,9\n")
    assert (bounds(records), records.failures) == ([(0, 1), (2, 3), (4, INF)], 3)


@pytest.mark.parametrize(
    "days",
    [
        ("2024-01-15", "2024-03-01"),
        ("15/01/2024", "01/03/2024"),
        ("1/15/24", "3/1/24"),
        ("15.01.2024", "1.3.2024"),
        ("15-Jan-24", "1 March 2024"),
        ("20240115", "20240301"),
        ("45306", "45352"),
        ("2024-01-15T02:00:00+02:00", "2024-03-01T00:00:00Z"),
    ],
)
def test_date_spellings(days):
    content = "Installed;Removed\n{0};{1}\n{1};\n".format(*days)
    assert bounds(read(content, as_of=date(2024, 3, 11))) == [(46, 46), (10, INF)]


LOG = (
    "Asset,Date,Work type\nB,2023-01-11,Install\nA,2023-03-02,Preventive\nA,2023-01-01,Install\n"
    "A,2023-01-31,Breakdown\nA,2023-01-31,Install\nB,2023-02-01,Inspection\nB,2023-02-10,Breakdown\n"
)


def test_log_becomes_ages_between_renewals():
    closed = [(30, 30), (30, 30), (30, INF)]
    assert sorted(bounds(read(LOG))) == closed
    assert any("as-of" in note for note in read(LOG).notes)
    assert sorted(bounds(read(LOG, as_of="2023-03-12"))) == [(10, INF), *closed, (30, INF)]


def test_log_by_meter():
    records = read("Truck id,Odometer (km),Job\n7,0,New\n7,900,Failure\n7,1000,Inspection\n")
    assert (bounds(records), records.unit) == ([(900, 900), (100, INF)], "km")


@pytest.mark.parametrize(
    ("content", "question", "answer", "failures"),
    [
        ("Hours;Status\n1.250;F\n2.500;S\n", "decimal mark", {"decimal": ","}, 1),
        ("Hours,km,Status\n5,90,F\n9,70,S\n", "'Hours' or 'km'", {"columns": {"age": "km"}}, 1),
        (
            "Hours,Censoring\n5,1\n9,0\n7,1\n",
            "Say what it means",
            {"statuses": {"1": "failure", "0": "suspension"}},
            2,
        ),
        (
            "Ore;Stare\n5;defect\n9;bun\n",
            "'defect'",
            {"statuses": {"Defect": "failure", "bun": "suspension"}},
            1,
        ),
        (
            "Hours,Flag\n5,x\n9,x\n7,y\n",
            "'Flag' may say otherwise",
            {"columns": {"status": None}},
            3,
        ),
        ("Week,Failures\n1,130\n2,58\n", "how many units", {"columns": {"count": "Failures"}}, 188),
        ("Hours,Failed,Censored\n5,1,1\n9,0,1\n", "disagree", {"columns": {"status": "Failed"}}, 1),
        (
            "Installed,Removed\n01/02/2024,03/04/2024\n",
            "day first or month",
            {"date_order": "mdy"},
            1,
        ),
        (
            "Installed,Removed\n2024-01-01,2024-02-01\n2024-01-01,\n",
            "as-of date",
            {"as_of": "2024-06-01"},
            1,
        ),
        (
            "Asset,Hours,Status\nA,5,F\nA,9,F\nB,3,S\nB,8,F\n",
            "work-order log",
            {"layout": "ages"},
            3,
        ),
        (
            "40,1\n70,0\n55,0\n",
            "Which column",
            {
                "columns": {"age": "Column 1", "status": "Column 2"},
                "statuses": {"1": "failure", "0": "suspension"},
            },
            1,
        ),
    ],
)
def test_what_is_ambiguous_is_asked(content, question, answer, failures):
    with pytest.raises(pm.InputError, match=question):
        read(content)
    assert read(content, **answer).failures == failures


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "Title\n\nHours,Status\n5,F\nsoon,F\n7,S\n",
            "Row 5, column 'Hours': 'soon' is not a number",
        ),
        ("Hours\nn/a\n5\n7\n", "Row 2, column 'Hours'"),
        ("Hours,Status\n-4,F\n5,F\n", "Row 2, column 'Hours': '-4' is negative"),
        ("Hours,Status\n0,F\n5,F\n", "age zero"),
        ("Hours,Status\n4,F\n5,\n", "Row 3, column 'Status'"),
        ("Hours,Status\n1,250,F\n5,S\n7,S\n", "Row 2 has 3 cells"),
        ("Hours,Status,Count\n4,F,1.5\n", "whole number"),
        ("Hours,Status,Entry\n4,F,6\n", "column 'Entry'"),
        ("Hours;Status\n1,5;F\n2.5;F\n3,5;F\n", "Row 3"),
        ("Age\n5 h\n7 days\n", "mixes units"),
        ("Hours,Entry (days)\n50,1\n", "one unit"),
        ('Hours,Status,Note\n4,F,"open\n5,S,x\n6,F,y\n', "Row 2 opens a quotation mark"),
        ("Lower,Upper\n5,3\n", "below the lower"),
        (
            "Installed,Removed\n2024-02-30,2024-05-01\n2024-01-01,2024-05-01\n",
            "Row 2, column 'Installed'",
        ),
        ("Installed,Removed\n2024-06-01,2024-05-01\n", "before the installation"),
        ("", "empty"),
        (b"%PDF-1.7\n1 0 obj", "not a table"),
        (b"PK\x03\x04 broken", "damaged"),
    ],
)
def test_bad_cells_are_named(content, message):
    with pytest.raises(pm.InputError, match=message):
        read(content)


def test_nothing_is_skipped_without_a_note():
    records = read(
        "Pumps\nUnit,Hours,Status,Cost\nA,5,F,7\nUnit,Hours,Status,Cost\nB,9,S,2\nTotal,14,,9\n"
    )
    notes = " ".join(records.notes)
    for expected in (
        "row 1: above",
        "row 4: the header again",
        "row 6: a total",
        "'Unit' and 'Cost'",
    ):
        assert expected in notes


def test_limits():
    padded = io.BytesIO(to_xlsx([samples.TEMPLATE]))
    with zipfile.ZipFile(padded, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 51 * 2**20)
    sparse = io.BytesIO()
    with xlsxwriter.Workbook(sparse, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD900000", 1)
    for data, message in (
        (b"1" * (50 * 2**20 + 1), "limit is 50 MB"),
        (b"Hours\n" + b"5\n" * 1_000_200, "1,000,000 rows"),
        (padded.getvalue(), "Unpacked"),
        (sparse.getvalue(), "stray cells"),
        (as_ods(repeat=600_000), "1,000,000 rows"),
    ):
        with pytest.raises(pm.InputError, match=message):
            read(data)


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_samples_read_alike_as_csv_and_xlsx(name):
    sheet = samples.SAMPLES[name]()
    first, second = (read(data, as_of=samples.AS_OF) for data in (to_csv(sheet), to_xlsx([sheet])))
    assert bounds(first) == bounds(second)
    assert first.failures > 10 < first.failures + first.suspensions


@pytest.mark.parametrize("space", ["\u00a0", "  ", "\u202f"])
def test_an_odd_space_splits_neither_a_group_nor_an_assets_history(space):
    ages = read(f"Hours,Group\n100,Drive belt\n200,Drive{space}belt\n")
    assert ages.groups == ["Drive belt"]
    log = read(
        "Asset,Date,Work type\nPump 1,2024-01-01,Install\n"
        f"Pump{space}1,2024-01-31,Failure\nPump 1,2024-03-01,Failure\n",
        as_of="2024-03-11",
    )
    assert sorted(log.lower) == [10, 30, 30]
