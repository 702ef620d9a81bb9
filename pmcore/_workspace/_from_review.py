"""The step from a plant's review to the user's assets, and from a later export to their update.

A later export's row is the same asset as an entry if both have the same group, and either come
from the same records file or have a machine's tag in common. So a second site's "Pump seal" is a
new asset, although its export has the same headers.
"""

import math
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from pmcore._workspace import _from_records
from pmcore._workspace.asset_list import _LONGEST_NAME, Entry
from pmcore.arrays import Floats
from pmcore.decision import decide
from pmcore.errors import InputError
from pmcore.fitting._row_lives import FEWEST_FAILURES
from pmcore.fitting._row_totals import _FEWEST_PLANNED
from pmcore.fitting.fits import fit
from pmcore.fitting.plant_review import Review, Row
from pmcore.records import Records
from pmcore.records.history import Event, History
from pmcore.scenario import Scenario
from pmcore.scenario.inputs import UNITS
from pmcore.scenario.inputs.outlook import MOST_AGES
from pmcore.scenario.kinds import KINDS, simplest_kind
from pmcore.text import listing

_HOURS = {"corrective_hours": Event.BREAKDOWN, "preventive_hours": Event.PLANNED}
_FROM_THE_LOG = {
    "kind": ("kind", "today_kind"),
    "quantity": ("quantity",),
    "today": ("today_plan", "today"),
    "service_life": ("service_life",),
    "ages": ("ages_are", "age", "ages"),
    **{name: (name,) for name in (*_from_records.NEEDED, *_HOURS)},
}
"""The inputs that a later export may bring up to date, in the sets that change together."""
_LIFE = ("family", "modes", "mean_life", "wear_out", "doubt")
_LONGEST_LIFE = Scenario().number("mean_life").valid.high
_TAGS_KEPT = 4
_ON_A_CALENDAR = "block"


def lacking(review: Review, answers: Mapping[str, Any]) -> dict[str, list[str]]:
    """By a row's name, the inputs that its advice needs and that neither log nor user has given.

    Rows that lack nothing are not listed, and nor are those that no answer would give a plan.
    """
    usable = (row.name for row in review.rows if not _obstacle(review, row))
    gaps = {name: _gaps(review.records_of(name), answers) for name in usable}
    return {name: inputs for name, inputs in gaps.items() if inputs}


def left_out(review: Review) -> dict[str, str]:
    """By a row's name, why it cannot become an asset whatever the answers, as a clause."""
    return {row.name: why for row in review.rows if (why := _obstacle(review, row))}


def assets_from(
    review: Review, answers: Mapping[str, Any], records_key: str, currency: str = "$"
) -> list[Entry]:
    """An entry for each row that is neither `left_out` nor still `lacking` an input.

    `answers` are inputs of a scenario that hold for all rows, and only fill what a row's own
    orders leave open.
    """
    return [
        Entry(scenario, records=records_key, group=row.name)
        for row in review.rows
        if (scenario := asset_of(review, row, answers, currency))
    ]


def asset_of(
    review: Review, row: Row, answers: Mapping[str, Any], currency: str = "$"
) -> Scenario | None:
    """One row as an asset, with the doubt about its life. None if it cannot be one yet."""
    if _obstacle(review, row) or _gaps(records := review.records_of(row.name), answers):
        return None
    logged = _logged(records) | _practice(records) | _units(records, row)
    if records.unit:
        logged["unit"] = records.unit
    if records.history and records.history.spending.currency:
        logged["currency"] = records.history.spending.currency
    if use := _from_records.days_a_year(records):
        logged["use_per_year"] = use
    inputs = _given(answers) | logged | {"name": row.name[:_LONGEST_NAME]}
    try:
        fitted = fit(records)
        asset = _from_records.new_asset(records, fitted.life, inputs, currency, fitted)
    except InputError as error:
        raise InputError(f"'{row.name}' cannot be planned. {error}") from None
    if "today" in logged and row.planned_jobs < _FEWEST_PLANNED:
        asset = asset.assuming(["today"])
    marks = [_mark(asset, name) for name in _FROM_THE_LOG]
    return asset.confirming([*marks, *_lineage(records)])


def _obstacle(review: Review, row: Row) -> str:
    if math.isnan(row.shape):
        if row.breakdowns < FEWEST_FAILURES:
            return "it has too few failures"
        return "too few of its failures have a known age to fit a life"
    if review.by == "asset" and len(parts := review._parts_of(row.name)) > 1:
        return f"it mixes {len(parts)} parts, which are planned by part"
    if (unit := review.records.unit) and unit not in UNITS:
        return f"its ages are in {unit}, and a plan needs {listing(UNITS, 'or')}"
    if math.log(row.scale) + math.lgamma(1 + 1 / row.shape) > math.log(_LONGEST_LIFE):
        return "its fitted life is too long to plan with"
    return ""


def _given(answers: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in answers.items() if value is not None}


def _logged(records: Records) -> dict[str, Any]:
    """The log's costs and hours. A job that it shows to stop nothing takes no hours."""
    history = records.history
    no_stop = (n for n, job in _HOURS.items() if history and history.mean_spending(job)[1] == 0)
    return dict.fromkeys(no_stop, 0.0) | _from_records.logged_inputs(records)


def _gaps(records: Records, answers: Mapping[str, Any]) -> list[str]:
    known = _given(answers) | _logged(records)
    # Once downtime has a price, a job of unknown length would count as free of it.
    hours = [name for name in _HOURS if known.get("downtime_cost") and name not in known]
    return [*_from_records.lacking(records, known), *hours]


def _practice(records: Records) -> dict[str, Any]:
    """Today's kind and interval, as a history shows them. Separate lives leave them open."""
    if (history := records.history) is None:
        return {}
    kind = simplest_kind(patches_up=records.repairs == "as_old")
    entry, age, _, event = history.stretches(records.repairs)
    planned = age[history.event[event] == Event.PLANNED]
    if records.repairs == "as_new" and (gap := _calendar_gap(history)):
        return {"kind": _ON_A_CALENDAR, "today_plan": "interval", "today": float(f"{gap:.4g}")}
    interval = float(np.median(planned)) if len(planned) else 0.0
    # A few planned jobs are no practice if most units that reach that age run on far beyond it.
    ran_on = np.count_nonzero((entry <= 1.5 * interval) & (age > 1.5 * interval))
    if not interval or ran_on > len(planned):
        return {"kind": kind, "today_plan": "none"}
    return {"kind": kind, "today_plan": "interval", "today": float(f"{interval:.4g}")}


def _calendar_gap(history: History) -> float | None:
    """The time between planned jobs, if they keep to it whether or not a breakdown came between."""
    jobs = np.flatnonzero((history.event == Event.PLANNED) & ~history.repeated)
    follows = np.diff(history.asset[jobs]) == 0
    gaps = np.diff(history.time[jobs])[follows] * history.age_per_time
    later = jobs[1:][follows]
    after_repair = history.event[later - 1] == Event.BREAKDOWN
    if after_repair.sum() < FEWEST_FAILURES:
        return None
    ages = (history.time[later] - history.time[later - 1]) * history.age_per_time

    def scatter(values: Floats) -> float:
        return float(np.median(np.abs(values[after_repair] - np.median(values))))

    return float(np.median(gaps)) if 2 * scatter(gaps) < scatter(ages) else None


def _units(records: Records, row: Row) -> dict[str, Any]:
    """How many units there are, and the present age of each as far as the records tell."""
    ages, counts = records.still_running
    # In a list of ages a failed unit is gone or is listed again, so only the running ones count.
    quantity = row.units if records.history else int(counts.sum())
    if not quantity:
        return {}
    if not len(ages):
        return {"quantity": quantity}
    order = np.argsort(ages)
    # A long list is thinned evenly, which keeps the spread of the ages.
    kept = min(int(counts.sum()), MOST_AGES)
    places = np.searchsorted(counts[order].cumsum(), (np.arange(kept) + 0.5) * counts.sum() / kept)
    listed = (np.format_float_positional(a, 5, fractional=False, trim="-") for a in ages[order])
    texts = np.array(list(listed))[places]
    return {"quantity": quantity, "ages_are": "listed", "ages": "; ".join(texts)}


def _digest(text: str) -> str:
    return f"{zlib.crc32(text.encode()):08x}"


def _in_force(s: Scenario, inputs: Iterable[str]) -> dict[str, Any]:
    """These inputs' values, but for the stand-in interval of an asset with no planned work."""
    return {n: getattr(s, n) for n in inputs if n != "today" or s.today_plan == "interval"}


def _mark(s: Scenario, name: str) -> str:
    """A word that stays among a scenario's confirmed values, and fits it until `name` is edited."""
    values = _in_force(s, _FROM_THE_LOG[name]).values()
    texts = (value if isinstance(value, str) else f"{value:.6g}" for value in values)
    return f"log.{_digest(' '.join([name, *texts]))}"


def _lineage(records: Records) -> list[str]:
    """Words for a few of the machines' tags, which two exports of one plant are sure to share."""
    tags = records.history.names if records.history else ()
    digests = {_digest(tag.casefold()) for tag in tags if tag}
    return [f"tag.{digest}" for digest in sorted(digests)[:_TAGS_KEPT]]


def _words(s: Scenario, start: str) -> set[str]:
    return {word for word in s.confirmed.split() if word.startswith(start)}


class Standing(NamedTuple):
    """What an asset rests on and is advised, at one time."""

    failures: int | None
    """None for a life that was typed."""
    mean_life: float
    shape: float
    action: str
    interval: float
    saving: float


@dataclass(frozen=True)
class Change:
    """What a later export does to one asset. Its figures are in the asset's `unit`."""

    key: str
    name: str
    unit: str
    before: Standing
    after: Standing
    inputs: tuple[str, ...]
    """The inputs that took another value, with "life" for the life."""
    kept: tuple[str, ...]
    """Those in which the export differs, and the user's own value stays."""


class Update(NamedTuple):
    entries: dict[str, Entry]
    """The entries that change, by their keys, ready for `AssetList.apply`."""
    changes: list[Change]
    """One for each asset whose inputs change."""
    new: list[Entry]
    """The rows that are not yet in the list, ready for `AssetList.add`."""


def updated(assets: Iterable[Entry], entries: Iterable[Entry]) -> Update:
    """What the `entries` from a later export do to the `assets` in the list, which stays as it is.

    The life, costs, hours, quantity, ages, today's interval and the kind follow the export, each
    unless the user has changed it since. Everything else on the asset stays.
    """
    listed: dict[str, list[Entry]] = {}
    for asset in assets:
        listed.setdefault(asset.group.casefold(), []).append(asset)
    update = Update({}, [], [])
    for entry in entries:
        matches = [old for old in listed.get(entry.group.casefold(), []) if _is_same(old, entry)]
        if not matches:
            update.new.append(entry)
        for old in matches:
            was = old.scenario
            now, inputs, kept = _merged(was, entry.scenario)
            if inputs or old.records != entry.records:
                update.entries[old.key] = replace(
                    old, scenario=now, records=entry.records, group=entry.group
                )
            if inputs:
                standings = _standing(was), _standing(now)
                update.changes.append(Change(old.key, was.name, was.unit, *standings, inputs, kept))
    return update


def _is_same(old: Entry, new: Entry) -> bool:
    share_a_tag = _words(old.scenario, "tag.") & _words(new.scenario, "tag.")
    return bool(old.records) and (old.records == new.records or bool(share_a_tag))


def _merged(old: Scenario, new: Scenario) -> tuple[Scenario, tuple[str, ...], tuple[str, ...]]:
    """The asset brought up to date, the inputs that changed, and those that were kept as typed."""
    if new.unit != old.unit:
        new = new.having({"hours_per_year": old.hours_per_year}).in_unit(old.unit, float(old.use))
    marks = _words(old, "log.")
    follows = {name: _mark(old, name) in marks for name in _FROM_THE_LOG}
    if new.currency != old.currency:
        follows |= dict.fromkeys(_from_records.NEEDED, False)
    unknown = {*new.assumed.split(), *(() if new.ages else ["ages"])} - {"today", "service_life"}
    # A life that was fitted to one sort of repair means nothing under the other.
    same_repairs = KINDS[old.kind].patches_up == KINDS[new.kind].patches_up
    follows["life"] = bool(old.doubt) and (same_repairs or follows["kind"])
    follows["kind"] &= same_repairs or follows["life"]
    values: dict[str, Any] = {}
    changed: list[str] = []
    kept: list[str] = []
    for name, inputs in (_FROM_THE_LOG | {"life": _LIFE}).items():
        later = _in_force(new, inputs)
        if name in unknown or all(_equal(getattr(old, each), later[each]) for each in later):
            continue
        (changed if follows[name] else kept).append(name)
        if follows[name]:
            values |= later
    merged = old.having(values).given(values.keys() - set(new.assumed.split()))
    own = [word for word in old.confirmed.split() if not word.startswith(("log.", "tag."))]
    marked = [_mark(merged, name) for name in _FROM_THE_LOG if follows[name]]
    confirmed = " ".join([*own, *marked, *sorted(_words(new, "tag."))])
    return replace(merged, confirmed=confirmed), tuple(changed), tuple(kept)


def _equal(first: Any, second: Any) -> bool:
    return first == second if isinstance(first, str) else math.isclose(first, second, rel_tol=1e-6)


def _standing(s: Scenario) -> Standing:
    decision = decide(s)
    life, advice = (s.mean_life, s.wear_out), (decision.interval, decision.saving)
    return Standing(
        s.failures_seen, float(life[0]), float(life[1]), str(decision.action), *map(float, advice)
    )
