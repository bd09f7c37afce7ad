"""Telling each organisation of its own passengers."""

from functools import partial

from starlette.responses import Response

from unhas_pipeline.desk.telling import notices_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.reports.papers import messages
from unhas_pipeline.reports.wording import airport_name
from unhas_pipeline.web.visits import Visit

_FILES = {
    "eml": (messages.email_draft, "message/rfc822"),
    "ics": (messages.calendar_file, "text/calendar"),
}


def show(visit: Visit) -> Response:
    """The list."""
    found = notices_of(visit.office, visit.view)[1] if visit.view.published else {}
    return visit.day_page("notices.html", notices=found)


def one(visit: Visit) -> Response:
    """A notice to print, as an e-mail, or for a calendar."""
    view, kind = visit.view, visit.request.path_params["kind"]
    issue, found = notices_of(visit.office, view)
    if (notice := found.get(visit["to"].casefold())) is None or view.published is None:
        raise UnhasError("There is no such notice.")
    problem, minutes = (
        view.published.problem,
        visit.desk.overview.folder().settings.check_in_minutes,
    )
    if kind in _FILES:
        write, media_type = _FILES[kind]
        content = write(problem, notice, issue, minutes)
        return visit.download(f"flights-{view.day}.{kind}", content, media_type)
    return visit.page(
        "notice.html",
        notice=notice,
        day=view.day,
        stamp=issue.stamp(problem),
        warning=issue.warning,
        airport=partial(airport_name, problem),
        check_in=lambda part: messages.check_in(problem, part, issue, minutes),
    )
