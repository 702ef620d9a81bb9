"""The sentences with a direction on Sensitivity, Your data and the policy pages."""

import numpy as np
import pytest

import pmcore as pm
from pages.present import sensitivity_text
from pages.present.charts.tornado import being_wrong_chart
from pages.views.data.history_views import in_words
from pmcore.scenario.storage import scenario_link
from pmcore.studies.sensitivity import Study
from tests.pages.driver import Visitor
from tests.wording.by_hand import BEST, LEAST, assert_says, best_for, labelled, seal, year_of


def regret(**inputs):
    return year_of(BEST, **inputs).cost / year_of(best_for(**inputs), **inputs).cost - 1


def test_the_cost_of_being_wrong_has_the_lower_value_first():
    _, header, rows = sensitivity_text.being_wrong(Study(seal()))
    assert (header[1], header[3]) == ("If lower", "If higher")
    _, lower, if_lower, higher, if_higher = next(r for r in rows if "of a breakdown" in r[0])
    assert float(lower) < 500 < float(higher)
    for value, said in ((lower, if_lower), (higher, if_higher)):
        assert_says(said, "# % (+$", 100 * regret(corrective_cost=float(value)), rel=0.06)


@pytest.mark.parametrize(
    ("swing", "headline", "wording"),
    [
        (
            0.2,
            "Do it. The plan holds even if one of your estimates is wrong.",
            "pay at most # % more than",
        ),
        (0.8, "Go and check the cost of a breakdown.", "really $100, you would pay # % more than"),
    ],
)
def test_the_sentence_and_the_tile_give_the_same_loss(swing, headline, wording):
    study = Study(seal(), dict.fromkeys(Study(seal()).names, 0) | {"corrective_cost": swing})
    said, lost = (
        sensitivity_text.what_to_check(study, "Do it."),
        regret(corrective_cost=500 * (1 - swing)),
    )
    assert said[0] == headline
    assert "20 % off" not in said[1]
    assert_says(said, wording, 100 * lost, rel=0.06)
    tiles = labelled(sensitivity_text.key_figures(study, None))
    assert_says(tiles, "Extra cost if you keep the plan: # % at worst", 100 * lost, rel=0.06)
    assert_says(being_wrong_chart(study).data[0]["text"][0], "# % at worst", 100 * lost, rel=0.06)


def test_maintenance_stops_paying_or_starts_to():
    header, rows = sensitivity_text.break_even(Study(seal()))
    assert header[-1] == "Maintenance stops paying"
    assert next(row for row in rows if "of a breakdown" in row[0])[-1].startswith("below")
    header, rows = sensitivity_text.break_even(Study(seal(corrective_cost=90)))
    assert header[-1] == "Maintenance starts to pay"
    assert next(row for row in rows if "of a breakdown" in row[0])[-1].startswith("above")


@pytest.mark.parametrize(
    ("power", "said"), [(0.4, "are coming faster as"), (1, "no clear sign"), (2.5, "more slowly")]
)
def test_failures_come_faster_or_more_slowly(power, said):
    hours = 10_000 * np.linspace(0.1, 1, 40) ** power
    log = "\n".join(["Hours", *(f"{hour:.0f}" for hour in hours)]).encode()
    assert said in in_words(pm.trend(pm.read_records(log, repairs="as_old", from_new=True)))


def test_an_interval_that_is_tried_costs_more_or_less_than_the_answer():
    visitor, kept = Visitor("age-replacement", scenario_link(seal(today=570))), year_of(570).cost
    wording = "it costs $# a year {} than the answer above."
    assert_says(visitor.type("try", 900).text, wording.format("more"), year_of(900).cost - kept)
    assert_says(visitor.type("try", round(BEST)).text, wording.format("less"), round(kept - LEAST))
