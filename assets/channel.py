"""What `unhas plan` and its Dagster process say to each other.

The command sends a `Span`, and then one day after another. For each, Dagster's process sends a
`Call` for every step, which is answered by the step's result or by `Failed`, and at last `Ended`.
"""

import pickle
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import IO, Any, NamedTuple


class Span(NamedTuple):
    """The days that may be run, and the private folder of their warehouse."""

    state: Path
    timezone: str
    last_day: date | None
    """The end of the chain, if it has one."""
    first: date
    reach: date


class Call(NamedTuple):
    """A method of the pipeline that an asset needs."""

    step: str
    arguments: tuple[Any, ...]


class Failed(NamedTuple):
    """A step's error, for the run's record."""

    kind: str
    text: str


class Ended(NamedTuple):
    """The end of a run."""

    error: Exception | None


class HungUpError(Exception):
    """The other process is gone, or has no more to say."""


class Channel(NamedTuple):
    """One process's ends of two pipes."""

    incoming: IO[bytes]
    outgoing: IO[bytes]

    def send(self, message: object) -> None:
        """If the other process is gone, the next `receive` tells."""
        content = pickle.dumps(message)
        with suppress(OSError):
            self.outgoing.write(content)
            self.outgoing.flush()

    def receive(self) -> Any:
        """Wait for a message."""
        try:
            return pickle.load(self.incoming)
        except (EOFError, pickle.UnpicklingError):
            raise HungUpError from None

    def close(self) -> None:
        """Hang up."""
        for pipe in self:
            with suppress(OSError):
                pipe.close()
