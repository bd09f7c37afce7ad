"""Python's collector of cycles, tuned for processes that import large libraries."""

import atexit
import gc
from functools import cache

_NEW_OBJECTS = 200_000


@cache
def collect_rarely() -> None:
    """Imports make a million lasting objects, and walking them again and again takes seconds."""
    gc.set_threshold(_NEW_OBJECTS)
    atexit.register(gc.freeze)  # or they are walked several times more on the way out
