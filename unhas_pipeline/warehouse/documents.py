"""Domain values as the JSON that the warehouse keeps."""

from datetime import date
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.warehouse.store import Store

Value = TypeVar("Value")


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def prepare(*kinds: Any) -> None:
    """Work out now how these classes are written and read, which takes a moment the first time."""
    for kind in kinds:
        _adapter(kind)


def dump(value: Any) -> str:
    """A dataclass as JSON."""
    return _adapter(value.__class__).dump_json(value).decode()


def load(kind: type[Value], document: str) -> Value:
    """A dataclass from JSON."""
    return _adapter(kind).validate_json(document)  # type: ignore[arg-type]


def stage(store: Store, day: date, result: object) -> None:
    """Keep a step's result for the steps after it. The published tables are not touched."""
    key = [day, type(result).__name__]
    with store.transaction(to_publish=False) as db:
        db.execute("DELETE FROM staged_steps WHERE day = ? AND step = ?", key)
        db.execute("INSERT INTO staged_steps VALUES (?, ?, ?)", [*key, dump(result)])


def staged(store: Store, day: date, kind: type[Value]) -> Value:
    """The result that an earlier step left."""
    query = "SELECT document FROM staged_steps WHERE day = ? AND step = ?"
    row = store.db.execute(query, [day, kind.__name__]).fetchone()
    if row is None:
        raise UnhasError(f"{day} lacks the result of an earlier asset; materialise those first.")
    return load(kind, row[0])
