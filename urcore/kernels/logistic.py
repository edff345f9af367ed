"""The concentrated sum of squares of a logistic trend, and its local minimum.

``y`` holds a series, less its fixed terms, in one row and its reversal in the other. Dates are
counted from the middle of the sample. ``work`` comes from `workspace`.
"""

import numpy as np

from urcore.arrays import Array
from urcore.kernels.compiler import compiled

A, B, C = 0, 1, 2
SLOWEST = 0.01  # γT: the trend is then a polynomial to six digits
FASTEST = 50.0  # γ: the trend is then a step to ten digits
FARTHEST = 1.5  # the midpoint's distance from the middle of the sample, in sample lengths

_TIME, _FIRST, _SECOND, RESIDUALS, _POWERS = range(5)
_RUN = 16  # logistic values that share one step of the recurrence
_SATURATED = 100.0  # beyond this argument the logistic function is 0 or 1
_ITERATIONS = 100


@compiled
def workspace(nobs: int) -> Array:
    """Rows for the dates, two regressors, the residuals and the recurrence."""
    work = np.zeros((5, nobs + _RUN))
    for t in range(nobs):
        work[_TIME, t] = t - (nobs - 1) / 2
    return work


@compiled
def _flat_regressors(nobs: int, model: int, gamma: float, middle: float, work: Array) -> None:
    """Regressors that span what F and tF do, where F is so straight that digits would cancel.

    With z = γ(t - τT)/2, F is (1 + tanh z)/2. Lambert's continued fraction gives the bend
    z - tanh z without a subtraction, to full precision for z up to 1.
    """
    for t in range(nobs):
        z = gamma / 2 * (work[_TIME, t] - middle)
        above, below = 0.0, 1.0
        for odd in range(19, 1, -2):
            above, below = z * z * below, odd * below + above
        ratio = z / (above + below)
        work[_FIRST, t] = ratio * (below if model == A else above)
        work[_SECOND, t] = z * ratio * below


@compiled
def _steep_regressors(nobs: int, gamma: float, middle: float, work: Array) -> None:
    """F and (T - t)F, for a midpoint in the later half or beyond, scaled so as not to vanish."""
    half = (nobs - 1) / 2
    anchor = min(middle, half) + half
    first = int(max(0.0, np.ceil(anchor - _SATURATED / gamma)))
    stop = int(min(nobs, anchor + _SATURATED / gamma + 1))
    scale = np.exp(-gamma * max(middle - half, 0.0))
    decay, power = np.exp(-gamma), 1.0
    for j in range(_RUN):
        work[_POWERS, j] = power
        power *= decay
    odds = np.exp(gamma * (anchor - first))
    for t in range(first):
        work[_FIRST, t] = 0.0
    for start in range(first, stop, _RUN):
        for j in range(_RUN):
            work[_FIRST, np.uint64(start + j)] = scale + odds * work[_POWERS, j]
        odds *= power
    for t in range(stop - first):
        work[_FIRST, np.uint64(first + t)] = 1 / work[_FIRST, np.uint64(first + t)]
    for t in range(nobs - stop):
        work[_FIRST, np.uint64(stop + t)] = 1.0
    for t in range(nobs):
        work[_SECOND, t] = (half - work[_TIME, t]) * work[_FIRST, t]


@compiled
def _moments(y: Array, side: int, model: int, work: Array, row: int) -> tuple[float, ...]:
    """A regressor's mean and slope, and, net of those, its sum of squares and product with y."""
    nobs = y.shape[1]
    total = moment = square = product = 0.0
    for t in range(nobs):
        value = work[np.uint64(row), t]
        total += value
        moment += value * work[_TIME, t]
        square += value * value
        product += value * y[np.uint64(side), t]
    mean = total / nobs
    slope = 0.0 if model == A else 12 * moment / (nobs * (nobs * nobs - 1.0))
    return mean, slope, square - mean * total - slope * moment, product


@compiled
def sum_of_squares(y: Array, model: int, gamma: float, middle: float, work: Array) -> float:
    """Smith's (3.14). The residuals are left in ``work``, reversed if ``middle`` is negative."""
    nobs = y.shape[1]
    # Reversal turns F into 1 - F, so the regressor is always the one that is mostly near zero.
    side, middle = int(middle < 0), abs(middle)
    if gamma * (middle + nobs / 2) <= 2:
        _flat_regressors(nobs, model, gamma, middle, work)
    else:
        _steep_regressors(nobs, gamma, middle, work)
    mean, slope, square, product = _moments(y, side, model, work, _FIRST)
    jump, turn = product / square, 0.0
    level, drift = jump * mean, jump * slope
    if model == C:
        mean_2, slope_2, square_2, product_2 = _moments(y, side, model, work, _SECOND)
        cross = 0.0
        for t in range(nobs):
            cross += work[_FIRST, t] * work[_SECOND, t]
        cross -= nobs * (mean * mean_2 + slope * slope_2 * (nobs * nobs - 1.0) / 12)
        turn = (product_2 - cross * jump) / (square_2 - cross * cross / square)
        jump -= turn * cross / square
        level, drift = jump * mean + turn * mean_2, jump * slope + turn * slope_2
    # Summing the residuals themselves leaves errors in the coefficients a second-order effect.
    rss = 0.0
    for t in range(nobs):
        fit = jump * work[_FIRST, t] + turn * work[_SECOND, t] - level - drift * work[_TIME, t]
        residual = y[np.uint64(side), t] - fit
        work[RESIDUALS, t] = residual
        rss += residual * residual
    return rss


@compiled
def _move(nobs: int, gamma: float, middle: float, u: float, v: float) -> tuple[float, float]:
    """Raise the speed by the share u, and shift the midpoint by v widths of the transition.

    The valleys that lead to a step, an exponential or a polynomial are straight in (u, v).
    """
    gamma *= 1 + u
    return gamma, middle + v / (gamma + 4 / nobs)


@compiled
def _descent(slope: float, curvature: float) -> float:
    """Newton's step along one axis, or a unit step downhill if that is shorter."""
    return -slope / curvature if curvature > abs(slope) else -np.sign(slope)


@compiled
def _newton_step(
    y: Array, model: int, rss: float, gamma: float, middle: float, h: float, work: Array
) -> tuple[float, float, float]:
    """A step (u, v) from differences of width ``h``, and the fall in the RSS that it promises."""
    nobs = y.shape[1]
    faster = sum_of_squares(y, model, *_move(nobs, gamma, middle, h, 0.0), work)
    slower = sum_of_squares(y, model, *_move(nobs, gamma, middle, -h, 0.0), work)
    later = sum_of_squares(y, model, *_move(nobs, gamma, middle, 0.0, h), work)
    earlier = sum_of_squares(y, model, *_move(nobs, gamma, middle, 0.0, -h), work)
    both = sum_of_squares(y, model, *_move(nobs, gamma, middle, h, h), work)
    neither = sum_of_squares(y, model, *_move(nobs, gamma, middle, -h, -h), work)
    du, dv = (faster - slower) / (2 * h), (later - earlier) / (2 * h)
    duu, dvv = (faster + slower - 2 * rss) / h**2, (later + earlier - 2 * rss) / h**2
    duv = ((both + neither - 2 * rss) / h**2 - duu - dvv) / 2

    angle = np.arctan2(2 * duv, duu - dvv) / 2  # of the Hessian's axes
    cos, sin = np.cos(angle), np.sin(angle)
    stiff = duu * cos**2 + 2 * duv * cos * sin + dvv * sin**2
    along = _descent(du * cos + dv * sin, stiff)
    across = _descent(dv * cos - du * sin, duu + dvv - stiff)
    u, v = along * cos - across * sin, along * sin + across * cos
    if (gamma <= SLOWEST / nobs and min(u, -du) < 0) or (gamma >= FASTEST and max(u, -du) > 0):
        u, v = 0.0, _descent(dv, dvv)
        if abs(middle) >= FARTHEST * (nobs + 1) and v * middle > 0:
            v = 0.0
    elif abs(middle) >= FARTHEST * (nobs + 1) and v * middle > 0:
        u, v = _descent(du, duu), 0.0
    return u, v, -(du * u + dv * v) / 2


@compiled
def _try_step(
    y: Array, model: int, gamma: float, middle: float, u: float, v: float, work: Array
) -> tuple[float, float, float]:
    """The RSS, speed and midpoint after a step, cut short at the bounds."""
    nobs = y.shape[1]
    shorten = 0.8 / max(-u, 0.8)  # the speed must stay positive
    gamma, middle = _move(nobs, gamma, middle, shorten * u, shorten * v)
    gamma = min(max(gamma, SLOWEST / nobs), FASTEST)
    middle = min(max(middle, -FARTHEST * (nobs + 1)), FARTHEST * (nobs + 1))
    return sum_of_squares(y, model, gamma, middle, work), gamma, middle


@compiled
def refine(
    y: Array, model: int, total: float, gamma: float, middle: float, tolerance: float, work: Array
) -> tuple[float, float, float]:
    """Descend until a step promises less than ``tolerance`` of the RSS; ``total`` is Σy²."""
    rss = sum_of_squares(y, model, gamma, middle, work)
    for _ in range(_ITERATIONS):
        width = max(1e-3 * (rss / total) ** 0.25, 1e-6)  # a close fit has a narrow minimum
        u, v, promised = _newton_step(y, model, rss, gamma, middle, width, work)
        length = 1.0
        best = _try_step(y, model, gamma, middle, u, v, work)
        while not best[0] < rss and length * promised > tolerance * rss:
            length /= 3
            best = _try_step(y, model, gamma, middle, length * u, length * v, work)
        # Where the RSS only levels off, as it does towards a step, Newton's steps fall short.
        while 1 <= length < 16 and rss - best[0] > 1.1 * promised:
            length *= 2
            further = _try_step(y, model, gamma, middle, length * u, length * v, work)
            if not further[0] < best[0]:
                break
            best = further
        if not best[0] < rss:
            break
        rss, gamma, middle = best
        if promised < tolerance * rss:
            break
    return rss, gamma, middle
