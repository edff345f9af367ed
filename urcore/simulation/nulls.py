"""The simulated null distribution of a whole test procedure."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from urcore.arrays import Array
from urcore.simulation.engine import Job, block_size, run
from urcore.simulation.noise import Noise


@dataclass(frozen=True)
class _Null:
    statistic: Callable[..., Array]
    options: Mapping[str, Any]
    process: Callable[..., Array]
    nobs: int

    def __call__(self, noise: Noise) -> Array:
        return self.statistic(self.process(noise, nobs=self.nobs), **self.options)


def null_draws(
    statistic: Callable[..., Array],
    options: Mapping[str, Any],
    process: Callable[..., Array],
    nobs: int,
    replications: int,
    seed: int,
) -> Array:
    """The statistic on ``replications`` series of the process."""
    experiment = _Null(statistic, options, process, nobs)
    size = block_size(replications, nobs)
    return run(Job(experiment, replications, seed, "null distribution", size))
