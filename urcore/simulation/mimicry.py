"""The Q(g, k) that best mimics another test: the logit of Müller and Elliott's (2001) Table 4."""

import numpy as np
from scipy.special import expit, log_expit

from urcore.arrays import Array
from urcore.errors import check_choice
from urcore.statistics.functionals import LARGEST_G, LEAST_G, ONE, q_form


def closest_q(
    statistic: Array, values: Array, trend: str, level: float, fit: str = "likelihood"
) -> dict[str, float]:
    """Fit the test's rejections to logistic(l₀ + l₁Q(g, k)), by likelihood or least squares.

    ``values`` are the functionals of null paths, and small values of ``statistic`` reject. Gives
    g, k, and the share of the test's rejections in which that Q rejects at the same level.
    """
    from scipy.optimize import least_squares  # slow to import

    check_choice("fit", fit, ("likelihood", "least_squares"))

    def index(g: float, k: float, values: Array) -> Array:
        """Q on the scale of S, which keeps l₀ and l₁ from moving with g."""
        scaled: Array = (q_form(g, k, trend) / g**2 + ONE / g) @ values
        return scaled

    rejects, first = statistic < np.quantile(statistic, level), index(15, 0.5, values)
    # Paths far from both boundaries are fitted perfectly, and would only cost time.
    share = min(1, 4 * level)
    near = (statistic <= np.quantile(statistic, share)) | (first <= np.quantile(first, share))
    sign, kept = np.where(rejects[near], 1, -1), values[:, near]

    def errors(point: Array) -> Array:
        g, boundary, steepness = np.exp(point[1:])
        odds = sign * steepness * (1 - index(g, point[0], kept) / boundary)
        # The squares of deviance residuals sum to minus twice the log likelihood.
        residuals: Array = np.sqrt(-2 * log_expit(odds)) if fit == "likelihood" else expit(-odds)
        return residuals

    start = [0.5, *np.log([15, np.quantile(first, level), 3])]
    bounds = [0, np.log(LEAST_G), -20, -5], [np.inf, np.log(LARGEST_G), 5, 12]
    found = least_squares(errors, start, bounds=bounds, ftol=1e-7).x
    g, k = float(np.exp(found[1])), float(found[0])
    q = index(g, k, values)
    return {"cond_prob": float(np.mean(q[rejects] < np.quantile(q, level))), "g": g, "k": k}
