"""Domain values as the JSON that the warehouse keeps."""

from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

Value = TypeVar("Value")


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def dump(value: Any) -> str:
    """A dataclass as JSON."""
    return _adapter(value.__class__).dump_json(value).decode()


def load(kind: type[Value], document: str) -> Value:
    """A dataclass from JSON."""
    return _adapter(kind).validate_json(document)  # type: ignore[arg-type]
