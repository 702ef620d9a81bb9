from datetime import date
from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.present import advice, outlook_text, prices, tables
from pages.present.charts import outlook_charts
from pages.views.scenario import answer, toolbar
from pages.views.scenario.present_ages import asks_whose_age, present_ages
from pages.views.scenario.sidebar import scenario_sidebar
from pages.views.scenario.takeaway import takeaway_tab
from pmcore import Scenario
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison
from pmcore.studies.outlook import AssetOutlook

METHOD = """
The plan is the one advised on the other pages, followed from each unit's present age. A unit's last
test or check was under today's practice. An overdue job is done at once, jobs take no calendar
time, and nothing is counted after the service life. Near its end, an overdue job is dropped if it
cannot pay and no limit calls for it. Units fail independently. For a set of units that back each
other up, tests, repairs and spares are counted by the unit, and the risk is that the set is dead.

**The budget's** means are computed, and its 90 % ranges come from seeded simulation; for more than
16 units they are a skew-corrected normal approximation. They cover chance, and no doubt about the
inputs but that of a fitted life. Cash is parts and labour. Lost output is downtime at its price.

**A life from records** is not known exactly. Risks, spares and the budget's ranges average over the
lives that the records allow, and all the units share the true one. That the oldest unit has lasted
to its age counts as evidence, unless the ages are listed. The budget's means are the best fit's.

**Waiting** is judged for all the units: the risk is that at least one fails. A limit binds at
whichever unit reaches it first. The cost is that of the failures meanwhile, less the value of the
time gained and of the downtime that a shutdown hides, at today's value.

**Spares** are for breakdowns, in the lead time that has most of them within the budget's years.
Prices bear on the stock, and the criterion and the limits on the budget, only through the plan.
"""
BUDGET, WAITING, SPARES = "What is due, and the budget", "Can it wait?", "How many spares?"
INPUTS = {
    BUDGET: ("horizon", "discount_percent"),
    WAITING: ("shutdown_days", "tolerated_risk", "discount_percent"),
    SPARES: ("lead_days", "stock_chance", "horizon"),
}


def finance_tab(comparison: Comparison) -> None:
    if reason := KINDS[comparison.scenario.kind].senseless.get("value"):
        page.say(f"The discount rate changes the present value, but not the interval: {reason}.")
        return
    if "value" not in comparison.scenario.offered_goals:
        page.say(
            "Set a discount rate in the sidebar, and the lowest present value joins the criteria."
        )
        return
    page.say(prices.present_value(comparison))
    page.table(*tables.option_table(comparison, [*map(comparison.by_goal, ("cost", "value"))]))


def results(question: str) -> None:
    s, baseline = answer.present()
    if answer.asks_first(s):
        return
    comparison = state.solved(Comparison, s)
    if comparison.decision.action == "cannot":
        why, remedy = advice.recommendation(comparison)
        page.answer(why, f"{remedy} Until then, there is nothing to date or budget.", [], s.name)
        return
    if asks_whose_age(s):
        return
    ahead, today = state.solved(AssetOutlook, comparison), date.today()
    if question == BUDGET:
        said, chart = outlook_text.budget(ahead, today), outlook_charts.budget_chart(ahead)
    elif question == WAITING:
        said, chart = outlook_text.waiting(ahead, today), outlook_charts.waiting_chart(ahead)
    else:
        said, chart = outlook_text.spares(ahead), outlook_charts.stock_chart(ahead)
    page.answer(*said, s.name, outlook_text.notes(ahead, INPUTS[question]))
    page.draw(chart)
    answer.follow_up(s, baseline, INPUTS[question])

    with page.tabs("Year by year", "Finance's criterion", "Take away") as tab:
        if tab == "Year by year":
            page.table(*outlook_text.budget_table(ahead), outlook_text.budget_caption(ahead))
        elif tab == "Finance's criterion":
            finance_tab(ahead.comparison)
        else:
            takeaway_tab(ahead.comparison)


with page.open_page("outlook", Scenario(age=4000)):
    toolbar.show()
    asked = page.question(*INPUTS)
    with st.sidebar:
        present_ages()
        controls.fields(state.SCENARIO, INPUTS[asked])
        st.divider()
    scenario_sidebar(apart=("quantity", "discount_percent"))
    page.live(partial(results, asked))
    page.method(METHOD)
