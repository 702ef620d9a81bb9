from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from pages.kit import page, state
from pages.present import advice, markup, protection_text, sensitivity_text, tables
from pages.present.charts import sensitivity_charts
from pages.present.charts.tornado import being_wrong_chart, tornado_chart
from pages.views.scenario import answer, toolbar
from pages.views.scenario.sensitivity_inputs import (
    baseline_study,
    pick_input,
    study_of,
    swing_sliders,
)
from pages.views.scenario.sidebar import scenario_sidebar
from pages.views.scenario.takeaway import table_downloads
from pmcore.scenario.provenance import doubts
from pmcore.studies.comparison import Comparison

METHOD = """
Every study solves the whole problem again for each changed value; nothing is linearised.

- **Tornado:** one input at a time, kept within its valid range. For the reliability target it is
  the risk that moves, so 0.95 ± 20 % is 0.94 to 0.96, and likewise for the share of the time that
  a device must work. An input of zero stays zero, and counts of units are not varied.
- **Cost of being wrong:** the chosen interval's loss under the changed input, against the loss of
  the interval that would then be best. A number is worth checking if that adds 5 % or more.
- **Break-even:** each input is moved up to twentyfold either way, to the first value at which the
  chosen interval is outside the band, or the verdict turns to or from "never".
- **All uncertain:** 512 seeded Sobol' points, each input evenly spread and independent. The chosen
  interval beats today's where it does better on the chosen criterion.
"""
TABS = (
    "Cost of being wrong",
    "Tornado",
    "Break-even",
    "Sweep",
    "Heat map",
    "All uncertain",
    "Take away",
)


def results() -> None:
    scenario, baseline = answer.present()
    if answer.asks_first(scenario):
        return
    if scenario.target_inputs and np.isnan(scenario.latest_allowed):
        page.answer(*protection_text.out_of_reach(scenario), [], scenario.name)
        return
    study = study_of(replace(scenario, goal=scenario.usable_goal))

    figures = sensitivity_text.key_figures(study, baseline)
    notes = advice.guesses(scenario, doubts(scenario))
    if study.scenario.goal == "cost" != scenario.goal:
        notes.append(f"{scenario.goal_label(scenario.goal)} does not apply here, so cost decides.")
    action, _ = advice.recommendation(state.solved(Comparison, study.scenario))
    page.answer(*sensitivity_text.what_to_check(study, action), figures, scenario.name, notes)
    page.draw(being_wrong_chart(study, baseline_study(baseline)))
    answer.follow_up(scenario, baseline)

    with page.tabs(*TABS) as tab:
        every_input = list(dict.fromkeys([*study.names, *scenario.goal_inputs]))
        if tab == "Cost of being wrong":
            sentence, header, rows = sensitivity_text.being_wrong(study)
            page.say(sentence)
            page.table(header, rows, "Each loss is against choosing again with the true value.")
        elif tab == "Tornado":
            page.say(" ".join(sensitivity_text.what_matters(study)))
            page.draw(tornado_chart(study, baseline_study(baseline)))
        elif tab == "Break-even":
            note = "One input at a time, up to twenty times smaller or larger."
            page.table(*sensitivity_text.break_even(study), note)
        elif tab == "Sweep":
            name = pick_input(scenario, "first", every_input)
            page.draw(sensitivity_charts.sweep_chart(scenario, name, baseline))
        elif tab == "Heat map":
            with st.container(horizontal=True):
                first = pick_input(scenario, "first", study.names)
                second = pick_input(scenario, "second", [n for n in study.names if n != first])
            page.draw(sensitivity_charts.heat_map(scenario, first, second, baseline))
        elif tab == "All uncertain":
            spread = study.all_uncertain()
            st.html(markup.figures(sensitivity_text.spread_figures(study, spread)))
            page.draw(sensitivity_charts.spread_chart(study, spread, baseline))
        else:
            with st.container(horizontal=True):
                sheets = (
                    partial(sensitivity_text.tornado_sheet, study),
                    partial(tables.break_even_sheet, study),
                    partial(tables.inputs_sheet, scenario),
                )
                table_downloads("sensitivity", *sheets)
            page.say(
                "The decision brief, on the Compare criteria page, holds the tornado.", "faint"
            )


with page.open_page("sensitivity"):
    scenario_sidebar()
    swing_sliders(state.scenario())
    toolbar.show()
    page.live(results)
    page.method(METHOD)
