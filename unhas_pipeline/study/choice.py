"""Ranking fleets by their bill and the share that they fly on the day asked."""

from collections.abc import Mapping

from unhas_pipeline.study.fleets import Fleet
from unhas_pipeline.study.scenarios import Figures
from unhas_pipeline.study.tuning import TRIALS

Field = Mapping[Fleet, Figures]
_ROUNDING = 1e-9


def reaches(share: float, aim: float) -> bool:
    """Whether a share is enough. Exactly the aim is."""
    return share >= aim - _ROUNDING


def aim_of(field: Field, target: float) -> float:
    """The target, or if no fleet meets it, about the best that any does."""
    best = max(figures.share for figures in field.values())
    return target if reaches(best, target) else best - TRIALS.near_best


def cheapest_reaching(field: Field, aim: float) -> list[Fleet]:
    """The fleets that fly enough, cheapest first. At the same bill, the earlier in the field."""
    enough = (fleet for fleet, figures in field.items() if reaches(figures.share, aim))
    return sorted(enough, key=lambda fleet: (round(field[fleet].bill, 2), -field[fleet].share))


def ranked(field: Field, target: float) -> list[Fleet]:
    """The fleets that could be recommended, the best first. There is always one."""
    return cheapest_reaching(field, aim_of(field, target))


def front_of(field: Field) -> list[Fleet]:
    """The fleets that fly more than every cheaper one, cheapest first."""
    front: list[Fleet] = []
    for fleet in cheapest_reaching(field, 0):
        if not front or not reaches(field[front[-1]].share, field[fleet].share):
            front.append(fleet)
    return front


def shortlist(field: Field, target: float) -> list[Fleet]:
    """The best fleets, two with more in hand, and some from the widest gaps in the front below."""
    aim, front, best = aim_of(field, target), front_of(field), ranked(field, target)
    halfway = (aim + field[front[-1]].share) / 2
    safer = next(fleet for fleet in front if reaches(field[fleet].share, halfway))
    chosen = [*best[: TRIALS.finalists], safer, front[-1]]
    short = [fleet for fleet in front if not reaches(field[fleet].share, aim)]

    def gap(fleet: Fleet) -> float:
        return min(abs(field[fleet].bill - field[other].bill) for other in chosen)

    chosen += short[-1:]
    for _ in short[1 : TRIALS.below_target]:
        farthest = max(short, key=gap)
        if gap(farthest) > TRIALS.least_step * field[farthest].bill:
            chosen.append(farthest)
    return list(dict.fromkeys(chosen))
