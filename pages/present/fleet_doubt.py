"""How sure a fleet's plan is, in words, where its rows' lives were fitted to records."""

import numpy as np

from pages.present import doubt_text, phrasing
from pages.present.fleet_text import named_rows
from pmcore.fleet.totals import Fleet


def cannot_tell(fleet: Fleet, meanwhile: str, goal: str | None = None) -> list[str]:
    """Names the rows whose records cannot tell, and says what is done with them."""
    unsure = fleet._decision_under(goal or fleet.shared.goal).action == "unsure"
    if not unsure.any():
        return []
    rows = [row for row in fleet.ranking if unsure[row]]
    return [f"{doubt_text.CANNOT_TELL} for {named_rows(fleet, rows)}. {meanwhile}"]


def total_range(fleet: Fleet) -> str:
    """The range of the total saving. Rows may share their records, so their ends are added."""
    ends = np.where(fleet._unpriced, 0, fleet._saving_range).sum(axis=1)
    if not np.isfinite(ends).all() or ends[0] == ends[1]:
        return ""
    span = phrasing.money_span(ends, fleet.shared.currency)
    return f"With each fitted life at the ends of its 90 % range, the saving is {span}."


def row_note(fleet: Fleet, row: int) -> str:
    """Says how many failures a row rests on, how sure it is, and the range of its saving."""
    if row not in fleet._failures_seen:
        return ""
    s, decision = fleet.scenario_of(row), fleet._decision_of(row)
    sentences = [doubt_text.how_sure(s, decision)]
    if decision.action == "unsure":
        sentences += [doubt_text.lean(s, decision).replace("They", "The records", 1)]
        sentences += [doubt_text.to_settle(decision.failures_to_settle)]
    if decision.action in ("change", "unsure") and doubt_text.has_rival(s, decision):
        what = "The saving's 90 % range is"
        if decision.action == "unsure":
            at = phrasing.interval(decision.best_fit, s.symbol)
            how = f"to {at}" if np.isfinite(decision.best_fit) else "to no planned work"
            what = f"The saving from a change {how} is not counted; its 90 % range is"
        sentences.append(f"{what} {doubt_text.saving_range(s, decision)}.")
    return " ".join(sentences)
