"""`unhas ask`."""

import getpass
import json
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from unhas_pipeline.cli import options
from unhas_pipeline.domain.rules import MAX_PASSENGERS, Rules
from unhas_pipeline.domain.words import counted

if TYPE_CHECKING:
    from unhas_pipeline.desk.asking import Seats

_IN_JSON = ("seats", "extra_cost", "flights", "other_days", "why_not", "extra_flight")
_FLIGHT = "  {flight} {origin} {departure} to {destination} {arrival}: {passengers}"


@click.command()
@click.argument("day", type=options.DAY)
@click.argument("origin")
@click.argument("destination")
@click.argument("passengers", type=click.IntRange(1, MAX_PASSENGERS))
@options.data
@options.warehouse
@options.repeatable_flags
@click.option("--book", "reference", metavar="REFERENCE", help="Promise them all, or none.")
@click.option("--organisation", default="", help="Whose booking that is.")
@click.option("--by", default="", metavar="NAME", help="Who books. Unset: the system's user.")
@click.option("--json", "as_json", is_flag=True, help="Print one object, for programs.")
def ask(
    day: date,
    origin: str,
    destination: str,
    passengers: int,
    data: Path | None,
    warehouse: Path | None,
    reference: str | None,
    organisation: str,
    by: str,
    as_json: bool,
    **flags: Any,
) -> int:
    """Say how many seats can be promised without losing anyone who is on the day's plan."""
    from unhas_pipeline.cli.status import Status
    from unhas_pipeline.desk import asking
    from unhas_pipeline.desk.backend import DeskBackend, Signature
    from unhas_pipeline.publishing.locations import data_path, paths_at

    backend = DeskBackend(data_path(data), paths_at(warehouse), options.given(flags))
    details = {"booking_reference": reference or "", "organisation": organisation}
    with Status() as status:
        answer = asking.ask(
            backend, asking.Enquiry(day, origin, destination, passengers, details), status
        )
    is_booked = reference is not None and answer.promise is not None
    if is_booked:
        asking.promise(backend, answer, Signature(by or getpass.getuser()))
    if as_json:
        fields = {name: getattr(answer, name) for name in _IN_JSON}
        click.echo(json.dumps(fields | {"booked": is_booked}, default=str))
    else:
        click.echo("\n".join(_lines(answer, reference, backend.folder().settings.rules)))
    return int(reference is not None and not is_booked)


def _lines(answer: "Seats", reference: str | None, rules: Rules) -> Iterator[str]:
    day, asked = answer.enquiry.day, counted(answer.enquiry.passengers, "seat")
    cost = f", at an extra cost of {rules.money(answer.extra_cost)}" if answer.seats else ""
    yield f"{answer.seats} of {asked} can be promised on {day}{cost}. {answer.why_not}".strip()
    yield from (_FLIGHT.format(**flight) for flight in answer.flights)
    if extra := answer.extra_flight:
        more = f"{counted(extra['seats'], 'seat')} more, for {rules.money(extra['cost'])}"
        yield f"Beyond the schedule, and not promised: {more}. {extra['text']}."
    if not answer.promise:
        others = ", ".join(map(str, answer.other_days)) or "none nearby"
        yield f"Other days with room for all: {others}."
    if reference is not None:
        yield f"Booked {reference}".strip() + "." if answer.promise else "Nothing was booked."
        if answer.is_planned:
            yield f"The day's draft has them. To publish it: unhas approve {day} --by NAME"
