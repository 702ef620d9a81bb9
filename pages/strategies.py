from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.kit.binding import bound
from pages.present import markup, protection_text, strategy_text
from pages.present.charts.strategy_charts import strategy_bars, winner_map
from pages.present.methods import CONDITION_OR_DEFECTS
from pages.present.what_if import what_if
from pages.views.scenario import answer, toolbar
from pages.views.scenario.sensitivity_inputs import pick_input
from pages.views.scenario.sidebar import scenario_sidebar
from pages.views.scenario.takeaway import takeaway_tab
from pmcore.scenario.kinds import KINDS
from pmcore.studies.strategies import Strategies, Strategy

METHOD = f"""
Only strategies that assume the same failures are ranked together, and today's practice decides
which those are: a part whose failure is noticed and renewed, a machine that is patched up, a hidden
failure, or defects that arise at random. Each is solved for its own best interval, within your
limits. Two within 2 % are level: your present strategy then stays, or else the simpler is advised.
With a reliability target, the cheapest that meets it wins. A protection target binds every
strategy, and not testing a hidden failure is judged only once you say what is at stake.

{CONDITION_OR_DEFECTS}

With a life from records, the ranking is that of the fitted life. A switch is advised only if it
beats the present plan for at least 80 % of the lives that the records could well have come from.

**What would change it** moves one input at a time, up to twentyfold. There and in the map, uneven
tests count with the even ones.
"""


def rule_out(keys: list[str]) -> None:
    state.edit(state.SCENARIO, "ruled_out", " ".join(keys))


def adopt(strategy: Strategy) -> None:
    state.store(state.SCENARIO, strategy.adopted(state.scenario()))
    state.tell(f"Every page now shows '{strategy.label}'. Today's practice stays as it was.")


def _fullest_kind(found: Strategies) -> str:
    """The kind of maintenance whose inputs cover those of all the strategies."""
    return (found.mapped or found.all)[-1].kind


def sidebar() -> None:
    found = Strategies(state.scenario())
    labels = {each.key: each.label for each in found.all}
    out = [key for key in labels if key in found.scenario.ruled_out.split()]
    st.sidebar.pills(
        "Strategies to rule out",
        list(labels),
        selection_mode="multi",
        default=out,
        format_func=labels.__getitem__,
        help="Such as on condition, if it gives no warning.",
        **bound("ruled-out", out, rule_out),
    )
    scenario_sidebar(_fullest_kind(found))


def _relying_on_warning(found: Strategies) -> list[str]:
    """The keys of the strategies that work only if a failure gives warning."""
    return [each.key for each in found.all if KINDS[each.kind].relies_on_warning]


def ask_about_checks(found: Strategies) -> None:
    keys = _relying_on_warning(found)
    watched = found.scenario.viewed_as(keys[0])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name in found.unknown:
            controls.blank_box(f"unknown-{name}", watched.number(name), partial(answer.give, name))
        controls.button("It gives no warning", rule_out, [*watched.ruled_out.split(), *keys])


def adoption(found: Strategies) -> None:
    running = [entry for entry in found.entries if entry.loss < float("inf")]
    with st.container(horizontal=True, vertical_alignment="center"):
        page.say(strategy_text.invitation(found), "faint")
        for entry in sorted(running, key=lambda entry: entry is not found.winner):
            controls.button(entry.strategy.label, adopt, entry.strategy)


def results() -> None:
    s, baseline = answer.present()
    found = state.solved(Strategies, s)
    if answer.asks_first(s.viewed_as(found.all[0].kind)):
        return
    if s.target_inputs and found.present.basis == "limits":
        page.answer(*protection_text.out_of_reach(s), [], s.name)
        return
    figures, chart = strategy_text.key_figures(found), strategy_bars(found)
    page.answer(*strategy_text.verdict(found), figures, s.name, strategy_text.notes(found))
    page.draw(chart)
    if found.unknown:
        ask_about_checks(found)
    adoption(found)
    if baseline:
        then, now = (each.viewed_as(_fullest_kind(found)) for each in (baseline.scenario, s))
        st.html(markup.what_if(what_if(then, now, also=["ruled_out"])))
    if KINDS[s.kind].hides_failures:
        page.say(protection_text.NO_SIL, "faint")

    with page.tabs("Side by side", "What would change it", "Map of the winner", "Take away") as tab:
        if tab == "Side by side":
            note = CONDITION_OR_DEFECTS if _relying_on_warning(found) else ""
            page.table(*strategy_text.table(found), note)
        elif tab == "What would change it":
            page.bullets(strategy_text.about_checks(found))
            header, rows = strategy_text.turns(found)
            if rows:
                page.table(header, rows, "The nearest changes first.", words=2)
            else:
                page.say("No single input changes the winner, even if it is off twentyfold.")
        elif tab == "Map of the winner":
            view = s.viewed_as(found.mapped[-1].kind)
            with st.container(horizontal=True):
                first = pick_input(view, "first", found.inputs)
                second = pick_input(view, "second", [n for n in found.inputs if n != first])
            page.draw(winner_map(found, first, second))
        else:
            takeaway_tab(found.adopted)


with page.open_page("strategies"):
    sidebar()
    toolbar.show()
    page.live(results)
    page.method(METHOD)
