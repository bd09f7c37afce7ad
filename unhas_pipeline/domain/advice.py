"""What a user can do next. The terminal words it as a command, and the desk as a button."""

from datetime import date
from enum import StrEnum, auto
from typing import NamedTuple


class Step(StrEnum):
    """The things that a message can advise."""

    PLAN_DUE = auto()
    PLAN_FROM = auto()
    REPAIR_FROM = auto()
    PLAN_WHOLE_DAY = auto()
    PLAN_REST = auto()
    MAKE_DRAFT = auto()
    UPDATE_DRAFT = auto()
    APPROVE_FIRST = auto()
    TAKE_CHEAPEST = auto()
    NAME_A_FLIGHT = auto()


class Advice(NamedTuple):
    """A step, and the days that it is about."""

    step: Step
    day: date | None = None
    until: date | None = None
