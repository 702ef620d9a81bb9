import pytest

from pmcore.tables.measures import _currency_in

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
