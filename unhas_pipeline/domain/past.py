"""The part of a day that has flown when the rest of it is planned again."""

from dataclasses import dataclass

from unhas_pipeline.domain.plan import Consignment, Flight, LegId, Party


@dataclass(frozen=True)
class Past:
    """The part of a day that has already happened. A new plan keeps it as it is."""

    until: int
    """No further leg leaves before this minute."""
    flights: tuple[Flight, ...] = ()
    """The legs as they really flew, in order of aircraft and leg, numbered from 1 without gaps."""
    parties: tuple[Party, ...] = ()
    """All who have boarded, with their legs so far, whether or not those reach the destination."""
    consignments: tuple[Consignment, ...] = ()
    used_up: frozenset[LegId] = frozenset()
    """The legs of the plan to be kept that are flown or cancelled, by their numbers there."""
    gave_up: tuple[Party, ...] = ()
    """The parties that have boarded and then cancelled. They are not among `parties`."""
    cargo_gave_up: tuple[Consignment, ...] = ()
    binding: bool = True
    """False if the past was only supposed, for a day that had not yet come."""
    notice: int = 0
    """The minutes after `until` in which no take-off is new, or earlier than was published."""

    def of(self, aircraft: str) -> list[Flight]:
        """Give one aircraft's flights."""
        return [flight for flight in self.flights if flight.aircraft == aircraft]
