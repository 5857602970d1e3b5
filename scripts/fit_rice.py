"""Print the coefficients in src/model/rice_fit.rs. Needs mpmath.

Fits P(t)/Q(t) to the Rice variance over sigma^2, in t = (distance / sigma)^2. P and Q are
monic and of one degree, so the ratio tends to 1 as the true function does. The fit is
linearised least squares, reweighted (Lawson) towards the least maximum relative error.
"""

import mpmath as mp

mp.mp.dps = 50


def rice_ratio(t: mp.mpf) -> mp.mpf:
    laguerre = mp.exp(-t / 4) * ((1 + t / 2) * mp.besseli(0, t / 4) + t / 2 * mp.besseli(1, t / 4))
    return t + 2 - mp.pi / 2 * laguerre**2


def monic(coefficients: list[mp.mpf], t: mp.mpf) -> mp.mpf:
    return mp.polyval([1, *coefficients], t)


def fit(degree: int, samples: int = 160, rounds: int = 25) -> tuple[mp.mpf, list[mp.mpf], list[mp.mpf]]:
    points = [8 * mp.tan(mp.pi / 2 * (k + 0.5) / samples) ** 2 for k in range(samples)]
    values = [rice_ratio(t) for t in points]
    weights = [mp.mpf(1)] * samples
    denominators = [(t + 8) ** degree for t in points]
    fits = []
    for _ in range(rounds):
        rows, targets = [], []
        for t, value, weight, denominator in zip(points, values, weights, denominators):
            scale = mp.sqrt(weight) / (value * denominator)
            powers = [t**k * scale for k in reversed(range(degree))]
            rows.append(powers + [-value * power for power in powers])
            targets.append((value - 1) * t**degree * scale)
        design = mp.matrix(rows)
        solution = list(mp.lu_solve(design.T * design, design.T * mp.matrix(targets)))
        p, q = solution[:degree], solution[degree:]
        denominators = [monic(q, t) for t in points]
        errors = [abs(monic(p, t) / d / v - 1) for t, d, v in zip(points, denominators, values)]
        weights = [w * mp.sqrt(e / max(errors)) for w, e in zip(weights, errors)]
        fits.append((max(errors), p, q))
    return min(fits)


if __name__ == "__main__":
    for degree in (3, 8):
        error, p, q = fit(degree)
        print(f"// degree {degree}: relative error {mp.nstr(error, 2)}")
        print([(float(a), float(b)) for a, b in zip(p, q)])
