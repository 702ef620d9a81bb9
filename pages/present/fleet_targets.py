"""A fleet's protective devices against their targets, in words."""

import math

import numpy as np

from pages.present import fleet_text, protection_text
from pmcore.fleet.totals import Fleet


def forced(fleet: Fleet) -> list[int]:
    """The rows with a target whose practice today must change, whatever that costs."""
    must = fleet._has_target & fleet.breaks_limits_today & (fleet.decision.action == "change")
    return list(np.flatnonzero(must).tolist())


def must_change(fleet: Fleet) -> str:
    rows = forced(fleet)
    others = any(fleet.assets[row].scenario._has_other_limits for row in rows)
    aims = "targets and limits" if others else "targets"
    return f"{fleet_text.named_rows(fleet, rows)} must change to keep to their {aims}."


def out_of_reach(fleet: Fleet) -> list[str]:
    """One note that names the rows for which no interval meets the target."""
    rows = np.flatnonzero(fleet_text.beyond_reach(fleet)).tolist()
    if not rows:
        return []
    words = (
        f"No sensible interval meets the target and limits of {fleet_text.named_rows(fleet, rows)}."
    )
    for row in rows:
        s, down = fleet.assets[row].scenario, fleet_text.share_down(fleet, fleet.today, row)
        if down > s.dead_share_allowed:
            words += (
                f" Today '{s.name}' misses it: it works {fleet_text.nearly_always(down)} of the "
                f"time, against {protection_text.target(s)}."
            )
            break
    return [f"{words} Open the row to see what would help."]


def row_note(fleet: Fleet, row: int) -> str:
    """The round interval that the other pages give, where the target sets the row's plan."""
    s, interval = fleet.assets[row].scenario, float(fleet.best.interval[row])
    if math.isinf(interval):
        return protection_text.NO_TESTS_NEEDED
    if fleet.decision.action[row] != "change" or not protection_text.sets_the_interval(s, interval):
        return ""
    every = protection_text.rounded_down(interval, s)
    return f"Test every {every}. {protection_text.figures_are_for(s)}"
