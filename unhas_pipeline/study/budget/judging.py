"""Weighing services against a budget and against each other."""

from collections.abc import Iterable
from dataclasses import dataclass

from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.budget.points import Service
from unhas_pipeline.study.budget.tuning import BUDGET
from unhas_pipeline.study.fleets import present_fleet
from unhas_pipeline.study.timetables import Toll

_CENT = 0.005
_FACTORS = (0.8, 1.3)


def harm_of(toll: Toll) -> float:
    """That of a timetable alone."""
    return BUDGET.lost_harm * toll.lost + toll.days_moved + toll.bookings / 100


@dataclass
class Judge:
    """It learns how far the estimates are from the whole planner's bills."""

    brief: Brief
    budget: float
    fullest: Service
    """The present fleet on all days that are asked for. Whom it leaves, no fleet is blamed for."""
    reserve: float = 0.0
    """The share of more flying that the bill should have room for."""
    factor: float = 1.0

    def bill(self, service: Service, more: float = 0.0) -> float:
        """For a month."""
        return service.bill((1 + more) * (1 if service.scenario.in_full else self.factor))

    def level(self, service: Service) -> float:
        """With the reserve."""
        return self.bill(service, self.reserve)

    def learn(self, estimate: Service, confirmed: Service, trust: float) -> None:
        """Move the factor on the estimates' hours so far towards where these two agree."""
        (low, high), aim, before = _FACTORS, self.level(confirmed), self.factor
        if abs(self.level(estimate) - aim) > _CENT:
            for _ in range(40):
                self.factor = (low + high) / 2
                is_low = self.level(estimate) < aim - _CENT / 2
                low, high = (self.factor, high) if is_low else (low, self.factor)
            self.factor = before + trust * (high - before)

    def excess(self, service: Service) -> int:
        """Those who find no seat, beyond the allowance."""
        share = BUDGET.allowance * (1 - self.brief.target) + self.fullest.late / self._booked
        return max(service.late - int(share * service.booked + _CENT), 0)

    def is_sound(self, service: Service) -> bool:
        """Whether the essential strips really keep their service."""
        share = 1 - self.brief.target + self.fullest.essential_left / self._booked
        spared = service.essential_left <= self.fullest.essential_left
        return spared or (
            not self.excess(service) and service.essential_left <= share * service.booked
        )

    def harm(self, service: Service) -> float:
        """As one figure, for the search."""
        unsound = 0 if self.is_sound(service) else BUDGET.lost_harm * service.booked
        waiting = BUDGET.late_harm * service.late + BUDGET.excess_harm * self.excess(service)
        return unsound + waiting + harm_of(service.toll)

    def loss(self, service: Service) -> tuple[float, float]:
        """The shares by which services are ranked: the lost, and then the days moved."""
        lost = service.toll.lost + self.excess(service)
        days = service.toll.days_moved + service.late + service.toll.bookings / 1000
        return lost / (service.booked or 1), days / (service.booked or 1)

    def fits(self, amount: float) -> bool:
        """Exactly the budget does."""
        return amount <= self.budget + _CENT

    def best(self, services: Iterable[Service]) -> Service:
        """Of those within the budget, or else of the cheapest. Nobody is lost for the reserve."""

        def rank(each: Service) -> tuple[object, ...]:
            bill, (lost, days) = self.bill(each), self.loss(each)
            over = 0 if self.fits(bill) else round(bill, 2)
            is_tight = not self.fits(self.level(each))
            is_new = each.fleet != present_fleet(self.brief)
            return not self.is_sound(each), over, lost, is_tight, days, is_new, bill

        return min(services, key=rank)

    def front(self, services: Iterable[Service]) -> list[Service]:
        """Those that serve better than every cheaper one, cheapest first."""
        front: list[Service] = []
        sound = filter(self.is_sound, services)
        for each in sorted(sound, key=lambda each: (round(self.bill(each), 2), self.loss(each))):
            if not front or self.loss(each) < self.loss(front[-1]):
                front.append(each)
        return front

    @property
    def _booked(self) -> int:
        return self.fullest.booked or 1
