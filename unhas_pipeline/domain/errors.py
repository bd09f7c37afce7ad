"""The failures that a user can put right."""

from collections.abc import Iterable, Sequence
from datetime import date

from unhas_pipeline.domain.advice import Advice, Step
from unhas_pipeline.domain.words import sentence


class UnhasError(Exception):
    """A failure whose message tells the user all they need, so no traceback is shown."""

    def __init__(self, text: str, advice: Advice | None = None) -> None:
        super().__init__(text)
        self.advice = advice

    @property
    def for_officer(self) -> str:
        """The message as the desk shows it."""
        return str(self)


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
    """Overrides that cannot all be kept. `subjects` are the aircraft and requests at fault.

    Each clash is the override's key in a file, and what is wrong with it.
    """

    def __init__(
        self, day: date, clashes: Sequence[tuple[str, str]], subjects: Iterable[str]
    ) -> None:
        self._heading, self._clashes = f"The decisions for {day} cannot all be kept:", clashes
        super().__init__("\n  ".join([self._heading, *map(": ".join, clashes)]))
        self.subjects = frozenset(subjects)

    @property
    def for_officer(self) -> str:
        """The message without the keys, which the desk does not show."""
        lines = (
            f"you have also decided this: {text}" if key.startswith("given") else text
            for key, text in self._clashes
        )
        return "\n".join([self._heading, *map(sentence, lines)])
