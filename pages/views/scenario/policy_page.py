"""The page that all five policies share."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.present import phrasing, tables
from pages.present.charts import decision_charts
from pages.present.markup import Row
from pages.present.methods import policy_method
from pages.views.scenario import meeting
from pages.views.scenario.sidebar import scenario_sidebar
from pages.views.scenario.takeaway import takeaway_tab
from pmcore import InputError, Scenario
from pmcore.forms import Form, Number, ask
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison, renewal_rivals

_RIVALS = "Age, block or minimal repair?"


@dataclass(frozen=True, kw_only=True)
class Trial(Form):
    interval: float = ask(
        1.0, Number("Try an interval", "{unit}", (10, 1e5), "It is marked on the chart.")
    )


def _trial(s: Scenario) -> Trial:
    key = f"try-{s.kind}"
    if key in state.visit().forms:
        return state.form(key, Trial())
    start = s.today
    with suppress(InputError):
        best = Comparison(s).recommended
        start = 1.5 * best.interval if best.periodic else s.policy.clock.mean
    return state.form(key, Trial(interval=float(f"{min(max(start, 1e-9), 1e14):.1g}")))


def _rivals(s: Scenario, baseline: Comparison | None) -> None:
    rivals = renewal_rivals(s)
    bests = {kind: rival.by_goal("cost") for kind, rival in rivals.items()}
    rows = [
        Row([KINDS[kind].name, *tables.option_cells(best, s)[:-1]], chosen=kind == s.kind)
        for kind, best in bests.items()
    ]
    note = (
        "Each at its own lowest cost, with the same life and prices. In practice a block job is "
        "often cheaper to organise, and a patch cheaper than a replacement."
    )
    page.table(["Policy", *tables.OPTION_HEADER[:-1]], rows, note)
    page.draw(decision_charts.rivals_chart(rivals, baseline))


def _life(s: Scenario, baseline: Comparison | None) -> None:
    own = KINDS[s.kind].uses_life_shape
    life = s.policy.clock
    page.say(
        f"{'The life' if own else 'The P-F interval'}. {phrasing.describe_life(life, s.symbol)}."
    )
    then = decision_charts.counted_as(baseline.scenario, s).policy.clock if baseline else None
    charts = decision_charts.life_charts(
        {"": life}, s.symbol, "Age" if own else "Age of the defect", then
    )
    page.draw_side_by_side(charts)


def _note_other_kind(kind: str) -> None:
    own = state.scenario().kind
    if kind == own:
        return
    note = (
        f"A what-if: elsewhere this asset is under '{KINDS[own].label}'. Here today's interval, "
        f"too, is taken as '{KINDS[kind].label}'."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        page.say(note, "info")
        controls.button("Use this kind everywhere", state.edit, state.SCENARIO, "kind", kind)


def _results(kind: str) -> None:
    s, baseline = meeting.present(kind)
    comparison = Comparison(s)
    tried = comparison.score("tried", "The interval you try", _trial(s).interval)
    meeting.headline(comparison, baseline, s.name)
    page.draw(decision_charts.cost_chart(comparison, tried, baseline))
    meeting.differences(s, baseline)

    rivals = [_RIVALS] * KINDS[kind].needs_wear_out
    with page.tabs("Try an interval", *rivals, "The life", "Take away") as tab:
        if tab == "Try an interval":
            best = comparison.recommended
            if math.isfinite(extra := tried.cost - best.cost):
                page.say(
                    f"At {phrasing.with_calendar(tried.interval, s)}, it costs "
                    f"{phrasing.money(abs(extra), s.currency)} a year "
                    f"{'more' if extra >= 0 else 'less'} than the answer above."
                )
            options = [best, tried, *comparison.references]
            rows = tables.option_rows(comparison, options)
            page.table(["Choice", *tables.OPTION_HEADER], rows, tables.OPTION_NOTE)
        elif tab == _RIVALS:
            _rivals(s, baseline)
        elif tab == "The life":
            _life(s, baseline)
        else:
            takeaway_tab(comparison)


def policy_page(path: str, kind: str) -> None:
    with page.open_page(path):
        s, key = state.scenario_as(kind), f"try-{kind}"
        number = s.in_own_unit(_trial(s).number("interval"))
        with st.sidebar:
            read, apply = (
                partial(controls.value_of, key, "interval"),
                partial(state.edit, key, "interval"),
            )
            controls.slider("try", number, read, apply)
        scenario_sidebar(kind)
        meeting.toolbar()
        _note_other_kind(kind)
        page.live(partial(_results, kind))
        page.method(policy_method(kind))
