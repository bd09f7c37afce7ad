"""Declaring a record as an annotated class, from which its NumPy dtype is derived."""

from functools import cache
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    Protocol,
    TypeVar,
    cast,
    get_args,
    get_origin,
    get_type_hints,
)

import numpy as np

NOBODY = -1

Flag = Annotated[bool, np.dtype("u1")]
Tiny = Annotated[int, np.dtype("i1")]
Short = Annotated[int, np.dtype("i2")]
Medium = Annotated[int, np.dtype("i4")]
Long = Annotated[int, np.dtype("i8")]
Bits = Annotated[Any, np.dtype("u8")]
Real = Annotated[float, np.dtype("f8")]

Item = TypeVar("Item")


class Array(Protocol[Item]):
    """A field of fixed shape, declared as `Annotated[Array[Short], length]`."""

    def __getitem__(self, index: int | tuple[int, ...]) -> Item: ...
    def __setitem__(self, index: int | tuple[int, ...], item: Item) -> None: ...
    def __len__(self) -> int: ...


class Record:
    """A NumPy record. Compiled code reads its fields as attributes, and Python by their names."""

    if TYPE_CHECKING:

        def __getitem__(self, field: str) -> Any: ...
        def __setitem__(self, field: str, value: Any) -> None: ...


Kind = TypeVar("Kind")


@cache
def dtype_of(kind: Any) -> np.dtype[Any]:
    """The layout of a record, a number or an array."""
    if get_origin(kind) is not Annotated:
        fields = get_type_hints(kind, include_extras=True)
        return np.dtype([(name, dtype_of(hint)) for name, hint in fields.items()], align=True)
    base, *shape = get_args(kind)
    if get_origin(base) is Array:
        return np.dtype((dtype_of(get_args(base)[0]), tuple(shape)))
    return np.dtype(shape[0])


def zeros(kind: Any, *shape: int) -> Any:
    """An array of zeroed records."""
    return np.zeros(shape, dtype_of(kind))


def blank(kind: type[Kind]) -> Kind:
    """Make a record that is filled with zeros."""
    return cast(Kind, zeros(kind, 1)[0])


def blank_with_tail(kind: type[Kind], length: int) -> tuple[Kind, Any]:
    """A zeroed record whose last array has this length, whatever it declares; and that array."""
    layout = dtype_of(cast(Any, kind))
    tail, offset = cast(Any, layout.fields)[cast(Any, layout.names)[-1]]
    end = offset + length * tail.base.itemsize
    memory = np.zeros(max(end, layout.itemsize), np.uint8)
    return memory[: layout.itemsize].view(layout)[0], memory[offset:end].view(tail.base)
