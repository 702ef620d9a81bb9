import pytest

import pmcore as pm
from tests.pmcore.tables.reading import table_of, texts_of


@pytest.mark.parametrize(
    ("text", "separator", "header"),
    [
        ("A,B,C\n10,S,leak; fixed\n20,F,order; 4711\n30,F,ok\n40,F,ok", ",", "ABC"),
        ("A,B,C\n10,S,ok\n20,F,ok\n30,F,leak; fixed\n40,F,order; 4711", ",", "ABC"),
        ("A,B,C\n10,S,leak; fixed\n20,F,order; 4711", ",", "ABC"),
        ("A,B,C\n10,S,a|b\n20,F,c|7\n30,F,ok", ",", "ABC"),
        ("A,B\nkiln,hot\nmill,worn; bent\nfan,loud", ",", "AB"),
        ("A;B\nkiln;hot, dry\nmill;worn\nfan;loud", ";", "AB"),
        ("A,B\nkiln,hot\nmill,worn; bent\nfan,order; 12\npump,wet\nbelt,torn", ",", "AB"),
        ("A;B\n1,5;2,5\n3,5;4,25\n7,5;1,5", ";", "AB"),
        ("A, h;B\n1,5;F\n3,5;S\n7,5;F", ";", ["A, h", "B"]),
        ("Plant 1, north\nMade, 2024-05-01\nA;B\n1,5;F\n3,5;S\n7,5;F", ";", "AB"),
        ("A\n1,5\n3,25\n7,5", "", "A"),
        ("A\nJan 5, 2024\nMar 7, 2024\nMay 9, 2024", "", "A"),
    ],
)
def test_the_separator_splits_the_header_and_most_rows(text, separator, header):
    table = table_of(text)
    assert (table.separator, list(table.columns)) == (separator, list(header))


@pytest.mark.parametrize(
    ("text", "distances"),
    [
        ("Van,km,Notes\nA,12,345,\nA,23,456,", [12345, 23456]),
        ("Van,km,X\nA,12,345,\nA,23,056,\nA,41,700,", [12345, 23056, 41700]),
        ("Van,km,X\nA,950,\nA,12,345,\nA,23,456.5,", [950, 12345, 23456.5]),
        ("Van,km,X\nA,950,,\nA,12,345,,", [950, 12345]),
        ("Van,km,Kind,X\nA,950,F,\nA,12,345,S,", [950, 12345]),
        ("Van,km,Cost,X\nA,950,7,\nA,12,345,8,", [950, 12345]),
    ],
)
def test_a_number_cut_by_its_comma_is_mended_where_the_file_proves_it(text, distances):
    table = table_of(text)
    assert table.numbers("km").tolist() == distances
    assert set(list(table.columns.values())[-1]) == {""}
    assert "cut in two" in table.notes[0]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Van,km,X\nA,12,345,\nA,23,456,", "Row 2: '12,345'"),
        ("Van,km,Notes\nA,950\nA,12,345", "Row 3: '12,345'"),
        ("km,Cost,X\n950,700,\n12,345,800,", "Row 3: '345,800'"),
        ("Van,km,X\nA,950,\nA,12,5,", "Row 3: '12,5'"),
    ],
)
def test_otherwise_it_is_refused_with_its_row_and_the_remedy(text, named):
    with pytest.raises(pm.InputError, match=f"{named}.*quotation marks"):
        table_of(text)


@pytest.mark.parametrize(
    "text",
    [
        "A,B\n12,345\n23,456",
        "A,B\n12,345,\n23,45,",
        "A,B\n1,345,\n2,456,\n3,789,",
        "A,B\n12, 345,\n23, 456,",
        'A,B\n"12","345",\n"23","456",',
        "A,B\n12,001\n23,002",
        "A,B\n12,345,\n23,456\n7,45,",
        "A;B\n12;345;\n23;456;",
    ],
)
def test_two_columns_of_small_numbers_stay_two(text):
    columns = texts_of(text)
    assert len(columns["B"][0]) == 3
    assert len(columns["A"][0]) <= 2
