"""Time a NumPy posterior on a grid, done as one matrix product. Reads JSON from standard input, and prints JSON."""

import io
import json
import sys
import time

import numpy as np

SIDE = 100
BATCH = 100


def column(table: str, *indices: int) -> np.ndarray:
    return np.loadtxt(io.StringIO(table), delimiter=",", skiprows=1, usecols=indices)


def main() -> None:
    given = json.load(sys.stdin)
    model, anchors, truth = given["model"], column(given["anchors"], 1, 2), column(given["truth"], 1, 2)
    names = [f"a{index}" for index in range(len(anchors))]
    levels = column(given["readings"], 2).reshape(len(truth), -1) - [model["offsets_db"][name] for name in names]

    low, high = anchors.min(0) - model["padding_m"], anchors.max(0) + model["padding_m"]
    grid = np.stack(np.meshgrid(*np.linspace(low, high, SIDE).T), -1).reshape(-1, 2)
    distances = np.linalg.norm(grid - anchors[:, None], axis=2)
    means = model["path_loss"]["p0_dbm"] - 10 * model["path_loss"]["eta"] * np.log10(distances)
    precisions = (model["sigma_p"] * np.array([model["sigma_scales"][name] for name in names]))[:, None] ** -2.0
    # The log-likelihood is linear in the levels, but for a term that is the same in every cell.
    table = np.vstack([means * precisions, -0.5 * (means**2 * precisions).sum(0)]).astype("f4")
    features = np.column_stack([levels, np.ones(len(levels))]).astype("f4")
    moments = np.column_stack([np.ones(len(grid)), grid, grid**2, grid.prod(1)]).astype("f4")

    def solve() -> np.ndarray:
        sums = []
        for start in range(0, len(features), BATCH):
            weights = features[start : start + BATCH] @ table
            weights -= weights.max(1, keepdims=True)
            # The bound keeps out subnormal numbers, which are slow.
            np.exp(np.maximum(weights, -60, out=weights), out=weights)
            sums.append(weights @ moments)
        return np.vstack(sums)

    started = time.perf_counter()
    sums = solve()
    seconds = time.perf_counter() - started
    errors = sums[:, 1:3] / sums[:, :1] - truth
    print(json.dumps({"ms": 1e3 * seconds, "rmse": float(np.sqrt((errors**2).sum(1).mean()))}))


if __name__ == "__main__":
    main()
