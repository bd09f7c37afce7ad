"""The failures that a user can put right."""

from collections.abc import Iterable
from datetime import date

from unhas_pipeline.domain.advice import Advice, Step


class UnhasError(Exception):
    """A failure whose message tells the user all they need, so no traceback is shown."""

    def __init__(self, text: str, advice: Advice | None = None) -> None:
        super().__init__(text)
        self.advice = advice


class NoDraftError(UnhasError):
    """A day that was to be approved has no draft."""

    def __init__(self, day: date) -> None:
        super().__init__(f"{day} has no draft.", Advice(Step.MAKE_DRAFT, day))


class FaultyPlanError(UnhasError):
    """A plan that the checker rejects."""

    def __init__(self, day: date, faults: list[str]) -> None:
        heading = f"The plan of {day} breaks rules and is not published:"
        super().__init__("\n  ".join([heading, *faults]))


class OverridesError(UnhasError):
    """Overrides that cannot all be kept. `subjects` are the aircraft and requests at fault."""

    def __init__(self, day: date, clashes: Iterable[str], subjects: Iterable[str]) -> None:
        super().__init__("\n  ".join([f"The decisions for {day} cannot all be kept:", *clashes]))
        self.subjects = frozenset(subjects)
