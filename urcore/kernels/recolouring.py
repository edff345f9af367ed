"""The filter that gives bootstrap shocks the serial correlation of a fitted autoregression."""

import numpy as np

from urcore.arrays import Array, Integers
from urcore.kernels.compiler import compiled


@compiled
def recolour(shocks: Array, coefficients: Array, orders: Integers) -> None:
    """Overwrite e[t] with u[t] = Σ φ_j·u[t-j] + e[t]. The rows of φ are used in rotation."""
    for series in range(shocks.shape[0]):
        model = series % orders.size
        for t in range(shocks.shape[1]):
            total = shocks[series, t]
            for j in range(min(orders[model], t)):
                total += coefficients[model, j] * shocks[series, np.uint64(t - 1 - j)]
            shocks[series, t] = total
