"""The overrides that were made at the desk. The register has each as a thing of its own."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from typing import Any

from unhas_pipeline.domain.overrides import Decision, Overrides
from unhas_pipeline.register.things import Kind, Thing, Value


def decision(day: date, about: str, subject: str, wanted: Any) -> tuple[Thing, Value]:
    """A thing for the register. `about` is a key of an overrides file."""
    value = {"about": about, "subject": subject, "wanted": wanted}
    return Thing(Kind.DECISION, f"{day} {about} {subject}".strip()), value


def decisions_in(day: date, values: Mapping[str, Any]) -> Iterator[tuple[Thing, Value]]:
    """Turn the values of an overrides file into the desk's decisions."""
    for about, given in values.items():
        if about in ("routes", "departures"):
            yield from (decision(day, about, subject, wanted) for subject, wanted in given.items())
        elif about == "seats":
            for request in dict.fromkeys(seat["request"] for seat in given):
                yield decision(day, about, request, [s for s in given if s["request"] == request])
        elif about == "must_fly":
            yield from (decision(day, about, request, True) for request in given)
        else:
            yield decision(day, about, "", given)


def text_of(value: Value) -> str:
    """What a decision says."""
    subject, wanted = value["subject"], value["wanted"]
    match value["about"]:
        case "routes":
            return f"{subject} flies {wanted}" if wanted else f"{subject} does not fly"
        case "departures":
            return f"{subject} leaves at {wanted}"
        case "seats":
            return f"{subject} is on {', '.join(s.get('flight') or s['aircraft'] for s in wanted)}"
        case "must_fly":
            return f"{subject} must fly"
        case "select":
            return f"The plan is the one in which {wanted.partition('=')[2]} wait"
    return f"Passengers change aircraft only at {', '.join(wanted) or 'no airport'}"


def read_decision(
    key: str, value: Value, read: Callable[[dict[str, Any]], Overrides | None]
) -> Decision | None:
    """Read a stored decision. None if its booking, aircraft or airport has gone."""
    about, subject, wanted = value["about"], value["subject"], value["wanted"]
    given = {subject: wanted} if about in ("routes", "departures") else wanted
    overrides = read({about: [subject] if about == "must_fly" else given})
    return None if overrides is None else Decision(key, text_of(value), subject, overrides)
