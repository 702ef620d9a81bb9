import io
import re
import subprocess
import sys
import zipfile
from datetime import datetime
from pathlib import Path

import pytest
import xlsxwriter
import xlwt

import pmcore as pm
from pmcore.records.model import UnclearError
from pmcore.tables.cells import NOT_CALCULATED, Hours, Share
from pmcore.tables.workbooks import choose_sheet, read_sheets
from tests.benchmarks import reading as benchmark
from tests.pmcore.tables.reading import table_of

FORMATS = ["xlsx", "xls", "ods"]


def xlsx(fill):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        fill(book)
    return data.getvalue()


def xls(fill):
    book, data = xlwt.Workbook(), io.BytesIO()
    fill(book)
    book.save(data)
    return data.getvalue()


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def edited(data, pattern, replacement, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    return zipped(parts | {part: re.sub(pattern, replacement, parts[part])})


def ods(tables):
    styles = (
        '<number:time-style style:name="N1" number:truncate-on-overflow="false"/>'
        '<style:style style:name="long" style:data-style-name="N1"/>'
        '<style:style style:name="hidden"><style:table-properties table:display="false"/>'
        "</style:style>"
    )
    return zipped({"content.xml": f"<office:document>{styles}{tables}</office:document>"})


def ods_table(rows, name="Data", style=""):
    return f'<table:table table:name="{name}" table:style-name="{style}">{rows}</table:table>'


def ods_row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def ods_cell(value="", more=""):
    if not isinstance(value, str):
        more += f' office:value-type="float" office:value="{value}"'
    text = f"<text:p>{value}</text:p>" if value != "" else ""
    return f"<table:table-cell {more}>{text}</table:table-cell>"


def workbook(kind, sheets, merged=(), hidden=()):
    """`merged` has the first and last row and column of each range."""
    spans = {(top, left): (bottom, right) for top, bottom, left, right in merged}

    def cell(down, across, value):
        bottom, right = spans.get((down, across), (down, across))
        tall = f'table:number-rows-spanned="{bottom - down + 1}"'
        return ods_cell(value, f'{tall} table:number-columns-spanned="{right - across + 1}"')

    def table(name, rows):
        lines = ("".join(cell(d, a, v) for a, v in enumerate(row)) for d, row in enumerate(rows))
        return ods_table("".join(map(ods_row, lines)), name, "hidden" * (name in hidden))

    def fill(book):
        for name, rows in sheets.items():
            if kind == "xls":
                sheet = book.add_sheet(name)
                sheet.visibility = int(name in hidden)
                sheet.merged_ranges.extend(merged)
            else:
                sheet = book.add_worksheet(name)
                sheet.hidden = int(name in hidden)
                sheet.merge.extend(
                    [top, left, bottom, right] for top, bottom, left, right in merged
                )
            for down, row in enumerate(rows):
                for across, value in enumerate(row):
                    sheet.write(down, across, value)

    if kind == "ods":
        return ods("".join(table(name, rows) for name, rows in sheets.items()))
    return (xls if kind == "xls" else xlsx)(fill)


def rows_of(data):
    (rows,) = read_sheets(data).values()
    return rows


def test_errors_and_formulas_in_xlsx():
    def fill(book):
        sheet = book.add_worksheet()
        for across, value in enumerate(["#N/A", 7, "", "empty", 0, "#DIV/0!"]):
            sheet.write_formula(1, across, "=X1", None, value)

    data = edited(xlsx(fill), "<v>empty</v>", "<v></v>")
    expected = ["#N/A", 7, NOT_CALCULATED, "", 0, "#DIV/0!"]
    assert rows_of(data) == [[""] * 6, expected]
    assert rows_of(edited(data, r' r="\w+"', "")) == [expected]
    assert rows_of(edited(data, "<v>7</v>", ""))[1][1] == NOT_CALCULATED


def test_the_zeros_of_a_program_that_cannot_calculate_are_not_values():
    data = xlsx(lambda book: book.add_worksheet().write_row(0, 0, [0, "=1+1"]))
    assert rows_of(data) == [[0, NOT_CALCULATED]]
    assert rows_of(edited(data, 'fullCalcOnLoad="1"', "", "xl/workbook.xml")) == [[0, 0]]


def test_errors_and_formulas_in_xls_and_ods():
    data = xls(lambda book: book.add_sheet("Data").row(0).set_cell_error(0, "#DIV/0!"))
    assert rows_of(data) == [["#DIV/0!"]]
    formula = 'table:formula="of:=X"'
    cells = [
        ods_cell("#N/A", f'{formula} office:value-type="float" office:value="0"'),
        ods_cell("Err:502", f'{formula} calcext:value-type="error"'),
        ods_cell("", formula),
        ods_cell("", f'{formula} office:value-type="string" office:string-value=""'),
        ods_cell("a<office:annotation><text:p>why?</text:p></office:annotation><text:s/>b"),
    ]
    data = ods(ods_table(ods_row("".join(cells))))
    assert rows_of(data) == [["#N/A", "#VALUE!", NOT_CALCULATED, "", "a b"]]


@pytest.mark.parametrize("kind", FORMATS)
def test_durations_per_cents_and_dates(kind):
    shown = [(0.1875, "[h]:mm"), (50.0, "[h]:mm:ss"), (0.9, "0%"), (90, '0"%"')]
    shown += [(0.1875, "hh:mm"), (45292.5, "yyyy-mm-dd hh:mm")]

    def fill(book):
        sheet = book.add_sheet("Data") if kind == "xls" else book.add_worksheet()
        for across, (value, code) in enumerate(shown):
            if kind == "xls":
                sheet.write(0, across, value, xlwt.easyxf(num_format_str=code))
            else:
                sheet.write(0, across, value, book.add_format({"num_format": code}))

    attributes = [
        'office:time-value="PT04H30M00S" table:style-name="long"',
        'office:time-value="PT1200H00M00S"',
        'office:value-type="percentage" office:value="0.9"',
        'office:value-type="float" office:value="90"',
        'office:time-value="PT04H30M00S"',
        'office:date-value="2024-01-01T12:00:00"',
    ]
    data = ods(ods_table(ods_row("".join(ods_cell("x", each) for each in attributes))))
    (row,) = rows_of(data if kind == "ods" else (xls if kind == "xls" else xlsx)(fill))
    assert row == [4.5, 1200, 0.9, 90, "04:30:00", datetime(2024, 1, 1, 12)]
    assert list(map(type, row[:4])) == [Hours, Hours, Share, float]


@pytest.mark.parametrize("kind", FORMATS)
def test_merged_cells_fill_their_range_but_a_title_does_not(kind):
    rows = [["Hours", "", ""], ["Component", "Hours", "Status"], ["Pump", 100, "F"], ["", 250, ""]]
    rows += [["Fan", 300, "F"], ["", "", ""], ["", 420, "S"]]
    merged = [(0, 0, 0, 2), (2, 3, 0, 0), (2, 3, 2, 2), (4, 60_000, 0, 0), (4, 5, 1, 1)]
    data = workbook(kind, {"Data": rows}, merged)
    assert rows_of(data)[0] == ["Hours", "", ""]
    records = pm.read_records(data)
    assert (records.group.tolist(), records.failures) == (["Pump", "Pump", "Fan", "Fan"], 3)


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_vast_merged_range_stops_where_the_table_does(kind):
    rows = [["a", "b", "c"], [1, "x", ""], [2, "", ""]]
    data = workbook(kind, {"Data": rows}, [(1, 1_048_575, 1, 16_383)])
    assert rows_of(data)[1:] == [[1, "x", "x"], [2, "x", "x"]]


@pytest.mark.parametrize("kind", FORMATS)
def test_hidden_sheets_are_passed_over_unless_chosen(kind):
    content = {"Data": [["Hours"], [5]], "Old": [["Hours"], [7]]}
    sheets, notes = read_sheets(workbook(kind, content, hidden=["Old"])), []
    assert choose_sheet(sheets, None, notes) == "Data"
    assert notes == ["Hidden sheets were passed over: 'Old'."]
    assert sheets[choose_sheet(sheets, "Old", [])] == content["Old"]
    with pytest.raises(UnclearError, match="Which sheet"):
        choose_sheet(read_sheets(workbook(kind, content)), None, [])


def strays(count, place="T999001"):
    data = workbook("xlsx", {f"S{number}": [["Hours"], [100]] for number in range(count)})
    row = f'<row r="{place[1:]}"><c r="{place}"><v>1</v></c></row>'
    for number in range(1, count + 1):
        data = edited(data, "(?=</sheetData>)", row, f"xl/worksheets/sheet{number}.xml")
    return data


def xls_strays(book):
    for number in range(8):
        book.add_sheet(f"S{number}").write(65_535, 255, "x")


def ods_strays(count):
    far = ods_cell(more='table:number-columns-repeated="19"') + ods_cell("x")
    rows = ods_row(ods_cell(1)) + ods_row(ods_cell(), 998_999) + ods_row(far)
    return ods("".join(ods_table(rows, f"S{number}") for number in range(count)))


def one_text(text="x"):
    return workbook("xlsx", {"Data": [[text]]})


def with_rows(data, rows):
    return edited(data, "<sheetData>.*</sheetData>", f"<sheetData>{rows}</sheetData>")


ONE = "<c><v>1</v></c>"
SWOLLEN = {
    "stray cells": lambda: strays(8),
    "stray cells in one column": lambda: strays(8, "A999001"),
    "stray cells in xls": lambda: xls(xls_strays),
    "stray cells in ods": lambda: ods_strays(8),
    "cells without a place": lambda: with_rows(
        one_text(), f"<row>{ONE}</row><row r='900000'>{'<c/>' * 5000}{ONE}</row>"
    ),
    "a shared string": lambda: with_rows(
        one_text("x" * 32_000), "<row><c t='s'><v>0</v></c></row>" * 100_000
    ),
    "a repeated text": lambda: ods(ods_table(ods_row(ods_cell("x" * 32_000), 100_000))),
    "repeated spaces": lambda: ods(ods_table(ods_row(ods_cell('<text:s text:c="9000000000"/>')))),
    "a false count of strings": lambda: edited(
        one_text(), 'uniqueCount="1"', 'uniqueCount="4000000000"', "xl/sharedStrings.xml"
    ),
}
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
from pmcore import InputError
from pmcore.records.workbooks import read_sheets
for path in sys.argv[1:]:
    try:
        print([len(rows) for rows in read_sheets(open(path, "rb").read()).values()])
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_small_files_that_swell_are_refused_or_read_within_two_gigabytes(tmp_path):
    files = SWOLLEN | {"one xlsx sheet": lambda: strays(1), "one ods sheet": lambda: ods_strays(1)}
    for name, build in files.items():
        (tmp_path / name).write_bytes(build())
    command = [sys.executable, "-c", CAPPED, *(tmp_path / name for name in files)]
    answers = subprocess.check_output(command, cwd=Path(__file__).parents[3], text=True)
    for name, answer in zip(files, answers.splitlines(), strict=True):
        assert ("limit" if name in SWOLLEN else "[999001]") in answer, name


@pytest.mark.parametrize("kind", FORMATS)
def test_a_cut_off_workbook_is_called_damaged(kind):
    with pytest.raises(pm.InputError, match="damaged"):
        rows_of(workbook(kind, {"Data": [["Hours"], [5]]})[:200])


def varied(book, stray=False):
    sheet = book.add_worksheet("Jobs & more")
    sheet.write_row(1, 1, ["a <b>\r\nc", "", True, 2.5])
    sheet.write_datetime(3, 1, datetime(2024, 1, 5), book.add_format({"num_format": "d/m/yy"}))
    sheet.write(3, 2, 0.9, book.add_format({"num_format": "0%"}))
    sheet.write_rich_string(3, 3, "x ", book.add_format({"bold": True}), "y")
    sheet.write_formula(3, 4, "=1/0", None, "#DIV/0!")
    if stray:
        sheet.write("XFD100", "far")


VARIED = [
    ["", "a <b>\r\nc", "", "TRUE", 2.5],
    [""] * 5,
    ["", datetime(2024, 1, 5), 0.9, "x y", "#DIV/0!"],
]


@pytest.mark.parametrize("options", [{}, {"constant_memory": True}, {"date_1904": True}])
@pytest.mark.parametrize("stray", [False, True])
def test_cells_keep_their_values_and_places_with_or_without_a_stray_one(options, stray):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, options) as book:
        varied(book, stray)
    rows = rows_of(data.getvalue())
    assert [row[:5] for row in rows[1:4]] == VARIED
    assert not stray or rows[99][16_383] == "far"


def test_an_escaped_line_break_is_decoded():
    data = one_text("a\rb")
    assert b"a_x000D_b" in zipfile.ZipFile(io.BytesIO(data)).read("xl/sharedStrings.xml")
    assert rows_of(data) == [["a\rb"]]


@pytest.mark.parametrize("lacking", ["", "_rels/.rels", "[Content_Types].xml"])
def test_the_parts_of_an_xlsx_may_have_any_name(lacking):
    names = {"xl/": "book/", "workbook.xml": "main.xml", "styles.xml": "looks.xml"}
    names |= {"sharedStrings.xml": "words.xml", "worksheets/sheet1": "pages/first"}

    def renamed(text):
        return re.sub("|".join(map(re.escape, names)), lambda found: names[found[0]], text)

    with zipfile.ZipFile(io.BytesIO(xlsx(varied))) as archive:
        parts = {renamed(name): renamed(archive.read(name).decode()) for name in archive.namelist()}
    parts.pop(lacking, None)
    rows = read_sheets(zipped(parts))["Jobs & more"]
    assert rows[1:] == VARIED
    assert type(rows[3][2]) is Share


@pytest.mark.parametrize("flat", [False, True])
def test_an_ods_may_have_any_prefixes(flat):
    prefixes = {"office": "o", "table": "text", "text": "table"}
    spaces = " ".join(
        f'xmlns:{new}="urn:oasis:names:tc:opendocument:xmlns:{old}:1.0"'
        for old, new in prefixes.items()
    )
    content = ods_table(ods_row(ods_cell("Hours")) + ods_row(ods_cell(5), 2))
    content = re.sub(r"(office|table|text):", lambda found: f"{prefixes[found[1]]}:", content)
    content = f'<?xml version="1.0"?><o:document {spaces}>{content}</o:document>'
    data = content.encode() if flat else zipped({"content.xml": content})
    assert rows_of(data) == [["Hours"], [5], [5]]


@pytest.mark.parametrize("kind", FORMATS)
def test_a_stray_cell_is_no_record(kind):
    table = table_of(benchmark.with_stray_cell(kind, 6))
    assert (list(table.columns), len(table.row_numbers)) == (["Hours", "Status"], 6)
    assert "a stray cell" in table.notes[0]


@pytest.mark.skipif(sys.platform != "linux", reason="reads the process's peak from /proc")
@pytest.mark.parametrize(("kind", "rows"), [("xlsx", 6), ("xlsx", 1200), ("ods", 1200)])
@pytest.mark.slow
def test_a_stray_cell_takes_little_memory(kind, rows):
    assert benchmark.process_megabytes(benchmark.with_stray_cell(kind, rows), "read_records") < 200


def test_a_stray_cell_may_be_in_the_last_row_of_a_sheet():
    assert table_of(strays(1, "O1048576")).columns == {"Hours": (100,)}
