"""The screen on which a log is explained."""

from datetime import date, timedelta

import numpy as np

from tests.pages.driver import Visitor


def czech_log(*later_codes):
    rng, rows = np.random.default_rng(3), []
    for machine in ("Lis A", "Lis B"):
        day = date(2020, 1, 1)
        for number in range(20):
            day += timedelta(round(20 + 60 * rng.weibull(3)))
            code = ("POR", "POR", "VYM", "MAZ")[number % 4]
            text = f"{'<b>ložisko</b>' if code == 'POR' else 'olej'} číslo {machine} {number}"
            rows.append(f"{machine};{day};{code};{text}")
    rows += [f"Lis A;2026-01-01;{code};x" for code in later_codes]
    return "\n".join(["Stroj;Den;Druh;Popis", *rows]).encode()


def can_confirm(visitor):
    return not next(
        each for each in visitor.app.button if each.label == "Read it this way"
    ).disabled


def explained():
    visitor = Visitor("your-data").upload("records-file", czech_log())
    steps = [
        lambda: visitor.choose("log-asset", "Stroj"),
        lambda: visitor.choose("log-group", "(none)"),
        lambda: visitor.choose("log-work", "Druh"),
        lambda: visitor.mark("work-por", "breakdowns"),
        lambda: visitor.choose("log-kept", "(none)"),
    ]
    for step in steps:
        assert not can_confirm(visitor)
        assert "Replace every" not in visitor.text
        step()
    return visitor


def test_a_log_in_an_unknown_language_takes_seven_interactions():
    visitor = explained()
    assert "20 breakdowns on 2 assets" in visitor.text
    assert "POR 20 <b>ložisko</b>" in visitor.text
    visitor.mark("work-vym", "renewals")
    assert "20 breakdowns and 10 planned renewals" in visitor.text
    assert any("Planned renewal" in str(chart["data"]) for chart in visitor.charts)
    assert "Say how to read" not in visitor.click("Read it this way").text
    assert "Say how to read" in visitor.click("Change the reading").text


def test_next_months_file_asks_only_about_new_codes():
    visitor = explained().click("Read it this way").upload("records-file", czech_log("POR"))
    assert "Say how to read" not in visitor.text
    assert "21 breakdowns" in visitor.text
    visitor.upload("records-file", czech_log("HAV"))
    assert "has 1 new code" in visitor.text
    assert not can_confirm(visitor)
    assert "21 breakdowns" in visitor.mark("work-hav", "breakdowns").click("Read it this way").text


def test_free_text_is_marked_by_its_words():
    visitor = explained().choose("log-work", "Popis").click("Clear those")
    visitor.widget("text_input", "work-search").set_value("Lis B")
    assert "20 breakdowns on 1 asset" in visitor.run().mark("work-lis b", "breakdowns").text


def test_even_a_log_that_proves_everything_is_confirmed():
    rows = "".join(f"K,2020-{month:02}-01,Breakdown\n" for month in (1, 2, 5, 6, 11, 12))
    visitor = Visitor("your-data").upload("records-file", f"Machine,Date,Type\n{rows}".encode())
    assert "Check the answers, and confirm" in visitor.text
    assert can_confirm(visitor)


def test_rows_that_are_merged_or_unusable_are_accounted_for():
    rows = "".join(f"K,2020-{month:02}-01,Breakdown\n" for month in (1, 2, 2, 5, 6, 11, 12) * 2)
    data = f"Machine,Date,Type\n{rows},2020-03-01,Breakdown\n".encode()
    said = Visitor("your-data").upload("records-file", data).text
    assert "8 more rows counted as part of those breakdowns" in said
    assert "1 row of 15 left out, because 'Machine' is empty" in said


def test_answers_that_leave_nothing_to_fit_do_not_invite_confirming():
    visitor = explained().mark("work-por", "neither")
    assert "These answers give no advice" in visitor.text
    assert not can_confirm(visitor)


def test_a_column_marked_after_confirming_has_no_new_codes():
    visitor = explained().click("Read it this way").click("Change the reading")
    visitor.choose("log-kept", "Stroj").mark("kept-lis b", "leave_out")
    assert "new code" not in visitor.text
    assert "10 breakdowns on 1 asset" in visitor.click("Read it this way").text


def test_beside_an_age_unmarked_rows_have_not_failed_and_the_unit_is_offered():
    states = ("prasklo", "prasklo", "bezi") * 4
    rows = (f"2020-{i + 1:02}-15,{900 + i * 370 % 1100},{s}" for i, s in enumerate(states))
    data = "\n".join(["Datum,Vydrz,Stav", *rows]).encode()
    visitor = Visitor("your-data").upload("records-file", data)
    visitor.choose("log-when", "Vydrz holds the age at failure").choose("log-group", "(none)")
    visitor.choose("log-work", "Stav").mark("work-prasklo", "breakdowns")
    assert "8 failures and 4 still running" in visitor.text
    visitor.choose("reading-log-unit", "km").choose("log-kept", "(none)")
    # SciPy's censored Weibull fit to these ages has a shape of 3.32 and a mean of 1,381.
    assert "a mean life of 1,380 km" in visitor.click("Read it this way").text
