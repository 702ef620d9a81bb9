"""Numbers as a manager reads them: no exponents, no `nan`, no `inf`."""

import math
from collections.abc import Iterable

NO_VALUE = "–"


def figure(value: float, digits: int = 3) -> str:
    """Round to significant figures.

    >>> figure(4659.2), figure(0.000012345), figure(2.0)
    ('4,660', '0.0000123', '2')
    """
    if math.isnan(value):
        return NO_VALUE
    if math.isinf(value):
        return "without limit"
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0:
        return "0"
    places = digits - 1 - math.floor(math.log10(abs(rounded)))
    if places > 14 + digits:
        return "almost 0"
    if abs(rounded) >= 1e18:
        return "beyond counting"
    written = f"{rounded:,.{max(places, 0)}f}"
    return (written.rstrip("0").rstrip(".") if places > 0 else written).replace("-", "−")


def whole(value: float) -> str:
    """Like `figure`, but keeps every whole unit, for tables that people copy from."""
    return f"{value:,.0f}" if 1000 <= value < 1e6 else figure(value)


def exact(value: float) -> str:
    """An input as it was typed, so that a message can quote it."""
    if math.isnan(value):
        return "an undefined value"
    if math.isinf(value):
        return "an infinite value"
    if value and not 1e-14 < abs(value) < 1e18:
        return f"{value:g}"
    return figure(value, 12)


def percent(share: float, digits: int = 3) -> str:
    """A share in per cent.

    >>> percent(0.05123)
    '5.12 %'
    """
    if not math.isfinite(share):
        return figure(share)
    return f"{figure(round(100 * share, 6), digits)} %"


def nines(share: float, digits: int = 3) -> str:
    """A share near one in per cent, with `digits` significant figures of its gap to 100 %.

    >>> nines(0.997714), nines(0.95, 2)
    ('99.771 %', '95.0 %')
    """
    if math.isnan(share):
        return NO_VALUE
    gap = 100 * (1 - share)
    if gap <= 0:
        return "100 %"
    if gap < 1e-5:
        return "over 99.99999 %"
    places = digits - 1 - math.floor(math.log10(gap) + 1e-9)
    return f"{100 * share:.{min(max(places, 1), 6)}f} %"


def calendar_time(years: float) -> str:
    """A span in the calendar unit that suits it.

    >>> calendar_time(0.532), calendar_time(1), calendar_time(0.03)
    ('6.4 months', '12 months', '11 days')
    """
    spans = (("year", 1, 2), ("month", 12, 2), ("week", 365 / 7, 3), ("day", 365, 1))
    for unit, per_year, least in spans:
        if years * per_year >= least:
            return counted(float(f"{years * per_year:.2g}"), unit)
    return counted(float(f"{years * 8760:.2g}"), "hour")


def counted(count: float, noun: str) -> str:
    return f"{figure(count, 9)} {noun}{'' if count == 1 else 's'}"


def listing(items: Iterable[str], last: str = "and") -> str:
    """Join words as a sentence does.

    >>> listing(["cost", "uptime", "risk"])
    'cost, uptime and risk'
    """
    words = list(items)
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)
