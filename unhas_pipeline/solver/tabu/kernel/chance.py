"""The walker's own seeded random numbers (SplitMix64)."""

import numpy as np

from unhas_pipeline.solver.tabu.kernel.jit import compiled
from unhas_pipeline.solver.tabu.kernel.records.walker import Walker


@compiled
def _random_bits(walker: Walker) -> int:
    walker.random_state += np.uint64(0x9E3779B97F4A7C15)
    bits = walker.random_state
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(32))  # type: ignore[return-value]


@compiled
def below(walker: Walker, count: int) -> int:
    """A whole number from 0 to `count` - 1."""
    return (_random_bits(walker) * count) >> 32


@compiled
def fraction(walker: Walker) -> float:
    """A number strictly between 0 and 1."""
    return (_random_bits(walker) + 0.5) / 4294967296.0
