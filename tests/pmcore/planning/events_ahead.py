"""Visit-by-visit histories of units that were new at age 0 and switch to the plan today."""

import numpy as np

import pmcore as pm
from tests.pmcore.cases import draw, scipy_twin
from tests.pmcore.planning.histories import history


def events(ahead, size, ends, rng, first=None):
    """Failures, planned jobs, checks and hidden time, by period and unit, for units of one age."""
    s, age = ahead.scenario, ahead.oldest
    policy, first = s.policy, ahead.due if first is None else first
    counts = np.zeros((4, len(ends) + 1, size))

    def note(row, happens, times):
        times = np.broadcast_to(times, size)
        units = np.flatnonzero(happens & (times >= 0))
        np.add.at(counts[row], (np.searchsorted(ends, times[units] - 1e-9), units), 1)

    past = np.arange(s.today, age - 1e-9, s.today) if s.practised == s.kind else np.empty(0)
    dates = np.arange(first, ends[-1] + 2 * ahead.interval, ahead.interval)
    match policy:
        case pm.MinimalRepair():
            _overhauled(policy, age, dates, size, rng, note)
        case pm.DelayTime():
            dates = np.append(-age - s.today * np.arange(20.0)[::-1], dates)
            _inspected(policy, dates, size, rng, note)
        case pm.FailureFinding() | pm.OnCondition():
            kept = _checked(ahead, past - age, first, ends, rng, note, counts)
            return counts[:, :-1, kept]
        case _:
            return history(policy, ahead.interval, np.full(size, age), ends, rng)
    return counts[:, :-1]


def _overhauled(policy, age, dates, size, rng, note):
    twin, now = scipy_twin(policy.life), 0.0
    for day in dates:
        reached = np.full(size, age)
        while (inside := reached < age + day - now).any():
            reached = np.where(inside, twin.isf(twin.sf(reached) * rng.random(size)), reached)
            note(0, inside & (reached < age + day - now), now + reached - age)
        note(1, np.ones(size, bool), day)
        age, now = (age + day - now) * (1 - policy.restoration), day


def _inspected(policy, dates, size, rng, note):
    for day in dates:
        note(2, np.ones(size, bool), day)
    arises, dates = np.full(size, dates[0]), np.append(dates, np.inf)
    while (arises < dates[-2]).any():
        arises = arises + rng.exponential(1 / policy.defect_rate, size)
        fails = arises + draw(policy.delay, size, rng)
        seen = np.searchsorted(dates, arises) + rng.geometric(policy.detection, size) - 1
        found = dates[np.minimum(seen, len(dates) - 1)]
        note(0, fails < found, fails)
        note(1, found <= fails, found)


def _checked(ahead, past, first, ends, rng, note, counts):
    """Units whose first cycle ended before today are thrown away."""
    policy, age, size = ahead.scenario.policy, ahead.oldest, counts.shape[2]
    hidden, uneven = isinstance(policy, pm.FailureFinding), ahead.decision.uneven
    ages = uneven.until(9 * ends[-1]) if uneven else ahead.interval * np.arange(1.0, 2000)
    later = ages[ages > age + first + 1e-6] - age if uneven else first + ages
    began, kept, waits = np.zeros(size), None, np.concatenate([past, [first], later])
    while (began <= ends[-1]).any():
        fails = began + draw(policy.life, size, rng) - (age if kept is None else 0)
        shows = fails if hidden else fails - draw(policy.warning, size, rng)
        over = np.where(began > ends[-1], began, np.nan)
        for wait in waits:
            if not (running := np.isnan(over)).any():
                break
            check = began + wait
            broke = running & (fails < check) & (not hidden)
            made = running & ~broke
            seen = made & (shows < check) & (rng.random(size) < policy.detection)
            note(2, made, check)
            note(0, broke, fails)
            note(0 if hidden else 1, seen, check)
            if hidden:
                note(1, made & (check < fails) & (rng.random(size) < policy.false_alarm), check)
            over = np.where(broke, fails, np.where(seen, check, over))
        if hidden:
            counts[3, :-1] += np.diff(np.clip(np.append(0, ends)[:, None], fails, over), axis=0)
        kept, began, waits = over >= 0 if kept is None else kept, over, ages
    return kept
