"""The page that all policies share."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.present import phrasing, protection_text, tables
from pages.present.charts import decision_charts
from pages.present.charts.life_charts import life_charts
from pages.present.charts.protection_charts import leads_with_protection, protection_chart
from pages.present.markup import Row
from pages.present.methods import CONDITION_OR_DEFECTS, policy_method
from pages.views.scenario import answer, modes_tab, spare_unit, toolbar
from pages.views.scenario.sidebar import scenario_sidebar
from pages.views.scenario.takeaway import takeaway_tab
from pages.views.scenario.uneven import uneven_tab
from pmcore import InputError, Scenario
from pmcore.forms import Form, Number, ask
from pmcore.scenario.examples import OPENINGS
from pmcore.scenario.kinds import KINDS, simplest_kind
from pmcore.studies.comparison import Comparison, Option, renewal_rivals

_RIVALS, _UNEVEN = "Age, block or minimal repair?", "Uneven tests"


@dataclass(frozen=True, kw_only=True)
class Trial(Form):
    interval: float = ask(
        1.0, Number("Try an interval", "{unit}", (10, 1e5), "Move it to mark it on the chart.")
    )


@dataclass
class _Untried:
    """By the form's key, the interval at which each trial's slider started."""

    intervals: dict[str, float] = field(default_factory=dict)


def _trial(s: Scenario) -> Trial:
    key = f"try-{s.kind}"
    if key in state.visit().forms:
        return state.form(key, Trial())
    start = s.today
    with suppress(InputError):
        best = Comparison(s).recommended
        start = 1.5 * best.interval if best.periodic else s.policy.clock.mean
    start = float(f"{min(max(start, 1e-9), 1e14):.1g}")
    state.memory(_Untried).intervals[key] = start
    return state.form(key, Trial(interval=start))


def _rivals(s: Scenario, baseline: Comparison | None) -> None:
    rivals = renewal_rivals(s)
    bests = {kind: rival.by_goal("cost") for kind, rival in rivals.items()}
    hidden = any(KINDS[kind].hides_failures for kind in rivals)
    columns = {kind: tables.option_columns(best, s, hidden) for kind, best in bests.items()}
    rows = [
        Row([KINDS[kind].name, *list(cells.values())[:-1]], chosen=kind == s.kind)
        for kind, cells in columns.items()
    ]
    note = (
        "Each at its own lowest cost. This is no ranking: minimal repair takes a breakdown to be "
        "patched, and the others renewed. The Strategies page ranks those that suit your asset."
    )
    page.table(["Policy", *list(columns[s.kind])[:-1]], rows, note)
    page.draw(decision_charts.rivals_chart(rivals, baseline))


def _life(s: Scenario, baseline: Comparison | None) -> None:
    own = KINDS[s.kind].uses_life_shape
    life = s.policy.clock
    page.say(
        f"{'The life' if own else 'The P-F interval'}. {phrasing.describe_life(life, s.symbol)}."
    )
    then = decision_charts.counted_as(baseline.scenario, s).policy.clock if baseline else None
    charts = life_charts({"": life}, s.symbol, "Age" if own else "Age of the defect", then)
    page.draw_side_by_side(charts)


def _try_tab(comparison: Comparison, tried: Option) -> None:
    s, advised = comparison.scenario, comparison.advised
    allowed = comparison.allows(tried)
    if not allowed:
        only_target = s.target_inputs and not s._has_other_limits
        fault = "miss the target" if only_target else "break your limits"
        page.say(f"{phrasing.with_calendar(tried.interval, s)} would {fault}.", "warning")
    if s.target_inputs:
        page.say(protection_text.against_the_target(s, tried))
    if (
        allowed
        and comparison._speaks_of_money
        and math.isfinite(extra := tried.cost - advised.cost)
    ):
        page.say(
            f"At {phrasing.with_calendar(tried.interval, s)}, it costs "
            f"{phrasing.money(abs(extra), s.currency)} a year "
            f"{'more' if extra >= 0 else 'less'} than the answer above."
        )
    options = [comparison._as_offered(comparison.recommended), tried, *comparison.references]
    page.table(*tables.option_table(comparison, options), tables.OPTION_NOTE)


def _results(kind: str) -> None:
    s, baseline = answer.present(kind)
    if answer.asks_first(s, with_figures=True):
        return
    comparison = state.solved(Comparison, s)
    tried = comparison.score("tried", "The interval you try", _trial(s).interval)
    answer.headline(comparison, baseline, s.name)
    # A mark that nobody asked for would be taken for the answer.
    untried = tried.interval == state.memory(_Untried).intervals.get(f"try-{kind}")
    marked = None if untried else tried
    if leads_with_protection(comparison):
        page.draw(protection_chart(comparison, baseline, marked))
    else:
        page.draw(decision_charts.cost_chart(comparison, marked, baseline))
    answer.follow_up(s, baseline)

    own = [_RIVALS] if KINDS[kind].needs_wear_out else []
    # Uneven tests are worked out for plain failure finding only.
    if kind == simplest_kind(hides_failures=True) and not leads_with_protection(comparison):
        own += [_UNEVEN] if s.installed == 1 else []
    own += spare_unit.label(comparison)
    with page.tabs("Try an interval", *own, *modes_tab.label(s), "The life", "Take away") as tab:
        if tab == "Try an interval":
            _try_tab(comparison, tried)
        elif tab == _RIVALS:
            _rivals(s, baseline)
        elif tab == _UNEVEN:
            uneven_tab(comparison)
        elif tab == spare_unit.TAB:
            spare_unit.show(comparison)
        elif tab == "The life":
            _life(s, baseline)
        elif tab == "Take away":
            takeaway_tab(comparison)
        else:
            modes_tab.show(comparison)


def policy_page(path: str, kind: str) -> None:
    with page.open_page(path, OPENINGS.get(kind)):
        s, key = state.scenario_as(kind), f"try-{kind}"
        number = s.in_own_unit(_trial(s).number("interval"))
        with st.sidebar:
            read, apply = (
                partial(controls.value_of, key, "interval"),
                partial(state.edit, key, "interval"),
            )
            controls.slider("try", number, read, apply)
        scenario_sidebar(kind)
        toolbar.show()
        page.live(partial(_results, kind))
        twins = f"\n\n{CONDITION_OR_DEFECTS}" if "pf_interval" in s.job_inputs else ""
        page.method(policy_method(kind) + twins)
