"""The same text is the same number, wherever it is written."""

import random

import pytest

import pmcore as pm
from pmcore import units
from pmcore.records.meaning.vocabulary import AGE_UNITS
from pmcore.records.reader import read_ages
from pmcore.scenario.typed import _typed_ages, read_typed

# An asset that runs 2,000 hours on 250 days a year, and what each word is worth to it.
DAYS = {"days": 1, "d": 1, "weeks": 7 * 250 / 365, "wk": 7 * 250 / 365, "h": 1 / 8, "min": 1 / 480}
DAYS |= {"months": 250 / 12, "years": 250, "yr": 250, "Jahre": 250, "quarters": 62.5}
WORTH = {"days": DAYS, "km": {"km": 1, "miles": 1.609344, "mi": 1.609344}, "cycles": {"cycles": 1}}
MULTIPLES = {"": 1, "k": 1e3, "thousand": 1e3, "mn": 1e6, "Mio": 1e6, "hundred": 100}


def in_a_register(heading, cell, unit, use=250):
    text = f"Name,Unit,Use a year,Running hours a year,{heading},Wear-out,"
    text += "Planned cost,Breakdown cost\n"
    text += f'Pump,{unit},{use},2000,"{cell}",2.5,100,900\n'
    return pm.read_register(text.encode()).assets[0].scenario.mean_life


@pytest.mark.parametrize("seed", range(80))
def test_the_same_text_gives_the_same_number_everywhere(seed):
    rng = random.Random(seed)
    unit = rng.choice(["days", "days", "km", "cycles"])
    word, multiple = rng.choice(list(WORTH[unit])), rng.choice(list(MULTIPLES))
    digits, value = rng.choice([("26", 26), ("3,500", 3500), ("12.5", 12.5), ("1,250.5", 1250.5)])
    words = f"{multiple} {word}".strip()
    text, s = f"{digits} {words}", pm.Scenario(unit=unit, use_per_year=250, hours_per_year=2000)
    records = pm.read_records(f'Age ({words}),Status\n"{digits}",Failed\n'.encode())
    cells = pm.read_records(f'Age,Status\n"{text}",Failed\n'.encode())
    found = {
        "box": read_typed(text, s.number("mean_life"), None, s).value,
        "list": _typed_ages(text, s).item(),
        "register cell": in_a_register("Mean life", text, unit),
        "register heading": in_a_register(f"Mean life ({words})", digits, unit),
    }
    for place, each in {"records heading": records, "records cell": cells}.items():
        assert each.unit in AGE_UNITS
        found[place] = each.lower.item() * units._age_size(each.unit, unit, 250, 2000)
    expected = value * MULTIPLES[multiple] * WORTH[unit][word]
    assert found == pytest.approx(dict.fromkeys(found, expected))
    assert read_ages(f"{digits} {multiple}") == pytest.approx([value * MULTIPLES[multiple]])


def test_weeks_are_calendar_time_unless_the_row_counts_in_weeks():
    assert in_a_register("Mean life", "26 weeks", "days") == pytest.approx(124.66, abs=0.01)
    assert in_a_register("Mean life", "26 weeks", "weeks", use=40) == 182
    assert in_a_register("Mean life", "26", "weeks", use=40) == 182


@pytest.mark.parametrize(
    ("text", "ages"),
    [
        ("3,500", [3500]),
        ("120,000", [120_000]),
        ("1,200,000", [1.2e6]),
        ("100,200,300", [100, 200, 300]),
        ("1000,2000", [1000, 2000]),
        ("10,20,30", [10, 20, 30]),
        ("1.5,2.5", [1.5, 2.5]),
        ("100, 200,", [100, 200]),
        ("12k,15k", [12e3, 15e3]),
        ("3,500\n120,500", [3500, 120_500]),
        (" ", []),
    ],
)
def test_a_list_of_ages(text, ages):
    assert read_ages(text).tolist() == ages


@pytest.mark.parametrize("text", ["100,200", "10,20", "50,100,150", "100,200,300 400", "12 000"])
def test_a_list_that_reads_two_ways_is_asked_about(text):
    with pytest.raises(pm.InputError, match="one number"):
        read_ages(text)


def test_a_unit_in_a_list_is_not_dropped():
    with pytest.raises(pm.InputError, match=r"Entry 2.*has a unit"):
        read_ages("100, 6 months")


@pytest.mark.parametrize("name", ["Failure(s)", "Tag", "Min age", "Install year of pump"])
def test_a_word_that_only_looks_like_a_unit(name):
    assert units.unit_in(name) == ""


def log(heading, costs, other="Note", beside=("a", "b", "c")):
    rows = [f"Asset;Date;Work type;{heading};{other}"]
    rows += [f"P1;2023-0{n + 1}-15;Breakdown;{costs[n]};{beside[n]}" for n in range(3)]
    return pm.read_records("\n".join(rows).encode(), as_of="2024-01-01")


@pytest.mark.parametrize(
    ("heading", "beside", "cost"),
    [
        ("Kosten in Euro", ("a", "b", "c"), 1574),
        ("Kosten in Euro", ("2.5", "1.25", "3"), 1.574),
        ("Cost (k€)", ("2.5", "1.25", "3"), 1574),
    ],
)
def test_money_has_no_three_decimals_unless_the_file_says_so(heading, beside, cost):
    spending = log(heading, ("1.574", "900", "2.100"), beside=beside).history.spending
    assert spending.cost[0] == pytest.approx(cost)


@pytest.mark.parametrize(
    ("costs", "beside", "mixed"),
    [
        (("€100", "$200", "€300"), ("", "", ""), True),
        (("100", "200", "300"), ("EUR", "GBP", "EUR"), True),
        (("$100", "200 USD", "300"), ("USD", "USD", "USD"), False),
    ],
)
def test_costs_in_two_currencies_are_not_offered_as_one(costs, beside, mixed):
    records = log("Cost", costs, "Currency", beside)
    assert any("one currency" in note for note in records.notes) == mixed
    assert ("'Cost'" in records.history.spending.source) != mixed
