"""Müller and Elliott's (2001) limit process M, for the tests whose limits cannot be inverted."""

import numpy as np
from scipy.special import zeta

from urcore.arrays import Array
from urcore.kernels.filters import autoregress
from urcore.limits.classes import drift_form, gls_residual, ols_residual
from urcore.simulation.noise import Noise
from urcore.statistics.functionals import stack
from urcore.statistics.park import park_j
from urcore.statistics.trends import count_terms, detrend, gls_alternative

# A grid misses each extreme of a Brownian path by this many standard deviations of a step.
_OVERSHOOT = -zeta(0.5) / np.sqrt(2 * np.pi)


def limit_path(noise: Noise, *, nobs: int, gamma: float = 0.0, alpha: float = 0.0) -> Array:
    """M of their Lemma 1 at ``nobs`` even points from 0 to 1, by its exact transitions."""
    step, shocks = 1 / (nobs - 1), noise.normal(nobs)
    spread = np.sqrt(-np.expm1(-2 * gamma * step) / (2 * gamma) if gamma else step)
    start = alpha / np.sqrt(2 * gamma) if gamma else 0.0
    path = autoregress(shocks, np.exp(-gamma * step), np.full(len(shocks), start / spread))
    path *= spread
    path -= start
    return path


def path_functionals(path: Array, trend: str) -> Array:
    """(1, E², A², EA, S, E, A) of each path, by the trapezoid rule."""
    s = np.linspace(0, 1, path.shape[1])
    weights = np.where((s == 0) | (s == 1), 0.5, 1) * s[1]
    end, area, squares = path[:, -1], path @ weights, path**2 @ weights
    if count_terms(trend, ("c", "ct")) == 1:
        return stack(end, area, squares)
    moment = weights @ s**2
    slope = path @ (weights * s) / moment
    return stack(end - slope, area - slope / 2, squares - moment * slope**2)


def t_ratio_limits(values: Array, trend: str) -> dict[str, Array]:
    """Classes 9 to 12 of their Table 1, and gLR, from a path's functionals. Small values reject."""
    ols, gls = ols_residual(trend), gls_residual(trend, gls_alternative(trend, "fixed", None))
    root, score = np.sqrt(ols.squares @ values), ols.score @ values
    return {
        "df_gls": gls.score @ values / np.sqrt(gls.squares @ values),
        "ws": ols.symmetric_score @ values / root,
        "max": (np.abs((ols.last - ols.first) @ values) - 1) / (2 * root),
        "df": score / root,
        # Q(g, ∞) is a parabola in g, least at ĝ = -score/root².
        "glr": np.sign(score) * ((score / root) ** 2 + drift_form(trend) @ values),
    }


def simulated_limits(path: Array, trend: str) -> dict[str, Array]:
    """Classes 9 to 14, and gLR. The last two need more of the path than E, A and S."""
    terms = count_terms(trend)
    return t_ratio_limits(path_functionals(path, trend), trend) | {
        "range": np.ptp(detrend(path, terms), axis=1) + 2 * _OVERSHOOT / np.sqrt(path.shape[1] - 1),
        "j": 1 + park_j(path, p=terms - 1, q=terms),
    }
