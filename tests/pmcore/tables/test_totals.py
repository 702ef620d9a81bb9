import numpy as np
import pandas as pd
import pytest

from tests.pmcore.tables.reading import table_of

JOBS = "Day,Asset,Kind,Cost\n2024-01-05,P1,PM,{}\n2024-02-09,P2,CM,{}\n2024-03-01,P1,PM,{}\n"
TOTALS = {
    "no label": "Unit,Hours\nA1,812\nA2,1490\nA3,377\n,2679",
    "an unknown label": "Unit,Hours\nA1,500\nA2,700\nA3,900\nA4,1200\nRazem,3300",
    "among names": "Unit,Hours\nKiln,812\nMill,1490\nFan,377\n合计,2679",
    "one column": "Hours\n812\n1490\n377\n2679",
    "several columns": "Hours,Cost\n120,30\n250,70\n90,20\n460,120",
    "a blank date and asset": JOBS.format(100, 250, 400) + ",,,750",
    "rounded cents": JOBS.format(10.33, 20.33, 30.33) + ",,,61.00",
    "rounded to whole": JOBS.format(1010.25, 2020.75, 3030.35) + ",,,6061",
    "a credit": JOBS.format(1250, -300, 415) + ",,,1365",
    "decimal commas": "Unit;Cost\nA1;1.200,50 €\nA2;310,25 €\nA3;99,00 €\nΣ;1.609,75 €",
    "doubtful marks": "Unit\tkm\nA1\t1,200\nA2\t950\nA3\t2,315\n\t4,465",
    "an average beside": "Unit,Hours,Load\nA1,812,4\nA2,1490,6\nA3,377,8\n,2679,6",
    "a currency beside": "Unit,Cost,In\nA1,812,EUR\nA2,1490,EUR\nA3,377,EUR\n,2679,EUR",
}
RECORDS = {
    "small numbers": "Hours\n1\n2\n3",
    "round numbers": "Hours\n100\n200\n300",
    "only two terms": "Hours\n1234\n2345\n3579",
    "a count": "Hours,Count\n410,1\n520,1\n630,1\n700,3",
    "a status": "Hours,Failed\n410,1\n520,0\n630,0\n700,1",
    "numbered rows": "No,Hours,Cost\n1,100,10\n2,200,20\n3,300,30",
    "blank means running": "Hours,Status\n120,F\n250,F\n370,",
    "a date and an asset": JOBS.format(812, 1490, 377) + "2024-04-04,P2,CM,2679",
    "the next name": "Unit,Hours\nA1,500\nA2,700\nA3,900\nA4,2100",
    "nearly the sum": "Unit,Hours\nA1,812\nA2,1490\nA3,377\n,2689",
}


@pytest.mark.parametrize("case", TOTALS)
def test_a_last_row_that_adds_up_is_skipped_with_a_note(case):
    last = TOTALS[case].count("\n") + 1
    table = table_of(TOTALS[case])
    assert table.row_numbers == list(range(2, last))
    assert {len(column) for column in table.columns.values()} == {last - 2}
    assert table.notes == [f"Skipped row {last}: a total, as it adds up the rows above."]


@pytest.mark.parametrize("case", RECORDS)
def test_a_row_that_could_be_a_record_is_kept(case):
    assert len(table_of(RECORDS[case]).row_numbers) == RECORDS[case].count("\n")


def test_a_doubtful_row_is_pointed_out_but_a_plain_coincidence_is_not():
    assert "Row 4 equals the sum" in table_of(RECORDS["only two terms"]).notes[0]
    assert table_of(RECORDS["small numbers"]).notes == []
    assert table_of(RECORDS["a count"]).notes == []


def test_a_total_above_a_footer_and_in_a_data_frame():
    assert table_of(TOTALS["no label"] + "\nPrinted by Ann").row_numbers == [2, 3, 4, 6]
    frame = pd.DataFrame({"Unit": ["A1", "A2", "A3", None], "Hours": [812, 1490, 377, 2679]})
    assert table_of(frame).columns["Hours"] == (812, 1490, 377)


def test_short_sorted_lists_of_round_lives_lose_no_record():
    rng = np.random.default_rng(0)
    for _ in range(1000):
        lives = np.sort(np.ceil(rng.weibull(1, rng.integers(3, 7)) * 10) * 100)
        text = "Hours\n" + "\n".join(f"{life:.0f}" for life in lives)
        assert len(table_of(text).row_numbers) == len(lives), text


GROUPED = """Plant,Unit,Day,Cost
North,A1,2024-01-05,812
North,A1,2024-02-05,149
North,A1,,961
North,A2,2024-03-05,0
North,A2,,0
North,,,961
South,B1,2024-01-09,377
South,B1,,377
South,,,377
,,,{}"""


def test_subtotals_of_several_levels_go_with_their_grand_total():
    table = table_of(GROUPED.format(1338))
    assert table.row_numbers == [2, 3, 5, 8]
    assert "rows 4, 6, 7, 9, 10, 11: subtotals" in table.notes[0]
    assert len(table_of(GROUPED.format(1400)).row_numbers) == 10


def test_an_undated_job_that_cost_nothing_is_no_subtotal():
    text = JOBS.format(812, 149, 377) + ",P2,CM,0\n,,,1338"
    assert table_of(text).row_numbers == [2, 3, 4, 5]
