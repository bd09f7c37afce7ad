"""The state in which an aircraft begins the flying that is to be planned."""

from dataclasses import dataclass

from unhas_pipeline.domain.clock import MINUTES_PER_DAY


@dataclass(frozen=True)
class Start:
    """Where and in what state an aircraft starts. Its route leaves from `place`."""

    place: str
    ready: int = 0
    """The earliest take-off, in minutes after midnight."""
    fuel_used_minutes: float = 0.0
    """The block time since it last refuelled."""
    block_minutes: int = 0
    """The block time that its crew has flown that day."""
    duty_from: int | None = None
    """Its crew's first take-off of the day, if that is past."""
    visited: tuple[str, ...] = ()
    """Its route of the day so far, which counts towards the limits on legs and landings."""
    notice_until: int = 0
    announced: tuple[tuple[str, str, int], ...] = ()
    """The legs that may leave before that minute: origin, destination and published take-off."""
    leave_by: int = MINUTES_PER_DAY
    """The latest take-off, where it has landed at an airport that limits its time on the ground."""

    def soonest(self, origin: str, destination: str) -> int:
        """The first minute at which a leg may leave."""
        published = (minute for *ends, minute in self.announced if ends == [origin, destination])
        return max(self.ready, min([self.notice_until, *published]))

    @property
    def legs_flown(self) -> int:
        """The legs that it has flown that day."""
        return max(len(self.visited) - 1, 0)
