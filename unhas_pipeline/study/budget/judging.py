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


@dataclass
class Judge:
    """Ranks services. It learns how far the estimates are from the whole planner's bills."""

    brief: Brief
    budget: float
    fullest: Service
    """The present fleet on all days that are asked for. Whom it leaves, no fleet is blamed for."""
    reserve: float = 0.0
    """The share of more flying that the bill should have room for."""
    factor: float = 1.0

    def bill(self, service: Service, more: float = 0.0) -> float:
        """Give a service's bill for a month."""
        return service.bill((1 + more) * (1 if service.scenario.in_full else self.factor))

    def level(self, service: Service) -> float:
        """Give the bill with its reserve. That is the bill that has to fit the budget."""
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

    def excess(self, service: Service, care: float = BUDGET.allowance) -> float:
        """The share that is lost or finds no seat, beyond what `target_share` allows.

        Other months differ, so a choice uses only the share `care` of that. Whom the present fleet
        cannot fly does not count, and a few passengers may always be lost.
        """
        own, least = service.harms, self.fullest.harms
        allowed = max(care * (1 - self.brief.target), BUDGET.few / self._booked)
        return max(round(own.lost + own.late - least.lost - least.late - allowed, 9), 0.0)

    def is_sound(self, service: Service) -> bool:
        """Whether the essential strips really keep their service."""
        share = 1 - self.brief.target + self.fullest.essential_left / self._booked
        spared = service.essential_left <= self.fullest.essential_left
        return spared or service.essential_left <= share * service.booked

    def harm_of(self, toll: Toll) -> float:
        """Give the harm of a timetable alone, in days that a passenger is moved."""
        return self.brief.lost_days * toll.lost + toll.days_moved + toll.bookings / 1000

    def days_lost(self, service: Service) -> float:
        """Give the days of harm for each passenger, where one without a seat counts as lost."""
        harms = service.harms
        days = self.brief.lost_days * (harms.lost + harms.late) + harms.days_moved
        return days + service.toll.bookings / 1000 / (service.booked or 1)

    def harm(self, service: Service) -> float:
        """Give a service's harm as one figure, for the search."""
        grave = self.excess(service) + (not self.is_sound(service))
        return service.booked * (self.days_lost(service) + BUDGET.grave_harm * grave)

    def loss(self, service: Service) -> tuple[float, float]:
        """What services are ranked by."""
        return self.excess(service) > 0, round(self.days_lost(service), 9)

    def fits(self, amount: float) -> bool:
        """Exactly the budget does."""
        return amount <= self.budget + _CENT

    def best(self, services: Iterable[Service]) -> Service:
        """Choose the best service within the budget, or else the best of the cheapest."""

        def rank(each: Service) -> tuple[object, ...]:
            bill = self.level(each)
            over = 0 if self.fits(bill) else round(bill, 2)
            is_new = each.fleet != present_fleet(self.brief)
            return not self.is_sound(each), over, self.loss(each), is_new, bill

        return min(services, key=rank)

    def front(self, services: Iterable[Service]) -> list[Service]:
        """List the services that serve better than every cheaper one, cheapest first."""
        front: list[Service] = []
        sound = filter(self.is_sound, services)
        for each in sorted(sound, key=lambda each: (round(self.level(each), 2), self.loss(each))):
            if not front or self.loss(each) < self.loss(front[-1]):
                front.append(each)
        return front

    @property
    def _booked(self) -> int:
        return self.fullest.booked or 1
