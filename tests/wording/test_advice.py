"""The advice and the price of each choice say which way things go, and by how much."""

import math

import pytest
from scipy import optimize

import pmcore as pm
from pages.present import advice, prices
from pmcore.studies.comparison import Comparison
from pmcore.studies.standings import Standings
from tests.wording.by_hand import (
    BEST,
    LEAST,
    SCALE,
    SHAPE,
    assert_says,
    best_for,
    labelled,
    percent_dead,
    seal,
    valve,
    year_of,
)

TIMED = {"preventive_hours": 1, "corrective_hours": 20}


def advised(scenario):
    return " ".join(advice.recommendation(Comparison(scenario)))


def noted(scenario):
    return " ".join(advice.notes(Comparison(scenario)))


@pytest.mark.parametrize("today", [200, 900])
def test_a_change_in_either_direction_saves(today):
    s = seal(today=today)
    assert_says(advised(s), "Replace every # h", BEST)
    figures = labelled(advice.key_figures(Comparison(s)))
    saving = year_of(today).cost - LEAST
    assert_says(
        figures, "Cost a year: $# for one unit; Saving a year: $# against today;", LEAST, saving
    )


def test_the_band_runs_from_short_to_long():
    ends = [
        optimize.brentq(lambda age: year_of(age).cost - 1.05 * LEAST, *side)
        for side in ((100, BEST), (BEST, 2000))
    ]
    assert_says(advised(seal()), "Anything from # to # h costs within 5 % of the least.", *ends)


@pytest.mark.parametrize("today", [430, 570])
def test_an_interval_within_two_per_cent_is_kept(today):
    cost = year_of(today).cost
    assert cost < 1.02 * LEAST
    wording = "Keep # h between replacements. The best, # h, would save only $# of about $# a year."
    assert_says(advised(seal(today=today)), wording, today, BEST, round(cost - LEAST), cost)


@pytest.mark.parametrize("today", [400, 610])
def test_an_interval_just_beyond_two_per_cent_is_changed(today):
    assert 1.02 < year_of(today).cost / LEAST < 1.03
    assert advised(seal(today=today)).startswith("Replace every")


def test_a_limit_is_named_and_priced_only_where_it_binds():
    price, tight, loose = year_of(300).cost - LEAST, seal(longest=300), seal(longest=1000)
    assert_says(advised(tight), "That is the longest allowed. That limit costs $# a year.", price)
    assert_says(prices.prices(Comparison(tight)), "Keeping to your limits adds $# a year.", price)
    assert "Today's practice goes beyond the longest allowed" in noted(tight)
    assert "lowest cost within your limits" in advised(loose)
    assert "limits" not in " ".join(prices.prices(Comparison(loose)))
    assert "Today's practice" not in noted(loose)


def test_a_floor_sets_the_longest_interval_or_the_shortest():
    reliable = seal(min_reliability=0.95)
    assert_says(advised(reliable), "every # h", SCALE * (-math.log(0.95)) ** (1 / SHAPE))
    assert "the longest interval that keeps to your floors" in advised(reliable)
    assert "does not keep to your floors" in noted(reliable)
    # Where every job takes as long, only fewer jobs can raise the availability.
    slow = {"preventive_hours": 20, "corrective_hours": 20}
    available = seal(**slow, min_availability=1 - year_of(700, **slow).downtime / 8760, today=2000)
    assert_says(advised(available), "every # h", 700)
    assert "the shortest interval that keeps to your floors" in advised(available)
    assert "floors" not in noted(available)


@pytest.mark.parametrize(("today", "warned"), [(BEST, True), (50, False), (900, False)])
def test_a_plan_that_raises_both_cost_and_breakdowns_says_so(today, warned):
    inputs = {"preventive_hours": 20, "corrective_hours": 40}
    plan, now = (year_of(age, **inputs) for age in (best_for("downtime", **inputs), today))
    assert (plan.cost > now.cost and plan.breakdowns > now.breakdowns) == warned
    notes = noted(seal(**inputs, goal="availability", today=today))
    assert ("raises both" in notes) == warned
    if warned:
        assert_says(notes, "from $# a year, and the breakdowns, from #.", now.cost, now.breakdowns)


def test_a_device_is_flagged_only_if_it_is_tested_less_often():
    wording = "Tested less often, its chance of being dead when needed goes from # % to # %."
    notes = noted(valve(today=200))
    assert_says(notes, wording, percent_dead(200), percent_dead(1000), rel=0.02)
    assert "dead when needed" not in noted(valve(today=5000))


@pytest.mark.parametrize(("today", "verb"), [(300, "saves"), (900, "adds")])
def test_another_choice_adds_cost_and_adds_or_saves_downtime(today, verb):
    cheapest, other = year_of(best_for(**TIMED), **TIMED), year_of(today, **TIMED)
    assert (other.downtime > cheapest.downtime) == (verb == "adds")
    assert_says(
        prices.prices(Comparison(seal(**TIMED, today=today))),
        f"Choosing today's practice over cost adds $# a year and {verb} # h of downtime; "
        "yearly breakdowns go from # to #.",
        other.cost - cheapest.cost,
        abs(other.downtime - cheapest.downtime),
        cheapest.breakdowns,
        other.breakdowns,
    )


def test_a_practice_that_breaks_a_limit_can_save_money():
    saving = year_of(200).cost - year_of(500).cost
    lines = prices.prices(Comparison(seal(longest=200, today=500)))
    assert_says(lines, "Choosing today's practice over cost saves $# a year", saving)


@pytest.mark.parametrize("today", [200, 5000])
def test_hours_failed_unnoticed_go_from_the_cheapest_to_the_choice(today):
    lines = prices.prices(Comparison(valve(today=today)))
    line = next(line for line in lines if "today's practice" in line)
    hours = (87.6 * percent_dead(interval) for interval in (1000, today))
    assert_says(line, "hours failed unnoticed go from # to #.", *hours, rel=0.02)


@pytest.mark.parametrize(("cost", "verdict"), [(600, "still holds"), (2000, "no longer holds")])
def test_the_baselines_plan_holds_within_two_per_cent(cost, verdict):
    old = year_of(BEST, corrective_cost=cost).cost
    new = year_of(best_for(corrective_cost=cost), corrective_cost=cost).cost
    assert (old < 1.02 * new) == (verdict == "still holds")
    said = advice.old_plan_holds(Comparison(seal()), Comparison(seal(corrective_cost=cost)))
    wording = f"every # h, {verdict}: keeping it would cost $# a year, $# more than this answer."
    assert_says(said, wording, BEST, old, round(old - new))


def test_the_baselines_plan_can_cost_less_than_the_answer_or_break_a_limit():
    def said(**inputs):
        return advice.old_plan_holds(Comparison(seal()), Comparison(seal(**inputs)))

    gap = round(year_of(570).cost - LEAST)
    assert_says(
        said(today=570), "still holds: keeping it would cost $# a year, $# less", LEAST, gap
    )
    assert said(longest=300).endswith("no longer holds: it would break your limits.")


@pytest.mark.parametrize(("cost", "sign", "opposite"), [(2000, "+", "−"), (250, "−", "+")])
def test_changes_on_the_baseline_have_their_sign(cost, sign, opposite):
    now, then = (
        year_of(best_for(**TIMED, corrective_cost=each), **TIMED, corrective_cost=each)
        for each in (cost, 500)
    )
    compared = (Comparison(seal(**TIMED, corrective_cost=each, today=100)) for each in (cost, 500))
    spent, _, downtime, breakdowns = advice.key_figures(*compared)
    assert_says(spent.detail, f"{sign}$# on baseline", abs(now.cost - then.cost))
    # Dearer breakdowns call for earlier jobs, and so for fewer breakdowns.
    assert_says(downtime.detail, f"{opposite}# on", abs(now.downtime - then.downtime), rel=0.05)
    fewer = abs(now.breakdowns - then.breakdowns)
    assert_says(breakdowns.detail, f"{opposite}# on", fewer, rel=0.05)


@pytest.mark.parametrize(("cost", "ending"), [(510, ", so the two are level."), (900, ".")])
@pytest.mark.parametrize("order", [1, -1])
def test_the_cheapest_scenario_is_named_whichever_comes_first(cost, ending, order):
    named = [("Plain", seal()), ("Dear", seal(corrective_cost=cost))][::order]
    gap = round(year_of(best_for(corrective_cost=cost), corrective_cost=cost).cost - LEAST)
    wording = f"'Plain' is the cheapest, at $# a year: $# less than 'Dear'{ending}"
    assert_says(prices.cheapest_of(Standings(named)), wording, LEAST, gap)


def test_only_scenarios_that_cannot_be_compared_are_set_apart():
    named = [("Plain", seal()), ("Dear", seal(corrective_cost=900)), ("Euro", seal(currency="€"))]
    assert prices.standings_note(Standings(named)).endswith("no answer: 'Euro'.")
    assert prices.standings_note(Standings(named[:2])) == ""


@pytest.mark.parametrize(("years", "said"), [(0, "30 years (assumed):"), (20, "20 years:")])
def test_a_service_life_is_called_assumed_unless_it_was_given(years, said):
    s = seal(wear_out=1, service_life=years)
    assert f"No replacement pays within its service life of {said}" in advised(s)


@pytest.mark.parametrize(("today", "action"), [(300, "keep"), (100, "change")])
def test_cost_decides_between_two_kinds_that_both_meet_a_target(today, action):
    # A calendar every 305 h just meets the target, and costs a little more than that age would.
    calendar = year_of(SCALE * (-math.log(0.95)) ** (1 / SHAPE)).cost
    assert (year_of(today).cost < 1.02 * calendar) == (action == "keep")
    s = seal(goal="reliability", kind="block", today_kind="age", today=today)
    assert pm.decide(s).action == action


def test_a_target_lengthens_an_interval_of_the_same_kind_even_at_a_price():
    # The goal is the longest interval that meets the target, here 965 h, and not the cheapest.
    s = seal(goal="reliability", target=0.4, today=500)
    assert_says(advised(s), "Replace every # h", SCALE * (-math.log(0.4)) ** (1 / SHAPE))


def test_uneven_tests_give_the_gap_and_save_over_even_ones():
    inputs = {"family": "weibull", "wear_out": 3, "today": 5000}
    even, uneven = (pm.decide(valve(**inputs, schedule=each)) for each in ("best", "uneven"))
    first, second = uneven.uneven.times[:2]
    said = advised(valve(**inputs, schedule="uneven"))
    assert_says(said, "Test # h after a repair, and again # h later.", first, second - first)
    assert_says(said, "That saves $# a year", even.cost - uneven.cost)


def test_the_reason_prices_sooner_and_later():
    wording = "Twice as often adds $# a year through extra replacements; half as often adds $# "
    sooner, later = (year_of(BEST * factor).cost - LEAST for factor in (0.5, 2))
    assert_says(advised(seal()), wording + "through more breakdowns.", sooner, later)
    assert "through failures left unnoticed" in advised(valve(today=5000))
    assert "as often" not in advised(seal(**TIMED, goal="availability"))


def test_only_block_replacement_is_all_together():
    assert "all together" in advised(seal(kind="block"))
    assert "all together" not in advised(seal())


def test_the_tiles_show_todays_downtime_and_breakdowns():
    plan, now = year_of(best_for(**TIMED), **TIMED), year_of(900, **TIMED)
    assert_says(
        labelled(advice.key_figures(Comparison(seal(**TIMED)))),
        "Downtime a year: # h today # h; Breakdowns a year: # today #;",
        *(plan.downtime, now.downtime, plan.breakdowns, now.breakdowns),
    )


def test_the_cost_says_how_many_units_it_is_for():
    for quantity, units in ((1, "for one unit"), (40, "for 40 units")):
        tiles = labelled(advice.key_figures(Comparison(seal(quantity=quantity))))
        assert_says(tiles, f"Cost a year: $# {units};", quantity * LEAST)


@pytest.mark.parametrize("today", [300, 4000])
def test_the_tiles_of_a_hidden_failure_show_todays_figures(today):
    comparison = Comparison(valve(today=today))
    dead = (87.6 * percent_dead(each) for each in (comparison.advised.interval, today))
    wording = "repair time a year: 0 h today 0 h; Failed unnoticed a year: # h today # h;"
    assert_says(labelled(advice.key_figures(comparison)), wording, *dead)


def test_a_plan_with_many_more_breakdowns_says_so():
    wording = "Expect more breakdowns: # a year, against # today."
    assert_says(noted(seal(today=170)), wording, year_of(BEST).breakdowns, year_of(170).breakdowns)
    assert "breakdowns" not in noted(seal(today=400)) + noted(seal(today=900))
