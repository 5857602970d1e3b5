"""Time FilterPy's unscented Kalman filter on the log of track.js. Reads JSON from standard input, and prints JSON."""

import json
import sys
import time
from typing import Any

import filterpy
import numpy as np
from filterpy.common import Q_continuous_white_noise
from filterpy.kalman import MerweScaledSigmaPoints, UnscentedKalmanFilter
from numpy.typing import NDArray

Array = NDArray[np.float64]

# The peer gets whichever process noise, in m²/s³, does best against the truth of the first windows.
ACCELERATIONS = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3]
TRIAL_WINDOWS = 1000


def follow(given: dict[str, Any], levels: Array, truth: Array, acceleration: float) -> float:
    """The RMSE of a constant-velocity filter over x, its rate, y and its rate, one second a step."""
    anchors = np.array(given["anchors"], dtype=float)

    def move(state: Array, seconds: float) -> Array:
        return state + seconds * np.array([state[1], 0, state[3], 0])

    def hear(state: Array) -> Array:
        return given["p0"] - 10 * given["eta"] * np.log10(np.hypot(*(anchors - state[::2]).T) + 1e-6)

    points = MerweScaledSigmaPoints(4, alpha=1.0, beta=2.0, kappa=0.0)
    tracker = UnscentedKalmanFilter(dim_x=4, dim_z=len(anchors), dt=1.0, hx=hear, fx=move, points=points)
    tracker.x = np.array([truth[0, 0], 0, truth[0, 1], 0])
    tracker.P = np.diag([100.0, 1.0, 100.0, 1.0])
    tracker.Q = Q_continuous_white_noise(2, 1.0, acceleration, block_size=2)
    tracker.R = np.eye(len(anchors)) * given["sigma"] ** 2
    squares = 0.0
    for heard, position in zip(levels, truth):
        tracker.predict()
        tracker.update(heard)
        squares += np.sum((tracker.x[::2] - position) ** 2)
    return float(np.sqrt(squares / len(levels)))


def main() -> None:
    given = json.load(sys.stdin)
    truth = np.array([line.split(",")[2:] for line in given["truth"].splitlines()[1:]], dtype=float)
    levels = np.empty((len(truth), len(given["anchors"])))
    for index, line in enumerate(given["readings"].splitlines()[1:]):
        _, _, anchor, rssi = line.split(",")
        levels[index // levels.shape[1], int(anchor[1:])] = float(rssi)

    best = min(ACCELERATIONS, key=lambda each: follow(given, levels[:TRIAL_WINDOWS], truth, each))
    start = time.perf_counter()
    rmse = follow(given, levels, truth, best)
    print(json.dumps({"ms": 1e3 * (time.perf_counter() - start), "rmse": rmse, "version": filterpy.__version__}))


if __name__ == "__main__":
    main()
