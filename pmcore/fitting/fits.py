"""Maximum-likelihood fits of the five single families, and their ranking."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.errors import InputError
from pmcore.fitting.likelihood import COORDINATES, Coordinates, Likelihood, assumed_shape, height
from pmcore.lifetimes import Lifetime, Normal, Weibull
from pmcore.lifetimes.families import WEAR_OUT
from pmcore.records import Records

CLOSE_AICC = 2.0
"""Families within this much of the best AICc cannot be told apart."""


class NoFitError(InputError):
    """The records say too little about the shape; a fit with an assumed shape may still exist."""


class LikelihoodPeak(NamedTuple):
    """The likelihood's peak, kept for drawing from its surroundings."""

    likelihood: Likelihood
    coordinates: Coordinates
    point: Floats
    covariance: Floats


@dataclass(frozen=True, eq=False)
class Fit:
    life: Any
    log_likelihood: float
    aicc: float
    """NaN where there are too few units for it."""
    failures: int
    peak: LikelihoodPeak = field(repr=False)


@dataclass(frozen=True)
class Ranking:
    fits: list[Fit]
    """The best first."""
    refusals: dict[str, str]
    """Why each remaining family has no fit."""

    @property
    def preferred(self) -> Fit:
        """Weibull, the usual model of wear, unless another family is clearly better."""
        return next((f for f in self.plausible if isinstance(f.life, Weibull)), self.fits[0])

    @property
    def plausible(self) -> list[Fit]:
        best = self.fits[0].aicc
        return [each for each in self.fits if not each.aicc > best + CLOSE_AICC]


def _check_spread(records: Records) -> None:
    """If one age explains every row, the likelihood grows for ever as a life narrows onto it."""
    failed = np.isfinite(records.upper)
    if records.lower.max() > records.upper.min():
        return
    if not np.array_equal(records.lower[failed], records.upper[failed]):
        cause = "All the failures may have happened at one age, with no unit known to outlast it"
    elif records.failures == 1:
        cause = "The only failure is at the greatest age"
    else:
        cause = "All the failures are at one age, and no unit outlasted it"
    raise NoFitError(f"{cause}, so the spread of the life is unknown. Assume a shape instead.")


def fit(records: Records, family: type[Lifetime] = Weibull, *, shape: float | None = None) -> Fit:
    """The most likely life of a family. With `shape`, a Weibull of which only the scale is fitted.

    With an assumed shape and no failure, the first failure is taken to be imminent, which gives
    the life's 63 % lower confidence bound.

    >>> records = Records(lower=[120, 310, 450, 770], upper=[120, 310, 450, np.inf])
    >>> life = fit(records, Weibull).life
    >>> round(life.shape, 3), round(life.scale)
    (1.354, 540)
    """
    if not isinstance(records, Records):
        raise InputError("fit needs Records; get them from read_records.")
    if not isinstance(family, type) or family not in COORDINATES:
        raise InputError("Choose Exponential, Weibull, Lognormal, Gamma or Normal to fit.")
    if shape is not None and family is not Weibull:
        raise InputError("A shape can be assumed only for a Weibull.")
    if not np.any(records.upper > records.entry) or records.oldest == 0:
        raise InputError("No unit was watched for any time, so there is nothing to fit.")
    failures, units = records.failures, records.failures + records.suspensions
    coordinates = COORDINATES[family]
    if shape is not None:
        coordinates = assumed_shape(WEAR_OUT.check("The assumed shape", shape))
        records = records if failures else _with_imminent_failure(records)
    elif not failures:
        raise NoFitError("There is no failure, so no life can be fitted. Assume a shape instead.")
    elif len(coordinates.low) > 1:
        _check_spread(records)

    likelihood = Likelihood.of(records)
    guide, whole = likelihood.thinned(), coordinates.unbounded()
    start = _search(partial(height, guide, whole), len(whole.low))
    polished = _polish(partial(height, likelihood, whole), start, whole.stretch)
    if polished is None and len(likelihood.entered.at) > len(guide.entered.at):
        # Where units are watched only briefly, thinning can blur the time at risk away.
        guide = likelihood
        start = _search(partial(height, guide, whole), len(whole.low))
        polished = _polish(partial(height, likelihood, whole), start, whole.stretch)
    if polished is None:
        at_bound = np.isclose(start, [whole.low, whole.high], rtol=0, atol=0.01).any()
        raise no_peak(family, at_bound=bool(at_bound) and family is not Normal)
    point, covariance, peak = polished
    peak -= likelihood.exact_failures * math.log(likelihood.unit)
    coordinates = coordinates.around(point)
    count = len(point)
    penalty = 2 * count * units / (units - count - 1) if units > count + 1 else math.nan
    life = coordinates.life_at(point).rescaled(likelihood.unit)
    return Fit(
        life,
        peak,
        penalty - 2 * peak,
        failures,
        LikelihoodPeak(guide, coordinates, point, covariance),
    )


def no_peak(family: type[Lifetime], *, at_bound: bool) -> NoFitError:
    cause = (
        "is still rising at the most extreme life that can be computed"
        if at_bound
        else "keeps rising towards an extreme"
    )
    return NoFitError(
        f"No {family.__name__} life fits these records best: its likelihood {cause}. Try another "
        "family, or assume a shape."
    )


def _with_imminent_failure(records: Records) -> Records:
    """Add a failure that brings no running time with it."""
    age = records.oldest
    lower, upper, entry = (np.append(c, age) for c in (records.lower, records.upper, records.entry))
    return Records(lower, upper, np.append(records.count, 1), entry)


def _search(curve: Callable[[Floats], Values], dimensions: int) -> Floats:
    """A coarse grid, then the simplex method, which needs no derivatives and no good start."""
    from scipy import optimize

    axes = [np.array([-3, -1, -0.3, -0.05, 0, 0.05, 0.3, 1, 2, 4, 8]), np.arange(-1.5, 6)]
    points = np.stack(np.meshgrid(*axes[:dimensions]), axis=-1).reshape(-1, dimensions)
    start = points[curve(points).argmax()]
    simplex = np.vstack([start, start + 0.2 * np.eye(dimensions)])
    options = {"initial_simplex": simplex, "xatol": 1e-5, "fatol": 1e-4, "maxfev": 2500}
    with np.errstate(invalid="ignore"):
        result = optimize.minimize(
            lambda p: -curve(p), start, method="Nelder-Mead", options=options
        )
    return np.asarray(result.x)


def _polish(
    curve: Callable[[Floats], Values], point: Floats, stretch: float
) -> tuple[Floats, Floats, float] | None:
    """Newton's method on all the records: the peak, the covariance there, and its height."""
    steps = np.full(len(point), 1e-4)
    if len(point) == 2:
        steps[0] /= math.exp(point[1] * (1 if point[1] > 0 else stretch))
    start = point
    for _ in range(30):
        moves = np.diag(steps)
        stencil = np.vstack([0 * steps, moves, -moves, steps, -steps])
        centre, *others = (float(curve(point + move)) for move in stencil)
        if not np.isfinite([centre, *others]).all():
            return None
        ahead, back = np.reshape(others[:-2], (2, -1))
        bends = 2 * centre - ahead - back
        cross = (2 * centre - sum(others[-2:]) - bends.sum()) / 2
        curvature = np.where(np.eye(len(point)), bends, cross)
        # In units of the steps, so that a life's spread has no say in what counts as flat.
        if np.linalg.eigvalsh(curvature).min() < 1e-10 + 1e-14 * abs(centre):
            break
        covariance = np.linalg.inv(curvature) * np.outer(steps, steps)
        move = covariance @ ((ahead - back) / (2 * steps))
        if np.abs(move / steps).max() < 1:
            return point + move, covariance, centre
        while curve(point + move) < centre and np.abs(move / steps).max() > 0.1:
            move = move / 2
        point = point + move
    return _faint_peak(curve, start, steps[0] * 1e4) if len(point) == 2 else None


def _faint_peak(
    curve: Callable[[Floats], Values], point: Floats, spread: float
) -> tuple[Floats, Floats, float] | None:
    """A peak too flat or too bent for Newton's differences, judged by the profile across it.

    On a ridge, or a slope that levels off, the profile does not fall on both sides.
    """
    from scipy import optimize

    def crest(narrow: float) -> tuple[float, float]:
        def depth(shift: float) -> float:
            return min(-float(curve(np.array([point[0] + shift * spread, narrow]))), 1e100)

        found = optimize.minimize_scalar(depth, bracket=(0, 0.01), options={"xtol": 1e-7})
        return point[0] + found.x * spread, -found.fun

    narrow, step = float(point[1]), 0.02
    for _ in range(6):
        ages, heights = np.transpose([crest(narrow + side * step) for side in (-1, 0, 1)])
        bend = 2 * heights[1] - heights[0] - heights[2]
        if heights.min() <= -1e100 or bend < 1e-10 + 1e-13 * abs(heights[1]):
            return None
        move = step * (heights[2] - heights[0]) / (2 * bend)
        if abs(move) < step / 10:
            peak = np.array([ages[1], narrow])
            aside = np.array([spread / 100, 0])
            across = 2 * heights[1] - float(curve(peak + aside) + curve(peak - aside))
            if not 1e-10 < across < math.inf:
                return None
            along = np.array([(ages[2] - ages[0]) / 2, step])
            covariance = np.outer(along, along) / bend + np.outer(aside, aside) / across
            return peak, covariance, float(heights[1])
        narrow += float(np.clip(move, -0.5, 0.5))
    return None


def rank_families(records: Records) -> Ranking:
    """Fit every family and order them by AICc. One that fails does not stop the rest."""
    if records.failures:
        _check_spread(records)
    fits, refusals = [], {}
    for family in COORDINATES:
        try:
            fits.append(fit(records, family))
        except NoFitError as error:
            refusals[family.__name__] = str(error)
    if not fits:
        raise NoFitError(refusals["Weibull"])
    return Ranking(sorted(fits, key=lambda f: math.inf if math.isnan(f.aicc) else f.aicc), refusals)
