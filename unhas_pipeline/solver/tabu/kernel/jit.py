"""How the search is compiled, and where the compiled code is cached."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

from unhas_pipeline.solver.tabu.kernel.cache_files import CheckedCacheFiles
from unhas_pipeline.solver.tabu.kernel.indexing import use_plain_indexing

use_plain_indexing()

CHECKS_BOUNDS = bool(cast(Any, numba.config).BOUNDSCHECK)
"""With `NUMBA_BOUNDSCHECK=1`, an index outside its array is an error, as is a negative one."""
Function = TypeVar("Function", bound=Callable[..., Any])

# Without Numba's runtime there is no reference counting, which would cost more than the search.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


def compiled(function: Function) -> Function:
    """Compile a function that only other compiled functions may call."""
    options = {"no_cpython_wrapper": True, **_OPTIONS}
    dispatcher: Any = numba.njit(**options)(function)
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kws: resolve(tuple(map(_widen, args)), kws)
    return cast(Function, dispatcher)


def _widen(kind: Any) -> Any:
    """Numba would compile a function again for each integer width and each constant argument."""
    kind = numba.types.unliteral(kind)
    return numba.int64 if isinstance(kind, numba.types.Integer) else kind


def entry_point(function: Function) -> Function:
    """Compile a function and cache it on disk along with all that it calls."""
    config: Any = numba.config
    users_choice = config.CACHE_DIR
    config.CACHE_DIR = str(_cache_folder(users_choice))
    try:
        dispatcher: Any = numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        config.CACHE_DIR = users_choice
    if not config.DISABLE_JIT:
        dispatcher._cache._cache_file.__class__ = CheckedCacheFiles
    return cast(Function, dispatcher)


def _cache_folder(users_choice: str) -> Path:
    """A writable folder named after the sources, because Numba misses changes to a callee."""
    here = Path(__file__).parent
    day, domain = here.parents[1] / "day", here.parents[2] / "domain"
    shared = [day / "capacity.py", day / "time_steps.py", domain / "rules.py"]
    sources = [*sorted(here.rglob("*.py")), *shared]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    for root in filter(None, (users_choice, platformdirs.user_cache_dir("unhas"))):
        folder = Path(root) / (f"{digest}-checked" if CHECKS_BOUNDS else digest)
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError:
            continue
        if os.access(folder, os.W_OK):
            return folder
    return Path(tempfile.mkdtemp(prefix="unhas-"))
