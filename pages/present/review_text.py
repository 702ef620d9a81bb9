"""The words and the table of a plant's review."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from pages.present import cells, phrasing
from pmcore import Review, Scenario
from pmcore._workspace._from_review import Change, Standing
from pmcore.fitting import _findings
from pmcore.fitting._row_lives import BY_CHANCE
from pmcore.fitting.plant_review import Row
from pmcore.records.history import Event
from pmcore.text import NO_VALUE, counted, figure, listing, percent

MEASURES = {"cost": "Cost", "downtime": "Downtime", "breakdowns": "Breakdowns"}
_LOSSES = {"cost": "the cost of breakdowns", "downtime": "the downtime"}
_MOST_NAMED = 3
_MOST_CHANGES = 3
_REFRESHED = {
    **dict.fromkeys(("preventive_cost", "corrective_cost"), "costs"),
    **dict.fromkeys(("preventive_hours", "corrective_hours"), "hours"),
}
_INPUTS = {
    "preventive_cost": "a planned job's cost",
    "corrective_cost": "a breakdown's cost",
    "preventive_hours": "a planned job's hours",
    "corrective_hours": "a breakdown's hours",
    "today": "today's interval",
    "life": "the life",
    "ages": "the present ages",
}


class Ranking(NamedTuple):
    """A review's rows in order of one measure of loss, the largest first."""

    rows: Sequence[Row]
    measure: str
    noun: str
    """What a row is: "part", "machine", or just "row" where some are pools."""
    currency: str
    few: int
    """How many rows it takes to pass half of the loss."""

    @property
    def names(self) -> list[str]:
        return [row.name[:400] for row in self.rows]

    @property
    def losses(self) -> list[float]:
        return [_loss(row, self.measure) for row in self.rows]


def _loss(row: Row, measure: str) -> float:
    value = float(getattr(row, measure))
    return value if 0 < value < math.inf else 0.0


def measures_in(review: Review) -> list[str]:
    """The measures that the records give. Breakdowns can always be counted."""
    return [
        measure
        for measure in MEASURES
        if measure == "breakdowns" or any(_loss(row, measure) for row in review.rows)
    ]


def ranked(review: Review, measure: str, noun: str, currency: str) -> Ranking:
    rows = sorted(review.rows, key=lambda row: -_loss(row, measure))
    return Ranking(rows, measure, noun, currency, len(review.worst(measure).rows))


def amount(ranking: Ranking, loss: float) -> str:
    if ranking.measure == "cost":
        return phrasing.money(loss, ranking.currency)
    return cells.hours(loss) if ranking.measure == "downtime" else cells.whole(loss)


def axis_title(ranking: Ranking) -> str:
    titles = {"cost": f"Cost of breakdowns ({ranking.currency})", "downtime": "Downtime (h)"}
    return titles.get(ranking.measure, "Breakdowns")


def headline(ranking: Ranking) -> str:
    """Names the few rows that cause most of the loss, or says that no few do."""
    few, losses, names = ranking.few, ranking.losses, [name[:40] for name in ranking.names]
    if not few:
        return "These records hold no breakdown."
    loss, everyone = _LOSSES.get(ranking.measure, "the breakdowns"), len(names)
    share = percent(sum(losses[:few]) / sum(losses), 2)
    if few <= _MOST_NAMED:
        return f"{listing(names[:few])} {'cause' if few > 1 else 'causes'} {share} of {loss}."
    led = listing(names[:_MOST_NAMED])
    return f"{few:,} of {counted(everyone, ranking.noun)} cause {share} of {loss}, led by {led}."


def summary(ranking: Ranking, alike: bool) -> str:
    """Why there is no advice for all rows together, or why there can be."""
    rows = counted(len(ranking.rows), ranking.noun)
    if len(ranking.rows) == 1:
        return "You have pooled them all."
    if alike:
        return f"The records show no clear difference between the lives of the {rows}."
    return f"The {rows} differ, so each is judged by its own records."


def _some(names: Sequence[str]) -> str:
    shown = [name[:40] for name in names[:_MOST_NAMED]]
    more = len(names) - len(shown)
    return listing([*shown, f"{more:,} more"] if more else shown)


def not_planned(lacking: Mapping[str, Sequence[str]], left_out: Mapping[str, str]) -> str:
    """Says which rows wait for an answer, and which cannot be planned whatever the answers."""
    sentences = []
    if lacking:
        inputs = dict.fromkeys(name for names in lacking.values() for name in names)
        asked = listing(map(_input_words, inputs))
        sentences.append(f"To add {_some(list(lacking))}, give what the log lacks: {asked}.")
    by_reason: dict[str, list[str]] = {}
    for name, why in left_out.items():
        by_reason.setdefault(why, []).append(name)
    for why, names in by_reason.items():
        each = "for each, " if len(names) > 1 else ""
        sentences.append(f"No plan for {_some(names)}: {each}{why}.")
    return " ".join(sentences)


def within_the_log(rows: Sequence[Row]) -> str:
    """Says how far ahead the plan looks for the rows that are only ever patched up."""
    names = [row.name for row in rows if row.repairs == "as_old" and not row.planned_jobs]
    if not names:
        return ""
    return (
        f"For {_some(names)}, the service life is taken as at most twice the oldest age in the "
        "log, since the records say little about later ages."
    )


def _input_words(name: str) -> str:
    return _INPUTS.get(name) or phrasing.in_a_sentence(Scenario.declared()[name].label)


def _change(change: Change, currency: str) -> str:
    before, after, said = change.before, change.after, []
    if before.failures != after.failures and before.failures and after.failures:
        said.append(f"{after.failures:,} failures (was {before.failures:,})")
    figures: dict[str, Callable[[Standing], str]] = {
        "mean life": lambda each: phrasing.interval(each.mean_life, change.unit),
        "best interval": lambda each: phrasing.interval(each.interval, change.unit),
        "saving a year": lambda each: phrasing.money(each.saving, currency),
    }
    for label, words in figures.items():
        if words(before) != words(after):
            said.append(f"{label} {words(after)} (was {words(before)})")
    if (before.action == "unsure") != (after.action == "unsure"):
        said.append(f"the records {'no longer' if after.action == 'unsure' else 'now'} settle it")
    others = (name for name in change.inputs if name not in ("life", "ages", "service_life"))
    if refreshed := dict.fromkeys(_REFRESHED.get(name) or _input_words(name) for name in others):
        said.append(f"{listing(refreshed)} as now logged")
    kept = f" Kept as you typed: {listing(map(_input_words, change.kept))}." if change.kept else ""
    return f"{change.name}: {', '.join(said) or 'the same advice'}.{kept}"


def changes(changed: Sequence[Change], currency: str) -> list[str]:
    """What a later export did, starting with the assets whose advice or saving moved most."""

    def moved(change: Change) -> tuple[bool, float]:
        shift = abs(change.after.saving - change.before.saving)
        return change.after.action != change.before.action, 0 if math.isnan(shift) else shift

    ordered = sorted(changed, key=moved, reverse=True)
    lines = [_change(change, currency) for change in ordered[:_MOST_CHANGES]]
    if rest := [change.name for change in ordered[_MOST_CHANGES:]]:
        lines.append(f"Also changed: {_some(rest)}.")
    return lines or ["The export changes none of their inputs."]


def table_note(ranking: Ranking, shown: int) -> str:
    note = "Click a row for its records, fit and advice."
    if shown < len(ranking.rows):
        note += f" These are the first {shown:,} of {len(ranking.rows):,}; the sidebar lists all."
    tested = sum(row.finding != _findings.TOO_FEW for row in ranking.rows)
    if (by_chance := int(tested * BY_CHANCE)) >= 1:
        note += (
            f" Each is tested by itself: if all {tested:,} with a finding failed at random, about "
            f"{by_chance:,} would still show a trend by chance."
        )
    return note


def mtbf_note(review: Review) -> str:
    """Says what MTBF assumes, if most units are first seen after a quarter of the log."""
    history = review.records.history
    if history is None or history._span is None:
        return ""
    first_day, last_day = history._span
    is_late = history.time[history.first] > first_day + (last_day - first_day) / 4
    if (is_late & (history.event[history.first] != Event.INSTALL)).mean() <= 0.5:
        return ""
    return (
        f"MTBF counts all {last_day - first_day:,.0f} days of the log, so it is too long for a "
        "machine that joined later or has left."
    )


def _finding(row: Row) -> str:
    # Failures that come ever more slowly are not random, though each life alone may look so.
    if row.finding == _findings.AT_RANDOM and row.trend == "falling":
        return "Shows no wear"
    return row.finding.capitalize()


def table(ranking: Ranking, most: int, unit: str) -> tuple[list[str], list[list[str]]]:
    """The header and the first rows. A column that the records cannot fill is left out."""

    def age(value: float) -> str:
        return cells.measured(f"{figure(value)} {unit}".strip(), value, unit)

    def money(value: float) -> str:
        return phrasing.money(value, ranking.currency)

    shown = ranking.rows[:most]
    columns: dict[str, list[str]] = {
        ("Name" if ranking.noun == "row" else ranking.noun.capitalize()): [
            row.name[:60] for row in shown
        ],
        "Finding": [_finding(row) for row in shown],
    }
    if any(row.trend for row in shown):
        columns["Trend"] = [row.trend.capitalize() or NO_VALUE for row in shown]
    figures: dict[str, tuple[str, Any]] = {
        "Units": ("units", cells.whole),
        "Breakdowns": ("breakdowns", cells.whole),
        "MTBF": ("mtbf", age),
        "Repair time": ("mttr", cells.hours),
        "Downtime": ("downtime", cells.hours),
        "Cost": ("cost", money),
    }
    for title, (name, words) in figures.items():
        values = [float(getattr(row, name)) for row in shown]
        if any(0 < value < math.inf for value in values):
            columns[title] = [words(v) if math.isfinite(v) else NO_VALUE for v in values]
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]
