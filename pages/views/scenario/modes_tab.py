"""The tab with each way of failing's share, and the fewest breakdowns that can be reached."""

import math

from pages.kit import page
from pages.present import cells, phrasing
from pmcore import Scenario
from pmcore.studies.comparison import Comparison
from pmcore.studies.modes import breakdown_shares, fewest_breakdowns
from pmcore.text import figure, listing, percent


def label(s: Scenario) -> list[str]:
    return ["Ways of failing"] if s.modes != "1" else []


def _floor_in_words(comparison: Comparison) -> str:
    s = comparison.scenario
    if s._checks_are_futile:
        return "No way of failing gives warning, so checks can prevent no breakdown."
    floor = fewest_breakdowns(s)
    if floor <= 1e-3 * comparison.nothing.breakdowns:
        return "There is no floor to speak of: enough maintenance prevents almost every breakdown."
    least = f"it has at least {figure(floor)} breakdowns a year"
    if unwarned := s._unwarned_modes:
        return f"However often it is checked, {least}: no check foresees {listing(unwarned, 'or')}."
    return f"However often it is maintained, {least}."


def show(comparison: Comparison) -> None:
    s = comparison.scenario
    page.say(_floor_in_words(comparison))
    views = {
        "as advised": (s, comparison.advised),
        "today": (s.viewed_as(s.practised), comparison.today),
    }
    header = ["Way of failing", "Life, if it failed in this way alone"]
    lives = (phrasing.describe_life(life, s.symbol) for life in s.mode_lives)
    rows = [list(pair) for pair in zip(s.mode_names, lives, strict=True)]
    for words, (view, option) in views.items():
        if option.interval > 0 and math.isfinite(option.breakdowns):
            header += [f"Share {words}", f"Breakdowns a year {words}"]
            for row, share in zip(rows, breakdown_shares(view, option.interval), strict=True):
                shown = cells.percent(share).shown_as(percent(round(share, 4), 2))
                row += [shown, phrasing.times(share * option.breakdowns)]
    page.table(header, rows, words=2)
