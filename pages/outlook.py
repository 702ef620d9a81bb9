from datetime import date
from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.present import outlook_text, prices, tables
from pages.present.charts import outlook_charts
from pages.views.scenario import meeting
from pages.views.scenario.present_ages import present_ages
from pages.views.scenario.sidebar import scenario_sidebar
from pages.views.scenario.takeaway import takeaway_tab
from pmcore import Scenario
from pmcore.studies.comparison import Comparison
from pmcore.studies.outlook import Onward

METHOD = """
The plan is the one advised on the other pages, followed from each unit's present age. An overdue
job is done at once, and jobs take no calendar time. Units fail independently.

**The budget's** means are computed, and its 90 % ranges come from seeded simulation; for more than
16 units they are a skew-corrected normal approximation. They cover chance, not doubt about the
inputs. Cash is parts and labour. Lost output is downtime at its price.

**Waiting** is judged for the oldest unit. Its cost is the chance of a breakdown times that
breakdown's cost, less the value of the extra life and of the downtime that a shutdown hides. It is
worked out for replacement at an age; other kinds show the risk alone.

**Spares** count one part for each breakdown and each planned job, from today until a delivery.
"""
BUDGET, WAITING, SPARES = "What is due, and the budget", "Can it wait?", "How many spares?"
INPUTS = {
    BUDGET: ("horizon", "discount_percent"),
    WAITING: ("shutdown_days", "tolerated_risk"),
    SPARES: ("lead_days", "stock_chance"),
}


def finance_tab(comparison: Comparison) -> None:
    if "value" not in comparison.scenario.offered_goals:
        page.say(
            "Set a discount rate in the sidebar, and the lowest present value joins the criteria."
        )
        return
    page.say(prices.present_value(comparison))
    page.table(*tables.option_table(comparison, [*map(comparison.by_goal, ("cost", "value"))]))


def results(question: str) -> None:
    s, baseline = meeting.present()
    if meeting.asks_first(s):
        return
    comparison = state.solved(Comparison, s, meeting.reference())
    onward, today = state.solved(Onward, comparison), date.today()
    if question == BUDGET:
        answer, chart = outlook_text.budget(onward, today), outlook_charts.budget_chart(onward)
    elif question == WAITING:
        answer, chart = outlook_text.waiting(onward, today), outlook_charts.waiting_chart(onward)
    else:
        answer, chart = outlook_text.spares(onward), outlook_charts.stock_chart(onward)
    page.answer(*answer, s.name, outlook_text.notes(onward, INPUTS[question]))
    page.draw(chart)
    meeting.follow_up(s, baseline)

    with page.tabs("Year by year", "Finance's criterion", "Take away") as tab:
        if tab == "Year by year":
            page.table(*outlook_text.budget_table(onward), "Cash is planned work and breakdowns.")
        elif tab == "Finance's criterion":
            finance_tab(onward.comparison)
        else:
            takeaway_tab(onward.comparison)


with page.open_page("outlook", Scenario(age=4000)):
    meeting.toolbar()
    asked = page.question(*INPUTS)
    with st.sidebar:
        present_ages()
        controls.fields(state.SCENARIO, INPUTS[asked])
        st.divider()
    scenario_sidebar(apart=("quantity", "discount_percent"))
    page.live(partial(results, asked))
    page.method(METHOD)
