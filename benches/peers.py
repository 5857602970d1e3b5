"""Time NumPy and SciPy on the engine's own trials. Reads JSON from standard input, and prints JSON."""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy
from scipy.optimize import least_squares

sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "reference"))
import model  # noqa: E402
from model import Array  # noqa: E402

TIGHTEST = 1e-12


def best_of(rounds: int, solve: Callable[[], float]) -> dict[str, float]:
    """The least time that `solve` takes, and the RMSE that it gives."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        rmse = solve()
        times.append(time.perf_counter() - start)
    return {"ms": 1e3 * min(times), "rmse": rmse}


def fix_with_scipy(start: Array, anchors: Array, tolerance: float) -> Array:
    """MINPACK with an analytic Jacobian. Each row of `anchors` is x, y, range and range variance."""
    positions, ranges, scales = anchors[:, :2], anchors[:, 2], anchors[:, 3] ** -0.5

    def residuals(at: Array) -> Array:
        return (np.hypot(*(at - positions).T) - ranges) * scales

    def jacobian(at: Array) -> Array:
        offsets = at - positions
        return offsets * (scales / np.hypot(*offsets.T))[:, None]

    return least_squares(residuals, start, jacobian, method="lm", ftol=tolerance, xtol=tolerance).x


def main() -> None:
    given = json.load(sys.stdin)
    scenario = given["scenario"]
    blind, start, anchors = (
        np.array([trial[key] for trial in given["trials"]]) for key in ("blind", "start", "anchors")
    )
    trials = model.draw(scenario, len(blind), np.random.default_rng(0))
    trials.reported, trials.ranges = anchors[..., :2].copy(), anchors[..., 2].copy()

    def with_numpy() -> float:
        return model.rmse(model.descend(trials, anchor_aware=True), blind)[0]

    def with_scipy(tolerance: float) -> float:
        return model.rmse(np.array([fix_with_scipy(*trial, tolerance) for trial in zip(start, anchors)]), blind)[0]

    # The loosest power of ten that leaves the RMSE within 0.1 % of the fully converged one.
    converged = with_scipy(TIGHTEST)
    ladder = (10.0**-digits for digits in range(1, 12))
    tolerance = next((each for each in ladder if abs(with_scipy(each) / converged - 1) < 1e-3), TIGHTEST)
    results = {
        "numpy": {**best_of(5, with_numpy), "version": np.__version__},
        "scipy": {**best_of(3, lambda: with_scipy(tolerance)), "version": scipy.__version__, "tolerance": tolerance},
    }
    print(json.dumps(results))


if __name__ == "__main__":
    main()
