"""Run an experiment in seeded blocks: bounded in memory, spread over workers, and resumable."""

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from math import ceil

import numpy as np

from urcore.arrays import Array
from urcore.errors import check_count
from urcore.simulation import cache
from urcore.simulation.fingerprint import fingerprint
from urcore.simulation.noise import Noise
from urcore.simulation.progress import Progress
from urcore.simulation.workers import in_order

_BLOCK_VALUES = 2**17  # a megabyte of shocks
_SAVE_SECONDS = 2.0


@dataclass(frozen=True)
class Job:
    """An experiment, which maps a block's noise to values of shape (cells, noise.count)."""

    experiment: Callable[[Noise], Array]
    replications: int
    seed: int
    stream: str
    block: int

    def __call__(self, number: int) -> Array:
        count = min(self.block, self.replications - number * self.block)
        return self.experiment(Noise(self.seed, self.stream, number, count))


def block_size(replications: int, width: int) -> int:
    """Replications a block, for series of ``width`` values. It must not depend on the workers."""
    return max(1, min(_BLOCK_VALUES // width, ceil(replications / 8)))


def run(job: Job, *, workers: int | None = None) -> Array:
    """All the job's values, of shape (cells, replications), from the cache where it has them."""
    check_count("seed", job.seed)
    blocks = ceil(check_count("replications", job.replications, 1) / job.block)
    key = fingerprint(job)
    parts: list[Array] = []
    saved = 0
    while key and saved < blocks and (entry := cache.load(key, saved)):
        parts.append(entry[0])
        saved = entry[1]

    fresh: list[Array] = []

    def save() -> None:
        nonlocal saved
        if fresh:
            first, saved = saved, saved + len(fresh)
            parts.append(np.concatenate(fresh, axis=-1))
            fresh.clear()
            if key:
                cache.store(key, first, saved, parts[-1])

    progress = Progress(job.stream, job.replications)
    due = time.monotonic() + _SAVE_SECONDS
    with closing(progress), closing(in_order(job, range(saved, blocks), workers)) as results:
        for values in results:
            fresh.append(values)
            progress.update(min((saved + len(fresh)) * job.block, job.replications))
            if time.monotonic() > due:
                save()
                due = time.monotonic() + _SAVE_SECONDS
    save()
    return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=-1)
