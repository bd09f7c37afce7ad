"""How the report names fleets and words their figures."""

import math
from collections import Counter

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.findings import Findings
from unhas_pipeline.study.fleets import Fleet, aircraft_of, present_fleet

PRESENT = "Present"


def labels_of(found: Findings) -> dict[Fleet, str]:
    """The finalists from the best, and then the other confirmed fleets from the fullest."""
    others = sorted(found.field, key=lambda fleet: -found.field[fleet].share)
    fleets = dict.fromkeys((*found.finalists, found.present, *others))
    letters = (chr(ord("A") + number) for number in range(len(fleets)))
    return {f: PRESENT if f == found.present else f"Fleet {next(letters)}" for f in fleets}


def percent(share: float) -> float:
    """Give a percentage to a tenth, rounded down so that a near miss never looks like the
    target.
    """
    return math.floor(round(1000 * share, 6)) / 10


def whole(amount: float) -> float:
    """Round an amount to a whole figure with thousands marks, which is never minus zero."""
    return float(round(amount))


def step_of(brief: Brief, aircraft: Aircraft) -> str:
    """What it takes to have an aircraft at its hub."""
    was = dict(present_fleet(brief)).get(aircraft.name)
    return "lease" if was is None else "keep" if was == aircraft.hub else f"move from {was}"


def make_up(brief: Brief, fleet: Fleet) -> str:
    """Describe a fleet's types by hub, such as "JUB: 2 Cessna 208B, Fokker 50; RUM: Mi8-T"."""
    by_hub: dict[str, Counter[str]] = {}
    for aircraft in aircraft_of(brief, fleet):
        by_hub.setdefault(aircraft.hub, Counter())[aircraft.type or aircraft.name] += 1
    return "; ".join(
        f"{hub}: " + ", ".join(f"{n} \u00d7 {t}" if n > 1 else t for t, n in sorted(types.items()))
        for hub, types in sorted(by_hub.items())
    )
