from pages.kit import page, state
from pages.present import phrasing, tables
from pages.present.charts import decision_charts
from pages.present.methods import policy_method
from pages.views.scenario import meeting
from pages.views.scenario.sidebar import scenario_sidebar
from pages.views.scenario.takeaway import takeaway_tab
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison

COMPROMISE = """
**The compromise** is the interval whose worst relative loss on cost, downtime and stops is least.
**Published rules** only propose an interval; it is then scored like any other, under your life
distribution and your checks.
"""


def results() -> None:
    scenario, baseline = meeting.present()
    comparison = Comparison(scenario)
    # Built first, so that the answer and the chart reach the browser together.
    chart = decision_charts.regret_chart(comparison, baseline)

    meeting.headline(comparison, baseline, f"{scenario.name} · {KINDS[scenario.kind].label}")
    page.draw(chart)
    meeting.differences(scenario, baseline)

    with page.tabs("All choices", "The price of each", "Scenarios", "Take away") as tab:
        if tab == "All choices":
            rows = tables.option_rows(comparison, comparison.options)
            page.table(["Choice", *tables.OPTION_HEADER], rows, tables.OPTION_NOTE)
        elif tab == "The price of each":
            page.bullets(phrasing.prices(comparison))
            page.draw(decision_charts.trade_off_chart(comparison, baseline))
        elif tab == "Scenarios":
            meeting.scenarios_tab()
        else:
            takeaway_tab(comparison)


with page.open_page("compare"):
    scenario_sidebar(every_goal=True)
    meeting.toolbar()
    page.live(results)
    page.method(policy_method(state.scenario().kind) + "\n" + COMPROMISE)
