"""A MILP that belongs to no solver."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

LinearTerms = Iterable[tuple[int, float]]
"""A linear expression: variables with their coefficients."""

_TOLERANCE = 1e-5
_ROOM = 1e-4
"""Well above the solvers' own 1e-6. With just that much room, Gurobi can miss the optimum."""

Licence = Literal["full", "restricted", "none"]


class Constraint(NamedTuple):
    """A constraint: `lower` <= the sum of its terms <= `upper`."""

    terms: dict[int, float]
    lower: float
    upper: float


class Limits(NamedTuple):
    """When a solver stops. The nodes make a rerun repeat; the seconds are a last resort."""

    nodes: int
    seconds: float


class RefusedError(Exception):
    """Gurobi is missing, unlicensed or expired, or its licence does not cover the model's size."""


class Solution(NamedTuple):
    """The best values that a solver found, if any, and whether it searched to the end."""

    values: Sequence[float] | None
    proved: bool


@dataclass
class Model:
    """Variables, which are numbered from 0, and constraints."""

    lower: list[float] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)
    integer: list[bool] = field(default_factory=list)
    rows: list[Constraint] = field(default_factory=list)

    @property
    def size(self) -> int:
        """The number of variables or of constraints, whichever is greater."""
        return max(len(self.lower), len(self.rows))

    def variable(self, lower: float = 0, upper: float = 1, *, integer: bool = True) -> int:
        """Add a variable, by default a binary one."""
        self.lower.append(lower)
        self.upper.append(upper)
        self.integer.append(integer)
        return len(self.lower) - 1

    def require(
        self, terms: LinearTerms, lower: float = -math.inf, upper: float = math.inf
    ) -> None:
        """Add a constraint."""
        self.rows.append(Constraint(collect(terms), lower, upper))

    def keep(self, aim: LinearTerms, values: Sequence[float]) -> None:
        """Let an aim get no worse than it is at these values."""
        terms = [*aim]
        self.require(terms, upper=total(terms, values) + _ROOM)

    def require_if(self, switch: int, terms: LinearTerms, lower: float, *, on: bool = True) -> None:
        """Add a constraint that holds only while a binary variable is on, or off."""
        terms = collect(terms).items()
        least = sum(c * (self.lower[v] if c > 0 else self.upper[v]) for v, c in terms)
        if (slack := lower - least) > 0:
            self.require([*terms, (switch, -slack if on else slack)], least if on else lower)

    def fix(self, variable: int, value: float) -> None:
        """Hold a variable at a whole value."""
        self.lower[variable] = self.upper[variable] = round(value)

    @contextmanager
    def holding(self, variables: Iterable[int], values: Sequence[float]) -> Iterator[None]:
        """Fix some variables for a while."""
        bounds = {variable: (self.lower[variable], self.upper[variable]) for variable in variables}
        for variable in bounds:
            self.fix(variable, values[variable])
        yield
        for variable, span in bounds.items():
            self.lower[variable], self.upper[variable] = span

    def allows(self, values: Sequence[float]) -> bool:
        """Whether values keep every bound and constraint."""
        spans = [
            *zip(self.lower, values, self.upper, strict=True),
            *((row.lower, total(row.terms.items(), values), row.upper) for row in self.rows),
        ]
        return all(low - _TOLERANCE <= value <= high + _TOLERANCE for low, value, high in spans)


def collect(terms: LinearTerms) -> dict[int, float]:
    """Add up the coefficients of each variable."""
    sums: dict[int, float] = defaultdict(float)
    for variable, coefficient in terms:
        sums[variable] += coefficient
    return {variable: coefficient for variable, coefficient in sums.items() if coefficient}


def each(variables: Iterable[int], coefficient: float = 1) -> list[tuple[int, float]]:
    """The sum of variables, times a coefficient."""
    return [(variable, coefficient) for variable in variables]


def total(terms: LinearTerms, values: Sequence[float]) -> float:
    """The value of an expression."""
    return sum(coefficient * values[variable] for variable, coefficient in terms)
