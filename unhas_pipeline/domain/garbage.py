"""Python's collector of cycles, tuned for processes that import large libraries."""

import atexit
import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, wraps
from itertools import count
from typing import Any, TypeVar, cast

_NEW_OBJECTS = 200_000
_Method = TypeVar("_Method", bound=Callable[..., Any])
_large_reads = count()


@cache
def collect_rarely() -> None:
    """Imports make a million lasting objects, and walking them again and again takes seconds."""
    gc.set_threshold(_NEW_OBJECTS)
    atexit.register(gc.freeze)  # or they are walked several times more on the way out


@contextmanager
def making_rows() -> Iterator[None]:
    """Rows hold no cycles, and searching them for some takes a third of the time of reading.

    A server reads a large file again and again. It has to search then, to free the last copy.
    """
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if gc.get_count()[0] > _NEW_OBJECTS:
            if next(_large_reads):
                gc.collect()
            else:
                gc.freeze()  # with the next line, moves them among the objects seldom searched
                gc.unfreeze()
        if was_on:
            gc.enable()


def remembered(method: _Method) -> _Method:
    """Keep a method's results on its object. They make no cycle, and so are freed with it."""
    name = f"_results_of_{method.__name__}"

    @wraps(method)
    def recall(self: object, *arguments: object) -> object:
        results = vars(self).setdefault(name, {})
        if arguments not in results:
            results[arguments] = method(self, *arguments)
        return results[arguments]

    return cast(_Method, recall)
