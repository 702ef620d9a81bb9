"""The step from one group's records, and the user's answers, to a new asset."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pmcore.errors import InputError
from pmcore.fitting._doubt import Doubt
from pmcore.fitting.fits import Fit
from pmcore.lifetimes import Lifetime, Weibull
from pmcore.papers.field_data import Failures, onto_scenario
from pmcore.records.history import Event
from pmcore.records.model import Records
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import KINDS, simplest_kind

NEEDED = ("preventive_cost", "corrective_cost")
"""No advice can be given without these."""
_JOBS = {Event.BREAKDOWN: "corrective", Event.PLANNED: "preventive"}


def days_a_year(records: Records) -> float | None:
    """365 for ages that were taken from dates. Other records do not tell the use in a year."""
    return 365.0 if "ages in days" in records.source else None


def logged_inputs(records: Records) -> dict[str, float]:
    """The mean cost and hours of a breakdown and of a planned job, as far as the log gives them."""
    if not records.history:
        return {}
    return {
        f"{job}_{what}": float(f"{mean:.4g}")
        for event, job in _JOBS.items()
        for what, mean in zip(("cost", "hours"), records.history.mean_spending(event), strict=True)
        if 0 < mean < 1e15
    }


def lacking(records: Records, answers: Mapping[str, Any]) -> list[str]:
    """The inputs that the advice needs, and that neither the log nor the user has given."""
    known = logged_inputs(records) | dict(answers)
    return [name for name in NEEDED if name not in known]


def with_field_data(scenario: Scenario, records: Records) -> Scenario:
    """The scenario with the field-data curve through these failures, if there is one."""
    try:
        return onto_scenario(
            scenario, Failures.from_records(records), records.unit or scenario.unit
        )
    except InputError:
        return scenario.having({"field_a0": 0.0, "field_a1": 0.0})


def within_the_log(asset: Scenario, records: Records) -> Scenario:
    """A machine that is only ever patched up is judged little beyond the ages in its log.

    Its cost today is an average over its service life. A rising failure rate, carried from two
    years of records to the usual thirty, would give millions of breakdowns that nobody has seen.
    So the service life ends where the oldest age, or the failure rate at that age, has doubled.
    """
    if not (records.history and KINDS[asset.kind].patches_up and asset.today_plan == "none"):
        return asset
    reach = 2 ** (1 / max(float(asset.wear_out) - 1, 1))
    years = float(f"{reach * records.lower.max() / float(asset.use):.3g}")
    return asset.having({"service_life": years}).assuming(["service_life"])


def new_asset(
    records: Records,
    life: Lifetime,
    answers: Mapping[str, Any],
    currency: str = "$",
    fit: Fit | None = None,
) -> Scenario:
    """An asset that rests on these records and answers, and on nothing else.

    `answers` are inputs of a scenario, and come before the log's figures. `currency` is used if
    neither names one. Check `lacking` before giving advice. If `fit` is the Weibull fit that gave
    the life, the asset carries its doubt, and lists a shape that was assumed.

    >>> from pmcore import Weibull, read_records
    >>> records = read_records(b"km\\n700\\n900\\n1300\\n")
    >>> belt = new_asset(records, Weibull(shape=3, scale=1000), {"preventive_cost": 40})
    >>> belt.unit, float(belt.downtime_cost), lacking(records, {"preventive_cost": 40})
    ('km', 0.0, ['corrective_cost'])
    """
    history = records.history
    inputs: dict[str, Any] = {
        "kind": simplest_kind(patches_up=bool(history) and records.repairs == "as_old"),
        "unit": records.unit or "hours",
        "currency": (history and history.spending.currency) or currency,
    }
    if use := days_a_year(records):
        inputs["use_per_year"] = use
    asset = Scenario.from_scratch(life, **inputs | logged_inputs(records) | dict(answers))
    if "service_life" not in answers:
        asset = within_the_log(asset, records)
    if fit is None or not isinstance(fit.life, Weibull) or not isinstance(life, Weibull):
        return asset
    doubt = Doubt.of_fit(fit)
    asset = replace(asset, doubt=str(doubt))
    return asset.assuming(["wear_out"]) if doubt.shape_is_assumed else asset
