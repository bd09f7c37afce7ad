"""What each step stores for the next. The class names are part of the warehouse's format."""

from collections.abc import Mapping
from dataclasses import dataclass

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.leases import MonthSoFar
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.warehouse.writing import Provenance


@dataclass(frozen=True)
class NewRequests:
    """A day's own requests, the file that they came from, and remarks on how it was read."""

    requests: tuple[Request, ...]
    source: Mapping[str, str]
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Carryover:
    """Who waits from the day before, according to one version of that day."""

    requests: tuple[Request, ...]
    version_before: int
    handed: str = ""
    """The digest of all that it handed on then."""


@dataclass(frozen=True)
class Weights:
    """The MGH weights, and the month that they come from."""

    weights: Mapping[str, float]
    month: MonthSoFar
    version_before: int
    handed: str = ""


@dataclass(frozen=True)
class Proposal:
    """A plan that is not yet published."""

    planned: PlannedDay
    provenance: Provenance
    version_before: int
    records: str = ""
    """The digest of the day's own records then."""
    begun: bool = False
    """Whether it was made for a day that had begun."""
