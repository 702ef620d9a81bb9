import numpy as np
import pytest

from pmcore.search import deepest_dips, descend, last_inside

CROSSINGS = {
    "smooth": lambda gap: np.expm1(3 * gap),
    "flat at the root": lambda gap: gap**5,
    "steep": lambda gap: np.cbrt(gap),
    "a jump": lambda gap: np.where(gap > 0, np.inf, -1.0),
}


def counted(curve):
    def counting(x):
        counting.points += len(x)
        return curve(x)

    counting.points = 0
    return counting


@pytest.mark.parametrize("shape", CROSSINGS)
@pytest.mark.parametrize("curves", [1, 7, 500])
@pytest.mark.parametrize("way", [1, -1])
def test_an_edge_is_found_from_the_inside(shape, curves, way):
    roots = way * np.random.default_rng(curves).uniform(0, 1, curves)
    found = last_inside(
        lambda x: CROSSINGS[shape](way * (x - roots)), 0 * roots, 0 * roots + way, smooth=False
    )
    short = way * (roots - found)
    assert ((short >= 0) & (short <= 1e-10)).all()


@pytest.mark.parametrize(
    ("height", "error", "most_points"),
    [
        (lambda gap: np.exp(gap) - gap, 1e-6, 9),
        (lambda gap: np.abs(gap + 0.9 * np.abs(gap)), 1e-3, 35),
    ],
    ids=["smooth", "a corner, where parabolas fail"],
)
def test_minima_of_many_curves(height, error, most_points):
    places = np.random.default_rng(1).uniform(-1, 1, 500)
    grid = np.linspace(-2, 2, 9)[:, None] + 0 * places
    heights, curve = height(grid - places), counted(lambda x: height(x - places))
    found = descend(curve, grid, heights, deepest_dips(heights, []), smooth=True)
    assert found[0] == pytest.approx(places, abs=error)
    assert curve.points <= most_points
