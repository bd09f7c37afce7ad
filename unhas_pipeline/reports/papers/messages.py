"""A notice as the draft of an e-mail, and as a calendar file."""

import re
from collections.abc import Iterator
from datetime import timedelta
from email.message import EmailMessage
from email.policy import SMTP
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event

from unhas_pipeline.domain.check_in import minute_on
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.reports.content.itineraries import Part
from unhas_pipeline.reports.content.notices import Notice
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.reports.wording import airport_name, flight_name, long_date, moment, readable

_METHOD = "PUBLISH"
_NO_ADDRESS = "no-reply@desk.invalid"


def file_name(problem: Problem, notice: Notice, ending: str) -> str:
    """Name a notice's download, such as flights-2015-04-13-WFP.eml."""
    words = re.findall(r"\w+", notice.to.removeprefix(f"{problem.day}/"))
    return f"flights-{problem.day}-{'-'.join(words)[:60]}.{ending}"


def check_in(problem: Problem, part: Part, issue: Issue, minutes: int) -> str:
    """The sentence that tells those who fly when to be at the airport."""
    usual = part.hops[0].flight.departure - minutes
    if _to_be_there(problem, part, issue, minutes) > usual:
        return "Check in at once"
    return f"Check in by {moment(problem, max(usual, 0)).local}"


def _to_be_there(problem: Problem, part: Part, issue: Issue, minutes: int) -> int:
    """The end of their check-in, or the time of issue if they learn of it only after that."""
    take_off = part.hops[0].flight.departure
    told = [minute_on(problem.day, issue.at.astimezone(ZoneInfo(problem.rules.timezone)))]
    told += [problem.check_in.now] if problem.check_in else []
    late = (minute for minute in told if minute is not None and not part.was_due)
    return max([take_off - minutes, *late])


def email_draft(problem: Problem, notice: Notice, issue: Issue, minutes: int, sender: str) -> bytes:
    """Write a notice as an e-mail without an address, which a mail program opens for writing."""
    message = EmailMessage(SMTP)
    to = readable(" ".join(notice.to.split()))
    message["Subject"] = f"Flights on {long_date(problem.day)} for {to}, version {issue.version}"
    message["X-Unsent"] = "1"
    lines = [issue.warning, f"{issue.stamp(problem)}. Times are local.", ""]
    if notice.changes:
        changed = (f"{c.subject}: was {c.before}; is now {c.after}" for c in notice.changes)
        lines += ["Changed since you were last told:", *changed, ""]
    for request, parts in notice.itineraries:
        lines += [
            *(line for part in parts for line in _lines(problem, request, part, issue, minutes)),
            "",
        ]
    if not notice.itineraries:
        lines.append("You no longer have a booking on this day.")
    message.set_content("\n".join(lines).lstrip())
    calendar = calendar_file(problem, notice, issue, minutes, sender)
    name, about = file_name(problem, notice, "ics"), {"charset": "utf-8", "method": _METHOD}
    message.add_attachment(calendar, "text", "calendar", filename=name, params=about)
    return message.as_bytes()


def calendar_file(
    problem: Problem, notice: Notice, issue: Issue, minutes: int, sender: str
) -> bytes:
    """An event for each party. A later version's replaces it, or cancels it if they are gone."""
    calendar = Calendar()
    calendar.add("prodid", "-//unhas-pipeline//notice//EN")
    calendar.add("version", "2.0")
    calendar.add("method", _METHOD)

    def add(request: Request, number: int) -> Event:
        event = Event()
        event.add("uid", f"{digest_of((str(problem.day), request.request_id, number))}@unhas")
        event.add("sequence", issue.version)
        event.add("dtstamp", issue.at)
        event.add("organizer", f"mailto:{sender or _NO_ADDRESS}", {"CN": "Tasking desk"})
        calendar.add_component(event)
        return event

    def cancel(event: Event, summary: str) -> None:
        event.add("summary", summary)
        event.add("dtstart", problem.day)
        event.add("status", "CANCELLED")

    for request, parts in notice.itineraries:
        for number, part in enumerate(parts):
            event = add(request, number)
            trip = f"{request.origin} to {request.destination}, {part.amount}"
            lines = (issue.warning, *_lines(problem, request, part, issue, minutes))
            event.add("description", "\n".join(filter(None, lines)))
            if part.hops:
                first, last = part.hops[0].flight, part.hops[-1].flight
                event.add(
                    "summary", f"{'NEEDS A NEW PLAN: ' * issue.outdated}{flight_name(first)} {trip}"
                )
                event.add("status", "TENTATIVE" if issue.outdated else "CONFIRMED")
                event.add("location", airport_name(problem, first.origin))
                early = timedelta(
                    minutes=first.departure - _to_be_there(problem, part, issue, minutes)
                )
                event.add("dtstart", problem.instant(first.departure) - max(early, timedelta()))
                event.add("dtend", problem.instant(last.arrival))
            else:
                cancel(event, f"Not flying: {trip}")
    for (_, number), request in notice.withdrawn.items():
        cancel(add(request, number), f"Withdrawn: {request.origin} to {request.destination}")
    return bytes(calendar.to_ical())


def _lines(
    problem: Problem, request: Request, part: Part, issue: Issue, minutes: int
) -> Iterator[str]:
    ends = (airport_name(problem, code) for code in (request.origin, request.destination))
    yield f"{request.booking_reference} {' to '.join(ends)}: {part.amount}, {part.fate}".strip()
    if part.names:
        yield f"  {part.names}"
    if part.hops:
        yield f"  {check_in(problem, part, issue, minutes)}"
    for hop in part.hops:
        leaves = f"{hop.flight.origin} {hop.leaves.local}"
        lands = f"{hop.flight.destination} {hop.lands.local}"
        yield f"  {flight_name(hop.flight)} {leaves} to {lands}, then {hop.then}"
