"""The verdict between strategies names the better one, and the side on which that changes."""

import math

import pytest

from pages.present import strategy_text
from pmcore.studies.strategies import Strategies
from tests.wording.by_hand import BEST, LEAST, SEAL, assert_says, best_for, labelled, seal, year_of

TWO = {"ruled_out": "block condition"}


def test_the_winner_is_cheaper_than_the_next_best():
    found, left_alone = Strategies(seal(**TWO)), year_of(math.inf).cost
    headline, margin = strategy_text.verdict(found)
    assert_says(headline, "Replace it at an age of # h", BEST)
    wording = "That costs $# a year. The next best would be to run to failure, for $#."
    assert_says(margin, wording, LEAST, left_alone)
    figures = labelled(strategy_text.key_figures(found))
    breakdowns = year_of(BEST).breakdowns, year_of(900).breakdowns
    assert_says(figures, "Breakdowns a year: # today #;", *breakdowns)


def test_a_gain_within_two_per_cent_is_level():
    best = year_of(best_for(corrective_cost=150), corrective_cost=150).cost
    assert 1 < year_of(math.inf, corrective_cost=150).cost / best < 1.02
    found = Strategies(seal(**TWO, corrective_cost=150, today_plan="none"))
    assert strategy_text.verdict(found)[0] == "Run to failure."
    wording = "it would do as well to replace it at an age of # h, but"
    assert_says(strategy_text.verdict(found), wording, best_for(corrective_cost=150))


def test_the_page_owns_up_only_if_the_others_follow_another_strategy():
    left_alone = Strategies(seal(**TWO, schedule="none", today_plan="none"))
    assert "other pages still use 'Run to failure'" in strategy_text.invitation(left_alone)
    assert strategy_text.invitation(Strategies(seal(**TWO))) == "Adopt on every page:"


def test_another_strategy_costs_less_or_is_not_mentioned():
    left_alone = {"schedule": "none", "today_plan": "none"}
    said = strategy_text.against_the_plan(Strategies(seal(**TWO, **left_alone)))
    assert_says(said, "Another strategy costs $# a year less.", year_of(math.inf).cost - LEAST)
    assert "Another" not in strategy_text.against_the_plan(Strategies(seal(**TWO)))


def test_another_strategy_can_suit_the_goal_and_cost_more():
    inputs = {"corrective_cost": 110, "preventive_hours": 1, "corrective_hours": 20}
    extra = (
        year_of(best_for("downtime", **inputs), **inputs).cost - year_of(math.inf, **inputs).cost
    )
    s = seal(**TWO, **inputs, goal="availability", schedule="none", today_plan="none")
    assert_says(strategy_text.against_the_plan(Strategies(s)), "at $# a year more.", extra)


@pytest.mark.parametrize(
    ("label", "side"), [("Cost of a planned job", "above"), ("Cost of a breakdown", "below")]
)
def test_the_winner_changes_above_or_below_a_value(label, side):
    _, rows = strategy_text.turns(Strategies(seal(**TWO)))
    _, winner, where, _ = next(row for row in rows if row[0].startswith(label))
    assert (winner, where.split()[0]) == ("Run to failure", side)
    name = "preventive_cost" if side == "above" else "corrective_cost"
    there = {name: float(where.split()[1])}
    gain = year_of(math.inf, **there).cost / year_of(best_for(**there), **there).cost
    assert gain < 1.02 < year_of(math.inf).cost / LEAST
    assert (there[name] > SEAL[name]) == (side == "above")
