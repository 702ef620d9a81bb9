"""The best uneven schedule of tests for a hidden failure."""

import numpy as np

from pages.kit import page
from pages.present import advice, tables
from pages.present.charts.schedules import gaps_chart
from pages.views.scenario.takeaway import dated_option
from pmcore.studies.comparison import Comparison


def uneven_tab(comparison: Comparison) -> None:
    s, uneven, even = comparison.scenario, comparison.uneven, comparison.by_goal("cost")
    if not (uneven and uneven.schedule):
        page.say(uneven.note if uneven else "")
        return
    page.say(" ".join(advice.uneven_schedule(comparison, uneven)))
    end = max(float(s.life.quantile(0.98)), 3 * uneven.interval)
    ages = uneven.schedule(end)
    ages = ages[: np.searchsorted(ages, end) + 1]
    page.draw(gaps_chart({"Uneven tests": ages}, s.symbol, even.interval))
    page.table(*tables.option_table(comparison, [uneven, even, comparison.today]))
    dated_option(s, uneven)
