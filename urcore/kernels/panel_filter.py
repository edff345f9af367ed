"""The recursion that builds a simulated panel."""

import numpy as np

from urcore.arrays import Array
from urcore.kernels.compiler import compiled


@compiled
def two_roots(shocks: Array, scales: Array, phis: Array, rho: float, nobs: int) -> Array:
    """The last ``nobs`` of y[t] = rho·y[t-1] + u[t], u[t] = phi·u[t-1] + scale·shock[t], from 0.

    ``shocks`` has shape (count, units, steps), and ``scales`` and ``phis`` (count, units).
    """
    count, units, steps = shocks.shape
    out = np.empty((count, units, nobs))
    for panel in range(count):
        for unit in range(units):
            scale, phi = scales[panel, unit], phis[panel, unit]
            error = level = 0.0
            for t in range(steps):
                error = phi * error + scale * shocks[panel, unit, t]
                level = rho * level + error
                out[panel, unit, max(t - steps + nobs, 0)] = level
    return out
