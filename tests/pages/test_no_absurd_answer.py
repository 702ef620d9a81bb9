"""Seeded scenarios from the sliders' whole ranges, in the words that the pages would use."""

import json
import math
import re
from contextlib import suppress
from datetime import date
from itertools import chain

import numpy as np
import pytest

import pmcore as pm
from pages.kit.slider_steps import slider_steps
from pages.present import advice, outlook_text, prices, strategy_text, tables
from pages.present.charts import outlook_charts
from pages.present.charts.choices import choices_chart
from pages.present.charts.strategy_charts import strategy_bars
from pmcore.lifetimes.families import FAMILIES
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.studies.comparison import Comparison
from pmcore.studies.outlook import AssetOutlook
from pmcore.studies.strategies import Strategies
from tests.pages.driver import UNSIGHTLY

CASES = 14
CASES_FOR_EACH_GOAL = 7


def drawn(rng, kind, goal):
    def slid(s, name):
        number = s.number(name)
        positions = list(slider_steps(number, *number.span).values())
        at_an_end = rng.random() < 0.25
        return s.edited(
            name, float(rng.choice([*positions[:2], positions[-1]] if at_an_end else positions))
        )

    s = pm.Scenario(
        kind=kind,
        goal=goal,
        family=str(rng.choice([*FAMILIES, "mixture"])),
        today_plan=str(rng.choice(["interval", "none"], p=[0.8, 0.2])),
        modes=str(rng.choice(["1", "2"], p=[0.8, 0.2])),
    )
    sometimes = [name for name in ("service_life", "longest", "quantity") if rng.random() < 0.25]
    names = (
        *s.life_inputs,
        *s.job_inputs,
        *GOALS[goal].inputs,
        "today",
        "hours_per_year",
        *sometimes,
    )
    for name in names:
        s = s if name.endswith("family") else slid(s, name)
    return s


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_no_absurd_answer(kind, goal):
    rng = np.random.default_rng([list(KINDS).index(kind), list(GOALS).index(goal)])
    for _ in range(CASES_FOR_EACH_GOAL):
        s = drawn(rng, kind, goal)
        comparison = Comparison(s)
        advised, today, notes = comparison.advised, comparison.today, advice.notes(comparison)
        figures = {each.label: each.value for each in advice.key_figures(comparison)}
        _, rows = tables.option_table(comparison, comparison.options)
        said = [
            *advice.recommendation(comparison),
            *notes,
            *prices.prices(comparison),
            *figures.values(),
        ]
        said += [cell for row in rows for cell in row.cells]
        said += [note["text"] for note in choices_chart(comparison).layout["annotations"]]
        assert not UNSIGHTLY.search(" ".join(said)), s
        assert not re.search("without limit|unlimited|beyond counting", " ".join(said[:2])), s
        if math.isnan(advised.interval):
            continue
        assert figures.get("Breakdowns a year") != "0", s
        if advised.interval and (s.corrective_cost or (s.downtime_cost and s.corrective_hours)):
            assert figures["Cost a year"] != "$0", s
        assert math.isinf(advised.interval) or advised.interval <= s.service_span * 1.000001, s
        if 0 < s.longest < s.service_span:
            assert advised.interval <= s.longest * 1.000001, s
        for option in comparison.options:
            assert not option.saving > today.cost, s
            assert not (option.band and s.service_span * 1.000001 < option.band[1] < math.inf), s
        if advised.cost > today.cost * 1.001 and advised.breakdowns > today.breakdowns * 1.001:
            assert "raises both" in " ".join(notes), s


def strategies_said(s):
    found = Strategies(s)
    _, rows = strategy_text.table(found)
    assert not found.advised.saving > found.today.cost
    json.dumps(strategy_bars(found).as_dict(), allow_nan=False)
    said = [
        *strategy_text.verdict(found),
        *strategy_text.notes(found),
        *strategy_text.about_checks(found),
    ]
    return said + [cell for row in rows for cell in row.cells]


def outlook_said(s):
    ahead, today = AssetOutlook(Comparison(s)), date(2027, 1, 1)
    answers = (
        outlook_text.budget(ahead, today),
        outlook_text.waiting(ahead, today),
        outlook_text.spares(ahead),
    )
    for chart in (
        outlook_charts.budget_chart,
        outlook_charts.waiting_chart,
        outlook_charts.stock_chart,
    ):
        json.dumps(chart(ahead).as_dict(), allow_nan=False)
    return [text for each in answers for text in (*each[:2], *chain(*each.figures))]


@pytest.mark.parametrize("words", [strategies_said, outlook_said])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_strategies_and_outlook_answer_or_say_why_not(kind, words):
    rng, answered = np.random.default_rng(list(KINDS).index(kind)), 0
    for _ in range(CASES):
        s = drawn(rng, kind, str(rng.choice(list(GOALS))))
        with suppress(pm.InputError):
            said = " ".join(words(s.edited("age", rng.uniform(0, 1.2) * s.life.mean)))
            assert not UNSIGHTLY.search(said), s
            answered += 1
    assert answered > CASES / 3


def test_strategies_that_cannot_meet_a_target_get_no_bar():
    names = strategy_bars(Strategies(pm.Scenario(goal="reliability", wear_out=1))).layout["yaxis"][
        "ticktext"
    ]
    assert names == ["On condition", "Run to failure (misses a limit)", "Today's practice"]
