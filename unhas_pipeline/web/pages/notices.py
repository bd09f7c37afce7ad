"""Telling each organisation of its own passengers."""

from functools import partial

from starlette.responses import Response

from unhas_pipeline.desk import telling
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.reports.papers import messages
from unhas_pipeline.reports.wording import airport_name
from unhas_pipeline.web.context import PageContext, address

_FILES = {
    "eml": (messages.email_draft, "message/rfc822"),
    "ics": (messages.calendar_file, "text/calendar; charset=utf-8; method=PUBLISH"),
}


def show(context: PageContext) -> Response:
    """Show a day's notices. Those who have yet to be told come first."""
    found = telling.notices_of(context.backend, context.view)[1] if context.view.published else {}
    given = {
        to: telling.last_given(context.desk.overview.folder(), context.day, to) for to in found
    }
    untold = {to: each for to, each in found.items() if each.changes or not given[to]}
    rest = {to: each for to, each in found.items() if to not in untold}
    return context.day_page("notices.html", untold=untold, told=rest, given=given)


def mark_told(context: PageContext) -> Response:
    """Note that one addressee, or all that the page listed, have the version that it showed."""
    issue, found = telling.notices_of(context.backend, context.view)
    chosen = {to: found[to] for to in context.form.getlist("to") if to in found}
    if not (chosen and 0 < (version := context.count("version")) <= issue.version):
        raise UnhasError("There is no such notice.")
    return context.store(
        lambda _: telling.told(context.day, version, chosen), address(context.day, "notices")
    )


def one(context: PageContext) -> Response:
    """A notice to print, as an e-mail, or for a calendar."""
    view, kind = context.view, context.request.path_params["kind"]
    issue, found = telling.notices_of(context.backend, view)
    if (notice := found.get(context["to"].casefold())) is None or view.published is None:
        raise UnhasError("There is no such notice.")
    problem, settings = view.published.problem, context.desk.overview.folder().settings
    minutes = settings.check_in_minutes
    if kind in _FILES:
        write, media_type = _FILES[kind]
        content = write(problem, notice, issue, minutes, settings.desk_email)
        return context.download(messages.file_name(problem, notice, kind), content, media_type)
    return context.page(
        "notice.html",
        notice=notice,
        day=view.day,
        stamp=issue.stamp(problem),
        warning=issue.warning,
        airport=partial(airport_name, problem),
        check_in=lambda part: messages.check_in(problem, part, issue, minutes),
    )
