"""Plain indexing for the kernel, which never counts from the end of an array.

Numba tests every signed index for that, at a fifth of the search's time. It has no option to stop,
so this replaces the test, in the kernel's own functions only.
"""

from typing import Any

import numba
from numba.core.itanium_mangler import mangle_identifier
from numba.np import arrayobj

_KERNEL = "_ZN" + "".join(map(mangle_identifier, __name__.split(".")[:-1]))
_wrapped_index = arrayobj.fix_integer_index


def _index(context: Any, builder: Any, kind: Any, index: Any, size: Any) -> Any:
    if builder.function.name.startswith(_KERNEL):
        return context.cast(builder, index, kind, numba.intp)
    return _wrapped_index(context, builder, kind, index, size)


def use_plain_indexing() -> None:
    """Call this before the kernel is compiled."""
    arrayobj.fix_integer_index = _index
