import pytest

from pmcore.tables.cells import is_number
from pmcore.tables.questions import UnclearError
from pmcore.units import _currency_in
from tests.pmcore.tables.reading import table_of

NAMED = {
    "EUR": ["Kosten in Euro", "€", "cost_eur", "CostEUR", "Kosten (TEUR)", "k€", "12,50 EUR"],
    "GBP": ["£1,574", "Cost GBP"],
    "BRL": ["R$ 5", "Custo (R$)"],
    "CAD": ["Cost $ (CAD)"],
    "TRY": ["Maliyet TRY", "₺40"],
    "PLN": ["Koszt [zł]"],
    "RUB": ["Стоимость, руб."],
    "CNY": ["费用（元）"],
    "$": ["$", "Labour$", "Dollars"],
    "¥": ["￥500"],
    "": ["First try", "Pen", "Ron", "Europe", "Hours", "单元", "Currency", "AMATEUR"],
}


@pytest.mark.parametrize(("currency", "texts"), NAMED.items())
def test_the_currency_that_a_text_names(currency, texts):
    assert [_currency_in(text) for text in texts] == [currency] * len(texts)


def costs(*cells, **choices):
    return table_of("Job\tCost\n" + "\n".join(f"a\t{cell}" for cell in cells), **choices)


@pytest.mark.parametrize(
    "cell",
    ["£1,574", "1.574 €", "R$ 1.574", "CHF 1'574", "1,574 CHF", "₹1,574", "1.574 zł", "kr. 1.574"],
)
def test_money_has_no_three_decimals(cell):
    assert costs(cell, "938").numbers("Cost").tolist() == [1574, 938]


def test_the_column_or_the_user_can_still_say_otherwise():
    assert costs("$1.574", "$2.5").numbers("Cost").tolist() == [1.574, 2.5]
    assert costs("$1.574", decimal=".").numbers("Cost").tolist() == [1.574]
    for doubtful in (costs("1,574"), costs("£1,574", "€1.574")):
        with pytest.raises(UnclearError):
            doubtful.numbers("Cost")


def test_a_credit_keeps_its_sign_and_a_tag_is_no_amount():
    assert costs("-£5", "£-6", "1 200 руб.").numbers("Cost").tolist() == [-5, -6, 1200]
    assert not any(map(is_number, ["KR1", "KR 1", "CAD-12", "pen 5", "P-101", "5 pumps", "$"]))
