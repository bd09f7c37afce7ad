"""What a captain would object to in a plan made under the thesis rules."""

from unhas_pipeline.checker import breaches
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import counted

_KINDS = (
    ("Daylight is not kept on", "leg", breaches.daylight),
    ("The fuel reserve is not kept on", "leg", breaches.fuel),
    ("The payload is exceeded on", "leg", breaches.payload),
    ("Crew hours are exceeded on", "route", breaches.crew),
    ("A check is overrun on", "route", breaches.maintenance),
    ("The journey time is too long for", "passenger", breaches.journey_time),
)


def field_warnings(problem: Problem, plan: Plan) -> list[str]:
    """Give one sentence for each kind of field rule that a thesis-rule plan breaks."""
    if problem.rules.in_the_field:
        return []
    warnings = []
    for opening, noun, find in _KINDS:
        if found := list(find(problem, plan)):
            worst = max(found, key=lambda breach: breach.excess)
            count = counted(sum(breach.affected for breach in found), noun)
            warnings.append(
                f"{opening} {count} (at worst, {worst.who} {worst.what}); "
                'the setting rules = "field" would prevent that.'
            )
    return warnings
