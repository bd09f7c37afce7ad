"""What the desk's pages share: the operation, who is asking, and how a page or a job answers."""

import os
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any
from urllib.parse import quote, unquote, urlencode
from zoneinfo import ZoneInfo

from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from unhas_pipeline.desk.journal import ConflictError, Edit
from unhas_pipeline.desk.office import Approver, Office
from unhas_pipeline.desk.overview import DayState, DayView, Overview
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.reports.names import DESK_URL
from unhas_pipeline.reports.pages.rendering import templates
from unhas_pipeline.reports.times import long_date
from unhas_pipeline.web.guards import HEADERS, login_of, tidy_name
from unhas_pipeline.web.work import Finding, Job, Jobs

NAME_COOKIE = "desk_name"
_PATIENCE_SECONDS = 1.5
_TEMPLATES = templates("unhas_pipeline.web")
_TEMPLATES.filters |= {"clock": clock, "long_date": long_date}


@dataclass
class Desk:
    """Who may use it is settled at the start, so that a fault in the settings opens no door."""

    office: Office
    approve: Approver
    settings: Settings
    trouble: Callable[[], str] = str
    """Says why the nights would not be planned, if they would not."""
    jobs: Jobs = field(default_factory=Jobs)

    def __post_init__(self) -> None:
        self.overview = Overview(self.office)
        self.office.journal.recover()

    def warm_up(self, load_search: Callable[[], None]) -> None:
        """Load the search and read this week, before anybody waits for them."""

        def load() -> None:
            with suppress(UnhasError):
                self.overview.days(self.overview.day_to_show())
            load_search()

        threading.Thread(target=load, daemon=True).start()


def address(*parts: object, **query: object) -> str:
    """Of one of the desk's pages."""
    path = "/".join([DESK_URL, *(quote(str(part), safe="") for part in parts)]) + "/" * (not parts)
    return f"{path}?{urlencode(query)}" if query else path


@dataclass
class Visit:
    """One request, with its form."""

    desk: Desk
    request: Request
    form: Mapping[str, str]
    """Or for a page, its query."""
    file: tuple[str, bytes] | None = None

    def __getitem__(self, name: str) -> str:
        return self.form.get(name, "").strip()

    @property
    def office(self) -> Office:
        """The operation."""
        return self.desk.office

    @property
    def day(self) -> date:
        """That of the address."""
        return self.date_of(self.request.path_params["day"])

    def date_of(self, text: str) -> date:
        """A day as an address or a form spells it."""
        with suppress(ValueError):
            if 1900 < (day := date.fromisoformat(text)).year < 3000:
                return day
        raise UnhasError(f"{text!r} is not a day such as 2015-04-13.")

    @property
    def view(self) -> DayView:
        """That day as it stands."""
        return self.desk.overview.days(self.day)[0]

    @property
    def name(self) -> str:
        """The officer's, if it is known."""
        if (login := login_of(self.request.headers, self.desk.settings)) is not None:
            return login
        typed = self["by"] if self.request.method == "POST" else ""
        return tidy_name(typed or unquote(self.request.cookies.get(NAME_COOKIE, "")))

    @property
    def by(self) -> str:
        """The same, without which nothing is changed."""
        if not self.name:
            how = "The login gave none." if self.desk.settings.user_header else "Please type it."
            raise UnhasError(f"Each change is stored with your name. {how}")
        return self.name

    def plain(self, text: object) -> str:
        """Without the server's paths."""
        return str(text).replace(f"{self.office.data}{os.sep}", "")

    def local(self, moment: datetime) -> str:
        """By the operation's clock."""
        zone = ZoneInfo(self.desk.overview.folder().settings.timezone)
        return f"{moment.astimezone(zone):%d %b %H:%M}"

    def page(self, template: str, status: int = 200, **values: Any) -> Response:
        """One of the desk's."""
        shared = {"visit": self, "address": address, "DayState": DayState, "plain": self.plain}
        return HTMLResponse(
            _TEMPLATES.get_template(template).render(shared | values), status, HEADERS
        )

    def day_page(self, template: str, **values: Any) -> Response:
        """One of a day's. Its forms say how the day was when it was made."""
        seen = self.office.mark(self.day)
        return self.page(template, view=self.view, day=self.day, seen=seen, **values)

    def refusal(self, error: Exception | None, back: str) -> Response:
        """Say why it cannot be done."""
        status = 409 if isinstance(error, ConflictError) else 400
        return self.page("refusal.html", status, error=error, back=back)

    def download(self, name: str, content: bytes, media_type: str) -> Response:
        """A file to save."""
        saved = {"Content-Disposition": f'attachment; filename="{name}"'}
        return Response(content, 200, HEADERS | saved, media_type)

    def go(self, to: str) -> Response:
        """Send the browser on."""
        return RedirectResponse(to, 303, HEADERS)

    def work(self, job: Job, work: Callable[[Progress], Finding]) -> Response:
        """Start a job, and go to its page. A quick one has ended by then."""
        self.desk.jobs.start(job, work).ended.wait(_PATIENCE_SECONDS)
        return self.go(address("work", job.key))

    def store(self, edit: Edit) -> None:
        """Keep a change that needs no planning, if the day can still be read with it."""
        by, day = self.by, edit.day
        self.office.require_unchanged(day, self["seen"])
        with self.office.trying(edit) as folder:
            self.office.check(folder, day)
        self.office.keep(edit, by, self["seen"])
