"""The search for the best logistic trend: scan a grid, then refine its most promising peaks."""

from typing import NamedTuple

import numpy as np

from urcore.arrays import Array, Integers
from urcore.kernels.algebra import dot
from urcore.kernels.compiler import compiled
from urcore.kernels.logistic import RESIDUALS, C, refine, sum_of_squares, workspace

_STARTS = 8
_MARGIN = 0.06  # a peak is tried if its RSS is within this share of the best peak's
_RESOLUTION = 0.003  # or within this share of the sum explained, which a coarse grid can miss
_NEARLY_A_STEP = 3.0  # γ
_IN_THE_TAIL = 4.0  # γ times the midpoint's distance from the sample
_ROUGH, _FINE = 1e-5, 1e-11  # tolerances for comparing starts, and for finishing the winner


class Grid(NamedTuple):
    """Transitions centred in the later half of a sample; the reversed series serves the other.

    Points come in rows of one speed, ordered by midpoint. Each is 0, then a window of
    ``weights``, then 1. A row's points share their weights, so a row costs O(T) at any speed.
    """

    speeds: Array  # of each row
    spacings: Array  # between a row's midpoints
    row_starts: Integers  # each row's first point, and the number of points
    middles: Array
    windows: Integers  # for each point: its first weight, first date and number of dates
    weights: Array
    factors: Array  # for each point: what turns F'y and ((T - t)F)'y into the sum explained


@compiled
def inner_products(values: Array, windows: Integers, weights: Array, out: Array) -> None:
    """Write Σ F_t·values_t for every point of a grid."""
    tails = np.zeros(values.size + 1)
    total = 0.0
    for t in range(values.size - 1, -1, -1):
        total += values[t]
        tails[t] = total
    for point in range(out.size):
        weight, first, count = windows[point, 0], windows[point, 1], windows[point, 2]
        out[point] = dot(weights, weight, values, first, count) + tails[np.uint64(first + count)]


@compiled
def _scan(y: Array, model: int, grid: Grid, explained: Array, spare: Array) -> None:
    """Write the sum of squares that each point explains."""
    inner_products(y, grid.windows, grid.weights, explained)
    if model == C:
        inner_products(y * np.arange(y.size - 1, -1, -1), grid.windows, grid.weights, spare)
    factors = grid.factors
    for point in range(explained.size):
        second = spare[point] - factors[1, point] * explained[point]
        explained[point] = factors[0, point] * explained[point] ** 2 + factors[2, point] * second**2


@compiled
def _peaks(explained: Array, grid: Grid, total: float) -> list[tuple[float, int, float]]:
    """The height, row and midpoint of each peak along a row that comes close to the highest."""
    top = explained.max()
    least = top - _MARGIN * abs(total - top) - _RESOLUTION * top
    peaks = []
    for side in range(2):
        for row in range(grid.speeds.size):
            first, last = grid.row_starts[row], grid.row_starts[row + 1] - 1
            for point in range(first, last + 1):
                height = explained[side, point]
                # A row's first point lies in the other half, which has a peak of its own there.
                if height < least or (point == first and height < top):
                    continue
                before = explained[side, max(point - 1, first)]
                after = explained[side, min(point + 1, last)]
                if before > height or after > height:
                    continue
                middle = grid.middles[point]
                if height > max(before, after):  # take the top of the parabola through the three
                    shift = (after - before) / (2 * (2 * height - before - after))
                    height += shift * (after - before) / 4
                    middle += shift * grid.spacings[row]
                peaks.append((height, row, -middle if side else middle))
    return peaks


@compiled
def _starts(explained: Array, grid: Grid, total: float) -> list[tuple[float, float]]:
    """The speed and midpoint of the highest peaks, leaving out those on a higher one's ridge."""
    peaks = _peaks(explained, grid, total)
    starts = []
    for rank in range(len(peaks)):
        highest = rank
        for other in range(rank + 1, len(peaks)):
            if peaks[other][0] > peaks[highest][0]:
                highest = other
        peaks[rank], peaks[highest] = peaks[highest], peaks[rank]
        _, row, middle = peaks[rank]
        for higher in range(rank):
            _, its_row, its_middle = peaks[higher]
            if abs(row - its_row) <= 1 and abs(middle - its_middle) < grid.spacings[row]:
                break
        else:
            starts.append((grid.speeds[row], middle))
            if len(starts) == _STARTS:
                break
    return starts


@compiled
def _best_from(
    y: Array, model: int, total: float, starts: list[tuple[float, float]], work: Array
) -> tuple[float, float]:
    """The speed and midpoint of the least of the local minima that the starts lead to."""
    best = (np.inf, 1.0, 0.0)
    for gamma, middle in starts:
        found = refine(y, model, total, gamma, middle, _ROUGH, work)
        if found[0] < best[0]:
            best = found
    best = refine(y, model, total, best[1], best[2], _FINE, work)
    # Among steps, and far out in the tail, the RSS is level: no slope leads back to a minimum
    # just short of them, so the search starts once more from that side.
    _, gamma, middle = best
    half = (y.shape[1] - 1) / 2
    if gamma * (abs(middle) - half) > _IN_THE_TAIL:
        middle = np.sign(middle) * half
    if gamma > 2 * _NEARLY_A_STEP:
        date = np.rint(middle + half) - half
        middle = date + min(max(gamma * (middle - date) / _NEARLY_A_STEP, -0.5), 0.5)
        gamma = _NEARLY_A_STEP
    if (gamma, middle) != best[1:]:
        found = refine(y, model, total, gamma, middle, _FINE, work)
        if found[0] < (1 - _FINE) * best[0]:
            best = found
    return best[1], best[2]


@compiled
def _load(y: Array, both_ways: Array) -> float:
    total = 0.0
    for t in range(y.size):
        both_ways[0, t] = both_ways[1, y.size - 1 - t] = y[t]
        total += y[t] ** 2
    return total


@compiled
def search(y: Array, model: int, grid: Grid) -> Array:
    """Rows of the best speed and midpoint, for series that are free of their fixed terms."""
    count, nobs = y.shape
    both_ways, work = np.empty((2, nobs)), workspace(nobs)
    explained, spare = np.empty((2, grid.middles.size)), np.zeros(grid.middles.size)
    out = np.empty((2, count))
    for series in range(count):
        total = _load(y[series], both_ways)
        for side in range(2):
            _scan(both_ways[side], model, grid, explained[side], spare)
        starts = _starts(explained, grid, total)
        out[0, series], out[1, series] = _best_from(both_ways, model, total, starts, work)
    return out


@compiled
def best_of(y: Array, model: int, speeds: Array, middles: Array) -> Array:
    """The same two rows, from trying every pair of the speeds and midpoints given."""
    count, nobs = y.shape
    both_ways, work, out = np.empty((2, nobs)), workspace(nobs), np.empty((2, count))
    for series in range(count):
        _load(y[series], both_ways)
        least = np.inf
        for gamma in speeds:
            for middle in middles:
                rss = sum_of_squares(both_ways, model, gamma, middle, work)
                if rss < least:
                    least, out[0, series], out[1, series] = rss, gamma, middle
    return out


@compiled
def residuals_at(y: Array, model: int, speeds: Array, middles: Array) -> Array:
    """Each series' residuals at its own speed and midpoint."""
    count, nobs = y.shape
    both_ways, work, out = np.empty((2, nobs)), workspace(nobs), np.empty((count, nobs))
    for series in range(count):
        _load(y[series], both_ways)
        sum_of_squares(both_ways, model, speeds[series], middles[series], work)
        for t in range(nobs):
            out[series, t] = work[RESIDUALS, nobs - 1 - t if middles[series] < 0 else t]
    return out
