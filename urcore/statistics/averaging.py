"""Harvey and Leybourne's average of ADF and DF-GLS, weighted by the initial condition."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from urcore.arrays import Array, Integers
from urcore.errors import InputError, check_choice, check_number
from urcore.statistics.batch import Details, Statistic
from urcore.statistics.lags import lag_orders
from urcore.statistics.long_run import sum_of_squares
from urcore.statistics.regression import regress
from urcore.statistics.trends import count_terms, detrend, gls_detrend

VELOCITY, MIDPOINT = 0.73, 1.25
_SIGNS = {"positive": np.positive, "negative": np.negative, "absolute": np.abs}


@dataclass(frozen=True)
class Ingredients:
    """The two t-ratios and the estimated initial condition, from which any average follows."""

    adf: Array
    dfgls: Array
    alpha_hat: Array

    def weight(self, sign: str, v: float = VELOCITY, m: float = MIDPOINT) -> Array:
        """The weight on ADF: Harvey and Leybourne's (5), in α̂, -α̂ or |α̂|."""
        check_choice("sign", sign, _SIGNS)
        if check_number("v", v) <= 0:
            raise InputError(f"v must be positive, so that ADF gains weight with alpha; got {v!r}")
        weight: Array = expit(float(v) * (_SIGNS[sign](self.alpha_hat) - check_number("m", m)))
        return weight

    def average(self, weight: Array | float) -> Array:
        """Their (2) for a fixed weight, and their (6) for an estimated one."""
        return weight * self.adf + (1 - weight) * self.dfgls


def ingredients(y: Array, trend: str, orders: Integers) -> Ingredients:
    """Run both regressions with the same lag orders, and estimate the initial condition."""
    terms = count_terms(trend, ("c", "ct"))
    return Ingredients(
        regress(y, terms, orders).t_ratio,
        regress(gls_detrend(y, trend, "fixed", None), 0, orders).t_ratio,
        initial_deviation(y, terms),
    )


def initial_deviation(y: Array, terms: int) -> Array:
    """α̂ of their (3): y₁ less the mean or line of y₂, ..., y_T, over their spread about it."""
    residuals = detrend(np.ascontiguousarray(y[:, 1:]), terms)
    # The fit is carried back to t = 1 by differences, which a large level leaves exact.
    deviation = (y[:, 0] - y[:, 1]) + residuals[:, 0]
    if terms == 2:
        deviation += (y[:, 2] - y[:, 1]) - (residuals[:, 1] - residuals[:, 0])
    alpha_hat: Array = deviation / np.sqrt(sum_of_squares(residuals) / residuals.shape[1])
    return alpha_hat


@Statistic
def weighted_average(
    y: Array,
    *,
    trend: str = "c",
    lags: int | str = "maic",
    max_lags: int | None = None,
    sign: str = "absolute",
    v: float = VELOCITY,
    m: float = MIDPOINT,
) -> Details:
    """Harvey and Leybourne's (6), with the ADF regression's lag order in both regressions."""
    orders = lag_orders(y, count_terms(trend, ("c", "ct")), lags, max_lags)
    parts = ingredients(y, trend, orders)
    weight = parts.weight(sign, v, m)
    return Details(parts.average(weight), orders, vars(parts) | {"weight": weight})
