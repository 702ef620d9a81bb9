"""The column names and status words that are understood without asking."""

import re
from collections.abc import Iterable

from pmcore.records.table import simplified


def _words(text: str) -> frozenset[str]:
    return frozenset(word.strip() for word in text.split(","))


ROLES = {
    "age": "Age",
    "lower": "Last age seen working",
    "upper": "First age seen failed",
    "installed": "Date installed",
    "removed": "Date removed",
    "asset": "Asset",
    "date": "Date of the work",
    "meter": "Meter reading",
    "status": "Status or type of work",
    "count": "Count",
    "entry": "Age when watching began",
    "group": "Group",
}
MEANINGS = {
    "failure": "Failed",
    "suspension": "Still running, or renewed before failing",
    "left": "Failed at some time before this age",
    "install": "Installed (logs)",
    "ignore": "No renewal: leave out",
}

_UNIT_WORDS = {
    "hours": _words("hours, hour, hrs, hr, h, stunden, betriebsstunden, horas, heures, ore"),
    "days": _words("days, day, tage, dias, jours, zile"),
    "weeks": _words("weeks, week"),
    "months": _words("months, month, monate, meses, mois"),
    "years": _words("years, yrs, jahre, anos"),
    "minutes": _words("minutes, mins"),
    "km": _words("km, kms, kilometers, kilometres, kilometer"),
    "miles": _words("miles"),
    "cycles": _words("cycles, cycle, zyklen, ciclos"),
}
AGE_UNITS = {
    "hours": ("hours", 1.0),
    "days": ("days", 1.0),
    "months": ("months", 1.0),
    "km": ("km", 1.0),
    "cycles": ("cycles", 1.0),
    "minutes": ("hours", 1 / 60),
    "weeks": ("days", 7.0),
    "years": ("months", 12.0),
    "miles": ("km", 1.609344),
}
"""Each unit that records may come in: the scenario's unit for it, and the factor to that."""

_NAMES = {
    "age": _words(
        "age, ages, time, times, life, lifetime, duration, ttf, tbf, runtime, mileage, distance, "
        "time to failure, failure time, failure age, operating hours, running hours, run hours, "
        "operating time, age at failure, alter, laufzeit, tempo, tiempo, edad"
    ).union(*_UNIT_WORDS.values()),
    "lower": _words("lower, last good, last ok, last seen working, interval start, left bound"),
    "upper": _words("upper, first failed, found failed, interval end, right bound"),
    "installed": _words(
        "installed, install, installation, fitted, commissioned, in service, start, started"
    ),
    "removed": _words(
        "removed, removal, replaced, failure date, date failed, failed on, end, ended"
    ),
    "asset": _words("asset, equipment, machine, unit, vehicle, tag, item, serial, id, anlage"),
    "date": _words("date, datum, fecha, data, timestamp, completed, when"),
    "meter": _words("meter, odometer, reading, counter, hourmeter, smu"),
    "status": _words(
        "status, state, event, failed, failure, fail, censored, censoring, censor, cens, outcome, "
        "result, suspended, suspension, running, still running, survived, observed, f s, "
        "censoring indicator, type, work, work type, type of work, job, activity, action, "
        "zustand, estado, etat, stare"
    ),
    "count": _words(
        "count, counts, quantity, qty, frequency, freq, number of units, no of units, "
        "number in state, number in group, anzahl, cantidad, quantidade"
    ),
    "entry": _words("entry, entry age, entered, truncation, truncated, start age, observed from"),
    "group": _words("group, component, category, class, model, fleet, site, plant, gruppe, grupo"),
}
_OTHER_QUANTITY = _words(
    "downtime, down, repair, labour, labor, cost, price, id, serial, index, per, rate, ttr, mttr"
)
_MAYBE_COUNT = _words("n, number, num, units, weight, weights, failures, nfailures, suspensions")
_TRUE_MEANS_RUNNING = _words(
    "censored, suspended, suspension, running, survived, alive, active, working, ok, unfailed, "
    "service, operating, censurado, zensiert"
)
_EITHER_WAY = _words("censor, cens, censoring, censorship")

_TRUE, _FALSE = (
    _words("1, yes, y, true, t, ja, oui, si, sim, da"),
    _words("0, no, n, false, nein, non, nao, nu"),
)
_STATUS_WORDS = {
    "failure": _words(
        "f, failed, failure, fail, broken, broke, breakdown, corrective, cm, dead, event, exact, "
        "interval, interval censored, uncensored, unplanned, emergency, corrective maintenance"
    ),
    "suspension": _words(
        "s, c, suspended, suspension, censored, right, right censored, running, still running, "
        "survived, ok, working, alive, in service, operating, not failed, preventive, "
        "preventative, pm, planned, scheduled, overhaul, preventive maintenance, "
        "preventive replacement, planned replacement"
    ),
    "left": _words("left, left censored"),
    "install": _words("install, installed, installation, commissioned, commissioning, new"),
    "ignore": _words("inspection, inspect, check, lubrication, cleaning, reading, meter reading"),
}


def match(name: str, role: str) -> int:
    """2 if the name is one of the role's, 1 if it contains one, else 0."""
    plain = simplified(re.sub(r"[(\[].*", "", name)) or simplified(name)
    if plain in _NAMES[role]:
        return 2
    if role in ("age", "count", "entry") and _OTHER_QUANTITY & set(plain.split()):
        return 0
    return int(any(f" {known} " in f" {plain} " for known in _NAMES[role] if len(known) > 1))


def familiarity(name: str) -> int:
    return max(match(name, role) for role in ROLES) if len(name) < 60 else 0


def unit_in(name: str) -> str:
    words = set(simplified(name).split())
    if words & {"1000", "000", "thousand", "thousands", "k", "million", "millions"}:
        return ""
    return next((unit for unit, known in _UNIT_WORDS.items() if known & words), "")


def status_key(word: str) -> str:
    """One spelling for words that differ only in case, accents or a trailing .0."""
    if re.fullmatch(r"-?\d+([.,]0*)?", word):
        return re.split(r"[.,]", word)[0]
    return simplified(word) or word


def usual_meanings(name: str, keys: Iterable[str]) -> dict[str, str]:
    """The meaning of each status word that is clear, given the column's name."""
    keys, words = set(keys), set(simplified(name).split())
    meanings = {key: what for what, known in _STATUS_WORDS.items() for key in keys & known}
    running = bool(words & _TRUE_MEANS_RUNNING) != bool(words & {"not", "non"})
    false = keys & (_FALSE | {"f"} if "t" in keys else _FALSE)
    # "Censoring = 1" means failed in some programs and still running in others. A name that
    # explains its own codes is better read by the user too.
    if words & _EITHER_WAY or words & (_TRUE | _FALSE) or not match(name, "status") + running:
        return {key: what for key, what in meanings.items() if key not in false}
    yes, no = ("suspension", "failure") if running else ("failure", "suspension")
    return meanings | dict.fromkeys(keys & _TRUE, yes) | dict.fromkeys(false, no)


def is_no_age(name: str) -> bool:
    return bool(_OTHER_QUANTITY & set(simplified(name).split())) or may_be_count(name)


def may_be_count(name: str) -> bool:
    return bool(_MAYBE_COUNT & set(simplified(name).split()))


def is_description(name: str) -> bool:
    remarks = {"remark", "remarks", "note", "notes", "comment", "comments", "description", "name"}
    return bool(match(name, "asset") or remarks & set(simplified(name).split()))
