"""The Bartlett long-run variance and its automatic bandwidth."""

import numpy as np

from urcore.arrays import Array, Integers
from urcore.kernels.algebra import dot
from urcore.kernels.compiler import compiled


@compiled
def bartlett(residuals: Array, bandwidths: Integers) -> Array:
    """γ₀ + 2 Σ (1 - j/(L+1)) γ_j over j = 1..L, with autocovariances divided by the length."""
    count, nobs = residuals.shape
    out = np.empty(count)
    for series in range(count):
        e, width = residuals[series], bandwidths[series]
        total = dot(e, 0, e, 0, nobs)
        for j in range(1, width + 1):
            total += 2 * (1 - j / (width + 1)) * dot(e, 0, e, j, nobs - j)
        out[series] = total / nobs
    return out


@compiled
def automatic_bandwidths(residuals: Array) -> Integers:
    """Newey and West's (1994) plug-in rule, with the pilot length T^(2/9) of Hobijn et al."""
    count, nobs = residuals.shape
    out = np.empty(count, np.int64)
    for series in range(count):
        e = residuals[series]
        density, curvature = dot(e, 0, e, 0, nobs), 0.0
        for j in range(1, int(nobs ** (2 / 9)) + 1):
            covariance = 2 * dot(e, 0, e, j, nobs - j)
            density += covariance
            curvature += j * covariance
        width = 1.1447 * ((curvature / density) ** 2 * nobs) ** (1 / 3)
        out[series] = int(width) if width < nobs else nobs - 1
    return out
