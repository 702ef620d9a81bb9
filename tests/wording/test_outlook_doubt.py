"""What Outlook says about a life from records, and does not say about a typed one."""

from datetime import date

import pmcore as pm
from pages.present import outlook_text

FAILURES = [3700, 4300, 1700, 6500]
UNSURE = pm.Scenario(today=3000, age=1000).with_records(pm.Records(FAILURES, FAILURES))


def said(s):
    ahead, today = pm.AssetOutlook(s), date(2030, 1, 1)
    answers = [each(ahead, today) for each in (outlook_text.budget, outlook_text.waiting)]
    return [*answers, outlook_text.spares(ahead)], " ".join(outlook_text.notes(ahead))


def test_an_unsure_plan_is_not_given_as_settled():
    answers, notes = said(UNSURE)
    assert answers[0].headline.startswith("Until the records can tell, replace it")
    assert all("rests on 4 failures" in each.rest for each in answers)
    assert "not settled" in notes


def test_a_typed_life_has_no_word_of_records():
    answers, notes = said(UNSURE.edited("wear_out", 2.0))
    assert not any("records" in each.headline or "rests on" in each.rest for each in answers)
    assert "not settled" not in notes
