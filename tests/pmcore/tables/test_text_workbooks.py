from datetime import datetime
from email.message import EmailMessage

import pytest

import pmcore as pm
from pmcore.tables.cells import NOT_CALCULATED, Hours, Share
from pmcore.tables.questions import UnclearError
from pmcore.tables.table import sheet_names
from pmcore.tables.workbooks import read_sheets
from tests.pmcore.tables.reading import table_of, texts_of

HEADER = ("Узел", "Часы", "Вид")
ROWS = [("Насос", 120, "Отказ"), ("Котёл", 345, "Замена"), ("Насос", 77, "Отказ")]
COLUMNS = {name: [str(row[n]) for row in ROWS] for n, name in enumerate(HEADER)}


def html_table(*rows):
    cells = ("".join(f"<td><nobr>&nbsp;{cell}</nobr></td>" for cell in row) for row in rows)
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


def page(body, charset=""):
    meta = f'<meta charset="{charset}">' if charset else ""
    return f"<html><head>{meta}<style>td {{}}</style></head><body>{body}</body></html>"


def xml_2003(sheets, styles=""):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook xmlns="{space}" '
        f'xmlns:ss="{space}"><Styles>{styles}</Styles>{sheets}</Workbook>'
    )


def xml_sheet(rows, name="Data", more=""):
    return f'<Worksheet ss:Name="{name}"><Table>{rows}</Table>{more}</Worksheet>'


def xml_cell(value, kind="String", more=""):
    return f'<Cell {more}><Data ss:Type="{kind}">{value}</Data></Cell>'


def xml_rows(*rows):
    return "".join(f"<Row>{''.join(map(xml_cell, row))}</Row>" for row in rows)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "koi8-r"])
def test_html_and_xml_in_any_encoding(encoding):
    assert texts_of(page(html_table(HEADER, *ROWS), encoding).encode(encoding)) == COLUMNS
    xml = xml_2003(xml_sheet(xml_rows(HEADER, *ROWS))).replace("?>", f' encoding="{encoding}"?>', 1)
    assert texts_of(xml.encode(encoding)) == COLUMNS


def test_an_undeclared_code_page_is_found_or_chosen():
    text = page(html_table(HEADER, *ROWS))
    assert "cp1251" in table_of(text.encode("cp1251")).notes[0]
    assert texts_of(text.encode("koi8-r"), encoding="koi8-r") == COLUMNS


@pytest.mark.parametrize("transfer", ["quoted-printable", "base64", "8bit"])
def test_mhtml(transfer):
    message = EmailMessage()
    message.set_content(page(html_table(HEADER, *ROWS)), "html", "koi8-r", transfer)
    message.add_related(b"\x89PNG", "image", "png")
    tabs = ["Content-Location: files/tabstrip.htm"]
    message.add_related(page(html_table(HEADER, HEADER)), "html", headers=tabs)
    assert texts_of(message.as_bytes()) == COLUMNS
    assert sheet_names(message.as_bytes()) == ["Table 1"]


@pytest.mark.parametrize(
    "tables",
    [
        [[HEADER, ROWS[0]], [HEADER, *ROWS[1:]]],
        [[HEADER], ROWS[:2], [HEADER], ROWS[2:]],
        [[("01.03.2024", 1)], [HEADER, ROWS[0]], [("01.03.2024", 2)], [HEADER, *ROWS[1:]]],
        [[("Statistics", "Number"), ("Records passed", 3)], [HEADER, *ROWS]],
    ],
)
def test_a_list_printed_as_several_tables_is_one(tables):
    assert texts_of(page("".join(html_table(*rows) for rows in tables))) == COLUMNS


def test_tables_under_different_headings_are_sheets_to_choose_from():
    text = page(f"<h2>A</h2>{html_table(HEADER, ROWS[0])}<h2>B</h2>{html_table(HEADER, ROWS[1])}")
    with pytest.raises(UnclearError, match="'A' or 'B'"):
        table_of(text)
    assert texts_of(text, sheet="B")["Часы"] == ["345"]


def test_spans_unclosed_tags_nesting_and_stored_numbers():
    text = """<table><tr><td><table><tr><th colspan=3>Title<tr><th>A<th>B<th>C
    <tr><td rowspan=2>Kiln<br>one<td x:num="1250.4">1,250<td>R&amp;D<script>x</script>
    <tr><td x:num="45296">05.01.2024<td x:num="0.9">90%<tr><td colspan=2>Fan<td>7</table></table>"""
    assert texts_of(text) == {
        "A": ["Kiln one", "Kiln one", "Fan"],
        "B": ["1250.4", "05.01.2024", "Fan"],
        "C": ["R&D", "0.9", "7"],
    }


def test_places_types_and_formats_in_xml_2003():
    styles = "".join(
        f'<Style ss:ID="{key}"><NumberFormat ss:Format="{code}"/></Style>'
        for key, code in {"p": "Percent", "h": "[h]:mm"}.items()
    )
    cells = [
        xml_cell(0.9, "Number", 'ss:Index="2"'),
        xml_cell("1900-01-01T06:00:00.000", "DateTime", 'ss:StyleID="h" ss:MergeAcross="1"'),
        xml_cell("2024-01-05T00:00:00.000", "DateTime"),
        xml_cell("#N/A", "Error"),
        '<Cell ss:Formula="=1+1"/>',
        '<Cell><Data ss:Type="String">a<B>b</B></Data><Comment><Data>why</Data></Comment></Cell>',
    ]
    rows = f'<Column ss:Index="2" ss:StyleID="p"/><Row ss:Index="3">{"".join(cells)}</Row>'
    hiding = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>"
    sheets = xml_sheet(rows) + xml_sheet(xml_rows(HEADER), "Old", hiding)
    book = read_sheets(xml_2003(sheets, styles).encode())
    row = book["Data"][2]
    assert row == ["", 0.9, 30, "", datetime(2024, 1, 5), "#N/A", NOT_CALCULATED, "ab"]
    assert (type(row[1]), type(row[2]), book.hidden) == (Share, Hours, ["Old"])


WITH_ENTITY = xml_2003(xml_sheet(xml_rows(["&a;"], [1]))).replace(
    "<Workbook", '<!DOCTYPE w [<!ENTITY a "b">]><Workbook'
)
REFUSED = {
    "damaged": WITH_ENTITY,
    "not a table": page("<p>Please log in.</p>"),
    "middle of a table": page(html_table(HEADER, *ROWS))[:-60],
    "rows, which is the limit": xml_2003(xml_sheet(f'<Row ss:Index="9999999">{xml_cell(1)}</Row>')),
    "over the limit": page(f"<table>{'<tr>' * 30_000}<td colspan=1000>a</table>"),
}


@pytest.mark.parametrize("message", REFUSED)
def test_markup_that_cannot_be_read_says_why(message):
    with pytest.raises(pm.InputError, match=message):
        table_of(REFUSED[message])


def test_a_text_table_that_starts_with_a_bracket_is_no_markup():
    assert texts_of("<Unit>,Hours\nA,5") == {"<Unit>": ["A"], "Hours": ["5"]}
