"""Records → lives: `likelihood`, `fits`, `group_fits`, `survival_curve` and `trends`."""

from pmcore.fitting.fits import Fit, fit, rank_families
from pmcore.fitting.trends import Trend, trend

__all__ = ["Fit", "Trend", "fit", "rank_families", "trend"]
