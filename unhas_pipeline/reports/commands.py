"""Advice in the words of the terminal. Dagster's logs use them too."""

from unhas_pipeline.domain.advice import Advice, Step
from unhas_pipeline.domain.errors import UnhasError

_COMMANDS = {
    Step.PLAN_DUE: "Run: unhas plan",
    Step.PLAN_FROM: "Plan from there: unhas plan {day} {until}",
    Step.REPAIR_FROM: "Plan from there: unhas plan {day} {until} --keep",
    Step.PLAN_WHOLE_DAY: "To plan all of it again: unhas plan {day}",
    Step.PLAN_REST: "To change the flights that have not left: unhas plan {day} --from HH:MM",
    Step.MAKE_DRAFT: "To make one: unhas plan {day} --draft",
    Step.UPDATE_DRAFT: "To draft it again with the least change: unhas plan {day} --draft --keep",
    Step.APPROVE_FIRST: "Approve its draft first: unhas approve {day} --by NAME",
    Step.TAKE_CHEAPEST: "To take the cheaper way, add --cheapest.",
    Step.NAME_A_FLIGHT: 'To name a flight, give flight = "..." in place of aircraft.',
}


def command_for(advice: Advice) -> str:
    """The sentence that tells what to type."""
    return _COMMANDS[advice.step].format(day=advice.day, until=advice.until)


def with_command(error: UnhasError) -> str:
    """A refusal, followed by what to type."""
    if error.advice is None:
        return str(error)
    gap = "\n" if "\n" in str(error) else " "
    return f"{error}{gap}{command_for(error.advice)}"
