"""Short names for values, which are the same in every process and after a trip through JSON."""

import hashlib
from collections.abc import Mapping
from dataclasses import fields, is_dataclass


def digest_of(value: object) -> str:
    """Equal values have equal digests."""
    return hashlib.sha256(repr(_plain(value)).encode()).hexdigest()[:16]


def _plain(value: object) -> object:
    """Sets are put in order, which otherwise differs from process to process."""
    if is_dataclass(value):
        return [_plain(getattr(value, field.name)) for field in fields(value) if field.compare]
    if isinstance(value, set | frozenset):
        return sorted(repr(_plain(member)) for member in value)
    if isinstance(value, Mapping):
        return _plain(sorted(value.items()))
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(value)
    return [_plain(part) for part in value] if isinstance(value, tuple | list) else value
