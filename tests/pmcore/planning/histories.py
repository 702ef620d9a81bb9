"""Event-by-event histories, written apart from the package's own simulation."""

import numpy as np

import pmcore as pm
from tests.pmcore.cases import draw, scipy_twin


def history(policy, interval, ages, ends, rng):
    """For each period and unit: failures, planned jobs, checks and hidden time."""
    counts = np.zeros((4, len(ends) + 1, len(ages)))

    def note(row, happens, times):
        units = np.flatnonzero(happens)
        np.add.at(counts[row], (np.searchsorted(ends, times[units] - 1e-9), units), 1)

    match policy:
        case pm.DelayTime():
            _defects(policy, interval, ages, ends[-1], rng, note)
        case pm.MinimalRepair():
            _patched(policy, interval, ages, ends[-1], rng, note)
        case pm.FailureFinding() | pm.OnCondition():
            return _checked(policy, interval, ages, ends, rng, note, counts)
        case _:
            _replaced(policy, interval, ages, ends[-1], rng, note)
    return counts[:, :-1]


def _older_than(life, ages, rng):
    twin = scipy_twin(life)
    return twin.isf(twin.sf(ages) * rng.random(len(ages)))


def _replaced(policy, interval, ages, end, rng, note):
    fails, visit = _older_than(policy.life, ages, rng) - ages, np.maximum(interval - ages, 0)
    while (np.minimum(fails, visit) <= end + 1e-9).any():
        broke, now = fails < visit, np.minimum(fails, visit)
        note(0, broke, now)
        note(1, ~broke, now)
        renewed = broke | (rng.random(len(ages)) < getattr(policy, "success", 1))
        fails = np.where(renewed, now + draw(policy.life, len(ages), rng), fails)
        keeps_date = broke & isinstance(policy, pm.BlockReplacement)
        visit = np.where(keeps_date, visit, now + interval)


def _patched(policy, interval, ages, end, rng, note):
    start = interval * (1 / policy.restoration - 1) if interval < np.inf else 0
    now, age, visit = 0 * ages, start + ages, np.maximum(interval - ages, 0)
    while (now <= end).any():
        older = _older_than(policy.life, np.where(now <= end, age, 0), rng)
        fails = np.where(now <= end, now + older - age, 2 * end)
        broke, now = fails < visit, np.minimum(fails, visit)
        note(0, broke, now)
        note(1, ~broke, now)
        age, visit = np.where(broke, older, start), np.where(broke, visit, now + interval)


def _defects(policy, interval, ages, end, rng, note):
    first = np.maximum(interval - ages, 0)
    for check in range(int(end / interval) + 2):
        note(2, first >= 0, first + check * interval)
    arises = np.full(len(ages), -12.0 * interval)
    while (arises < end).any():
        arises = arises + rng.exponential(1 / policy.defect_rate, len(ages))
        fails = arises + draw(policy.delay, len(ages), rng)
        due = np.ceil((arises - first) / interval) + rng.geometric(policy.detection, len(ages)) - 1
        found = first + due * interval
        note(0, (fails < found) & (fails > 0), fails)
        note(1, (found <= fails) & (found >= 0), found)


def _checked(policy, interval, ages, ends, rng, note, counts):
    """Run from new; units whose first cycle ends before their present age are thrown away."""
    hidden, size = isinstance(policy, pm.FailureFinding), len(ages)
    new, kept = -ages, None
    while (new <= ends[-1]).any():
        fails = new + draw(policy.life, size, rng)
        shows = fails if hidden else fails - draw(policy.warning, size, rng)
        check, over = new.copy(), np.full(size, np.nan)
        while (running := np.isnan(over)).any():
            check = check + interval
            broke = running & (fails < check) & (not hidden)
            made = running & ~broke
            seen = made & (shows < check) & (rng.random(size) < policy.detection)
            note(2, made & (check > 0), check)
            note(0, broke, fails)
            note(0 if hidden else 1, seen, check)
            if hidden:
                alarm = rng.random(size) < policy.false_alarm
                note(1, made & (check < fails) & (check > 0) & alarm, check)
            over = np.where(broke, fails, np.where(seen, check, over))
        if hidden:
            edges = np.append(0, ends)[:, None]
            counts[3, :-1] += np.diff(np.clip(edges, fails, over), axis=0)
        kept, new = over > 0 if kept is None else kept, over
    return counts[:, :-1, kept]
