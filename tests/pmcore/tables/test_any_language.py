import math
from datetime import datetime

import pytest

from pmcore.tables.dates import day_number, looks_like_date, read_dates
from pmcore.tables.table import simplified
from tests.pmcore.tables.reading import table_of


@pytest.mark.parametrize(
    "words", [("バス", "パス", "ハス"), ("काम", "कम", "कीम"), ("ป่า", "ปา", "ปู"), ("고장", "교체")]
)
def test_words_that_differ_by_a_mark_stay_whole_and_apart(words):
    assert tuple(map(simplified, words)) == words


def test_case_accents_and_width_do_not_matter():
    assert simplified("ВидРабот") == simplified("ВИД_РАБОТ") == "вид работ"
    assert simplified("Βλάβη") == simplified("ΒΛΑΒΗ")
    assert simplified("ﾎﾟﾝﾌﾟ（１）") == "ポンプ 1"


@pytest.mark.parametrize(
    ("text", "header", "first"),
    [
        ("Журнал\nУзел;Дата\nНасос;05.01.2024\nКотёл;07.02.2024", ["Узел", "Дата"], 3),
        ("Выгрузка;01.03.2024\nУзел;Часы\nНасос;120\nКотёл;340", ["Узел", "Часы"], 3),
        (
            "设备,类型,日期\n泵,故障,\n泵,保养,2024年1月5日\n阀,故障,2024年2月1日",
            ["设备", "类型", "日期"],
            2,
        ),
        ("설비,구분\n펌프,고장\n밸브,교체\n모터,점검", ["설비", "구분"], 2),
        ("120,F\nn/a,S\n340,F\n560,F", ["Column 1", "Column 2"], 1),
    ],
)
def test_the_header_is_found_by_shape_alone(text, header, first):
    table = table_of(text)
    assert (list(table.columns), table.row_numbers[0]) == (header, first)


FIFTH_OF_MARCH = """5. März 2024|Di., 5. Mrz 2024|5 mars 2024|5 de marzo de 2024|05-mar-24
5 de março de 2024|5 maart 2024|5 марта 2024 г.|5 marca 2024|5 Mart 2024|2024. március 5.
5. března 2024|5 Μαρτίου 2024|2024年3月5日|２０２４年０３月０５日|2024년 3월 5일|2024年3月5日(火)"""
DATES = dict.fromkeys(FIFTH_OF_MARCH.replace("\n", "|").split("|"), datetime(2024, 3, 5)) | {
    "1er août 2023": datetime(2023, 8, 1),
    "12-dic-23": datetime(2023, 12, 12),
    "3 juil. 2023": datetime(2023, 7, 3),
    "7. Okt. 2023 um 14:30 Uhr": datetime(2023, 10, 7, 14, 30),
    "2024年1月5日14時5分": datetime(2024, 1, 5, 14, 5),
    "2024/1/5 下午 2:05": datetime(2024, 1, 5, 14, 5),
}


@pytest.mark.parametrize(("text", "moment"), DATES.items())
def test_dates_in_other_languages(text, moment):
    assert looks_like_date(text)
    assert read_dates([text], None, [])[text] == pytest.approx(day_number(moment), abs=1e-6)


@pytest.mark.parametrize("text", ["3 jui 2023", "31 février 2024", "5 pumps 2024", "2024年1月"])
def test_what_names_no_one_day_is_no_date(text):
    assert math.isnan(read_dates([text], None, [])[text])
