"""What Your data says about whose records these are, and about trends, on synthetic records."""

import numpy as np
import pytest

import pmcore as pm
from pages.present import review_text
from pages.views.data.history_views import in_words
from pmcore._workspace._from_review import assets_from, updated
from tests.pages.driver import Visitor
from tests.pages.test_data_pages import RECORDS, priced
from tests.pages.test_records_as_assets import with_pump, work
from tests.pmcore.records.test_plant_review import log, machines


def pasted(visitor):
    visitor.unfold().widget("text_area", "records-paste").set_value(RECORDS.decode())
    return visitor.run()


@pytest.mark.parametrize("name_first", [True, False])
def test_pasted_records_are_asked_for_a_name(name_first):
    visitor = pasted(Visitor("your-data"))
    if not name_first:
        priced(visitor)
    assert visitor.widget("text_input", "new-name").value == ""
    assert not any(box.key.startswith("new-name") for box in visitor.app.sidebar.text_input)
    priced(visitor.fill(new_name="Press belt")).click("Add to my assets")
    assert [entry.scenario.name for entry in work(visitor).assets] == ["Press belt"]


def test_neither_an_example_nor_new_records_pass_for_the_open_asset():
    visitor = with_pump()
    assert "an example: neither the records nor the costs are yours" in visitor.text
    assert "with the costs of" not in visitor.text
    assert "The records below are new" not in visitor.text
    assert "The records below are new. The other pages show" in pasted(visitor).text
    assert "The records below are new" not in priced(visitor).click("Add to my assets").text


def ranking(review):
    return review_text.ranked(review, "breakdowns", "machine", "$")


def test_random_failures_that_are_changed_by_age_show_no_fall():
    rng, jobs = np.random.default_rng(1), []
    for unit in range(60):
        day, work_done = 0, "Install"
        while day < 2000:
            jobs.append((f"M{unit}", "Board", day, work_done, "", ""))
            life = 1 + int(rng.exponential(600))
            day, work_done = day + min(life, 365), "Overhaul" if life > 365 else "Breakdown"
    records = log(jobs, 2000)
    found, (row,) = pm.trend(records), pm.review(records).rows
    assert found.laplace < -2
    assert (row.finding, row.trend) == ("fails at random", "steady")
    assert "no clear sign" in in_words(found, records)


def test_the_table_says_how_many_trends_are_chance_and_calls_no_fall_random():
    rng = np.random.default_rng(2)
    jobs = machines(lambda: 1 + rng.exponential(200, 80).cumsum(), 400, 7000)
    ranked = ranking(pm.review(log(jobs, 7000), "asset"))
    said = [tuple(row[1:3]) for row in review_text.table(ranked, 400, "days")[1]]
    assert 10 <= sum(trend in ("Rising", "Falling") for _, trend in said) <= 30
    assert "about 20 would still show a trend by chance" in review_text.table_note(ranked, 100)
    assert "by chance" not in review_text.table_note(ranked._replace(rows=ranked.rows[:6]), 6)
    assert ("Shows no wear", "Falling") in said
    assert ("Fails at random", "Falling") not in said


def burst(days):
    failures = [310, 570, 590, 615, 630, 655, 670, 690]
    return pm.review(log(machines(lambda: failures, 1, days), days), "asset")


def test_a_burst_of_failures_is_not_carried_thirty_years_ahead():
    costs = {"preventive_cost": 200}
    (entry,) = assets_from(burst(700), costs, "k")
    s = entry.scenario
    rate = s.life.hazard
    assert rate(365 * s.service_life) == pytest.approx(2 * rate(700), rel=0.02)
    assert "service_life" in s.assumed.split()
    # No plan can save more than twice what the eight breakdowns, at 900 each, have cost.
    assert 0 < pm.decide(s).saving < 2 * 8 * 900 * 365 / 700
    assert "For M0, the service life" in review_text.within_the_log(burst(700).rows)
    later = assets_from(burst(730), costs, "k")
    (now,) = updated([entry], later).entries.values()
    assert now.scenario.service_life == later[0].scenario.service_life > s.service_life
    (own,) = assets_from(burst(700), costs | {"service_life": 10}, "k")
    assert own.scenario.service_life == 10


@pytest.mark.parametrize(
    ("day", "first_job", "warns"),
    [(600, "Breakdown", True), (600, "Install", False), (50, "Breakdown", False)],
)
def test_machines_that_are_first_seen_late_get_a_note_on_their_mtbf(day, first_job, warns):
    jobs = [("M", "Part", d, "Breakdown", "", "") for d in (0, 300, 700)]
    for name in "AB":
        jobs += [(name, "Part", day, first_job, "", ""), (name, "Part", 900, "Breakdown", "", "")]
    note = review_text.mtbf_note(pm.review(log(jobs, 1000), "asset"))
    assert bool(note) == ("all 1,000 days of the log" in note) == warns
