"""Maximum-likelihood fits of the five single families, and their ranking."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats, Values, _short, _short_repr
from pmcore.errors import OPEN_SHARE, InputError
from pmcore.fitting._bounds import profile_bounds
from pmcore.fitting.likelihood import COORDINATES, Coordinates, Likelihood, assumed_shape, height
from pmcore.lifetimes import Lifetime, Normal, Weibull
from pmcore.lifetimes.families import WEAR_OUT
from pmcore.records import Records

if TYPE_CHECKING:
    import pandas

CLOSE_AICC = 2.0
"""Families within this much of the best AICc cannot be told apart."""


class NoFitError(InputError):
    """The records say too little about the shape; a fit with an assumed shape may still exist."""


class LikelihoodPeak(NamedTuple):
    """The maximum of the likelihood and its covariance, kept for sampling plausible lives."""

    likelihood: Likelihood
    coordinates: Coordinates
    point: Floats
    covariance: Floats


@dataclass(frozen=True, eq=False)
class Fit:
    """A life fitted to records, as `fit` gives it. `bounds` and `to_frame` tell how sure it is.

    Attributes
    ----------
    life : Lifetime
        The most likely life, ready for a policy.
    log_likelihood : float
        The log-likelihood of the records under that life.
    aicc : float
        Akaike's criterion, corrected for small samples; lower is better. NaN if there are too
        few units for it.
    failures : int
        How many failures the records hold.

    Examples
    --------
    >>> import pmcore as pm
    >>> records = pm.Records.from_ages([120, 310, 450, 770], failed=[1, 1, 1, 0])
    >>> pm.fit(records)
    Fit(life=Weibull(shape=1.354, scale=540), failures=3, aicc=59.52)
    """

    life: Any
    log_likelihood: float
    aicc: float
    failures: int
    peak: LikelihoodPeak = field(repr=False)
    _records: Records | None = field(default=None, repr=False)
    """All the records that were fitted, of which `peak` holds only a thinned likelihood."""

    def __repr__(self) -> str:
        return _short_repr(self, "life", "failures", "aicc")

    def bounds(self, level: float = 0.95) -> dict[str, tuple[float, float]]:
        """Two-sided confidence bounds for each fitted parameter, from the profile likelihood.

        With fewer than about ten failures they hold the truth less often than `level` says.

        Parameters
        ----------
        level : float, default 0.95
            The confidence level, between 0 and 1.

        Returns
        -------
        dict
            The lower and upper bound by parameter name. A bound beyond any life that can be
            computed is 0 or infinity. An assumed shape has no entry.

        Examples
        --------
        >>> import pmcore as pm
        >>> records = pm.Records.from_ages([120, 310, 450, 770], failed=[1, 1, 1, 0])
        >>> [round(end, 2) for end in pm.fit(records).bounds(0.9)["shape"]]
        [0.51, 2.69]
        """
        level = OPEN_SHARE.check("The confidence level", level)
        if np.ndim(level):
            raise InputError("The confidence level must be one number, such as 0.95.")
        life, guide = self.life, self.peak.likelihood
        if not self.failures:
            # With no failure, the chance of seeing none gives an exact lower bound.
            hazard = -math.log((1 - level) / 2)
            return {"scale": (life.scale / hazard ** (1 / life.shape), math.inf)}
        shape_is_assumed = len(self.peak.point) < len(life.ranges)
        fitted = ["scale"] if shape_is_assumed else list(life.ranges)
        likelihood = Likelihood.of(self._records) if self._records else guide
        return profile_bounds(likelihood, guide, life, fitted, level)

    def to_frame(self, level: float = 0.95) -> "pandas.DataFrame":
        """A row for each parameter, with its estimate and its `bounds`; NaN for an assumed one."""
        import pandas

        bounds = self.bounds(level)
        rows = [
            (name, getattr(self.life, name), *bounds.get(name, (math.nan, math.nan)))
            for name in self.life.ranges
        ]
        columns = ["Parameter", "Estimate", "Lower", "Upper"]
        return pandas.DataFrame(rows, columns=columns).set_index("Parameter")


@dataclass(frozen=True)
class Ranking:
    """The families that could be fitted to some records, and why the others could not."""

    fits: list[Fit]
    """The best first."""
    refusals: dict[str, str]
    """Why each remaining family has no fit."""

    def __repr__(self) -> str:
        families = (f"{type(each.life).__name__} {_short(each.aicc)}" for each in self.fits)
        refused = f"; no fit: {', '.join(self.refusals)}" if self.refusals else ""
        return f"Ranking(by AICc: {', '.join(families)}{refused})"

    def to_frame(self, level: float = 0.95) -> "pandas.DataFrame":
        """A row for each family, the best first, with its parameters and their confidence bounds.

        A family that has no fit comes last, with the reason under "Remark".
        """
        import pandas

        rows: list[dict[str, object]] = []
        for each in self.fits:
            row = {
                "Family": type(each.life).__name__,
                "AICc": each.aicc,
                "Log-likelihood": each.log_likelihood,
                "Plausible": each in self.plausible,
                "Mean life": float(each.life.mean),
            }
            for number, (name, (low, high)) in enumerate(each.bounds(level).items(), 1):
                row[f"Parameter {number}"] = name
                row[f"Estimate {number}"] = getattr(each.life, name)
                row[f"Lower {number}"], row[f"Upper {number}"] = low, high
            rows.append(row | {"Remark": ""})
        for family, reason in self.refusals.items():
            rows.append({"Family": family, "Plausible": False, "Remark": reason})
        frame = pandas.DataFrame(rows).set_index("Family")
        return frame[[*frame.columns.drop("Remark"), "Remark"]]

    @property
    def preferred(self) -> Fit:
        """Weibull, the usual model of wear, unless another family is clearly better."""
        return next((f for f in self.plausible if isinstance(f.life, Weibull)), self.fits[0])

    @property
    def plausible(self) -> list[Fit]:
        best = self.fits[0].aicc
        return [each for each in self.fits if not each.aicc > best + CLOSE_AICC]


def _check_spread(records: Records) -> None:
    """Refuse records in which all the failures could be at one age, as they show no spread."""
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
    """Fit a life to failure records by maximum likelihood.

    Parameters
    ----------
    records : Records
        From `Records.from_ages` or `read_records`.
    family : type, default Weibull
        `Weibull`, `Lognormal`, `Gamma`, `Normal` or `Exponential`.
    shape : float, optional
        A Weibull shape to assume, so that only the scale is fitted. If there is no failure, the
        first is taken to be imminent, which gives the life's 63 % lower confidence bound.

    Returns
    -------
    Fit
        The most likely `life`, with `bounds()` and `to_frame()`.

    Raises
    ------
    InputError
        If the records say too little for a fit.

    Examples
    --------
    >>> import pmcore as pm
    >>> records = pm.Records.from_ages([120, 310, 450, 770], failed=[1, 1, 1, 0])
    >>> life = pm.fit(records).life
    >>> round(life.shape, 3), round(life.scale)
    (1.354, 540)
    """
    if not isinstance(records, Records):
        raise InputError("fit needs Records; get them from Records.from_ages or read_records.")
    if not isinstance(family, type) or family not in COORDINATES:
        raise InputError(
            "Choose Exponential, Weibull, Lognormal, Gamma or Normal to fit. Give the class "
            f"itself, as in fit(records, pm.Lognormal), not {family!r:.40}."
        )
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
        records,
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
        # Curvature is measured per step, so that one test of flatness suits any spread of life.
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
    """Find a maximum that is too flat or curved for Newton's method, by the profile likelihood.

    Return None if the profile does not fall on both sides, since there is then no true maximum.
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
    """Fit all five families of life to the records, and order them by AICc.

    Parameters
    ----------
    records : Records
        From `Records.from_ages` or `read_records`.

    Returns
    -------
    Ranking
        `fits` with the best first, the `plausible` ones that cannot be told from the best, the
        `preferred` one, the `refusals` of families that have no fit, and `to_frame()`.

    Examples
    --------
    >>> import pmcore as pm
    >>> records = pm.Records.from_ages([410, 620, 700, 790, 850, 930, 1010, 1200])
    >>> ranking = pm.rank_families(records)
    >>> ranking.to_frame().loc[["Weibull", "Exponential"], "Plausible"].tolist()
    [True, False]
    """
    if not isinstance(records, Records):
        raise InputError(
            "rank_families needs Records; get them from Records.from_ages or read_records."
        )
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
