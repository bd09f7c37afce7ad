"""Sets of small numbers as the bits of a word."""

from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from unhas_pipeline.solver.tabu.kernel.jit import compiled


@compiled
def lowest_bit(word: int) -> int:
    """The least number in a set that is not empty."""
    return int(np.int64(trailing_zeros(word)))  # type: ignore[call-arg]


@compiled
def has_bit(word: Any, position: int) -> bool:
    """Whether a bit of a word is set."""
    return bool((word >> np.uint64(position)) & np.uint64(1))
