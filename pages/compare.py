from pages.kit import page, state
from pages.present import prices, tables
from pages.present.charts import decision_charts
from pages.present.charts.choices import choices_chart
from pages.present.methods import policy_method
from pages.views.scenario import answer, guide, modes_tab, saved_scenarios, spare_unit, toolbar
from pages.views.scenario.sidebar import scenario_sidebar
from pages.views.scenario.takeaway import takeaway_tab
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison

TABS = ("All choices", "The price of each", "Distance from each best", "Scenarios", "Take away")
COMPROMISE = """
**The compromise** is the interval whose worst relative loss on cost, downtime and stops is least.
**Keep** is the advice where today's interval keeps to your limits and is within 2 % of the best.
**Published rules** only propose an interval; it is then scored like any other, under your life
distribution and your checks.
"""


def results() -> None:
    scenario, baseline = answer.present()
    if answer.asks_first(scenario, with_figures=True):
        return
    comparison = state.solved(Comparison, scenario)
    # Built first, so that the answer and the chart reach the browser together.
    chart = choices_chart(comparison, baseline)

    answer.headline(comparison, baseline, f"{scenario.name} · {KINDS[scenario.kind].label}")
    page.draw(chart)
    answer.follow_up(scenario, baseline)

    choices = TABS[:3] if comparison._speaks_of_money else TABS[:1]
    own = [*spare_unit.label(comparison), *modes_tab.label(scenario)]
    with page.tabs(*choices, *own, *TABS[3:]) as tab:
        if tab == "All choices":
            page.table(*tables.option_table(comparison, comparison.options), tables.OPTION_NOTE)
        elif tab == "The price of each":
            page.bullets(prices.prices(comparison))
            page.draw(decision_charts.trade_off_chart(comparison, baseline))
        elif tab == "Distance from each best":
            page.say("Each curve is zero at its own best. Where all are low, one interval does.")
            page.draw(decision_charts.regret_chart(comparison, baseline))
        elif tab == spare_unit.TAB:
            spare_unit.show(comparison)
        elif tab == "Scenarios":
            saved_scenarios.scenarios_tab()
        elif tab == "Take away":
            takeaway_tab(comparison)
        else:
            modes_tab.show(comparison)


with page.open_page("compare"):
    if (describing := state.memory(guide.Guide)).step:
        guide.show(describing)
    else:
        scenario_sidebar(every_goal=True)
        toolbar.show()
        page.live(results)
        page.method(policy_method(state.scenario().kind) + "\n" + COMPROMISE)
