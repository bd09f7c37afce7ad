"""What the desk's pages share: the operation, who is asking, and how a page or a job answers."""

import os
import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import partial
from typing import IO, Any
from urllib.parse import quote, unquote, urlencode
from zoneinfo import ZoneInfo

from starlette.datastructures import ImmutableMultiDict
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from unhas_pipeline.desk import example, operation
from unhas_pipeline.desk.backend import DeskBackend, DoubtError, Maker, Signature
from unhas_pipeline.desk.drafting import Approver, plan_digest
from unhas_pipeline.desk.overview import DayState, DayView
from unhas_pipeline.desk.searching import search
from unhas_pipeline.desk.words import (
    TABLE_NOUNS,
    button_for,
    fault_words,
)
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.domain.words import money, sentence, short_date
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.formats.text import MAX_FILE_BYTES
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.register.things import ConflictError, StoredChange
from unhas_pipeline.reports.names import DESK_URL
from unhas_pipeline.reports.pages.rendering import templates
from unhas_pipeline.reports.wording import long_date, readable
from unhas_pipeline.web.guards import HEADERS, login_of, tidy_name
from unhas_pipeline.web.work import Job, JobResult, Jobs

NAME_COOKIE = "desk_name"
_PATIENCE_SECONDS = 1.5
_TEMPLATES = templates("unhas_pipeline.web")
_TEMPLATES.filters |= {"clock": clock, "long_date": long_date, "short_date": short_date}
_TEMPLATES.filters |= {"digest": digest_of, "sentence": sentence}


@dataclass
class Desk:
    """Who may use it is settled at the start, so that a fault in the settings opens no door."""

    backend: DeskBackend
    approve: Approver
    settings: Settings
    trouble: Callable[[], str] = str
    """Says why the nights would not be planned, if they would not."""
    jobs: Jobs = field(default_factory=Jobs)
    example_of: "Desk | None" = None
    """If this is the example's desk: the desk of the real operation."""

    def __post_init__(self) -> None:
        self.overview, self.own = self.backend.overview, self.example_of or self
        self.is_example = bool(self.example_of) or example.has_example_files(self.backend)
        self._lock = threading.Lock()
        self.shown = self._desk_of(
            None if self.example_of else example.example_backend(self.backend)
        )
        """The desk that people see. It is that of the example while the example is tried."""

    def start_example(self) -> None:
        """Start the example.

        That is refused once there is an operation, whose officers would see it.
        """
        with self._lock:
            if not self.overview.folder().is_new:
                raise UnhasError("This desk has an operation already, so it has no example.")
            self.shown = self._desk_of(example.example_backend(self.backend, start=True))

    def leave_example(self) -> None:
        """Delete the example, if there is one."""
        with self._lock:
            if self.shown is not self:
                for job in self.shown.jobs.under_way():
                    job.stopped = job.can_stop
                    job.ended.wait()
                self.shown = self
                example.remove_example(self.backend)

    def _desk_of(self, backend: DeskBackend | None) -> "Desk":
        if backend is None:
            return self
        return Desk(
            backend, partial(example.approve_example, backend), self.settings, example_of=self
        )

    def warm_up(self, load_search: Callable[[], None]) -> None:
        """Load the search and read this week, before anybody waits for them."""

        def load() -> None:
            with suppress(UnhasError):
                self.overview.days(self.overview.day_to_show())
                search(self.backend, "a")
            load_search()
            self.backend.limits.latest()

        threading.Thread(target=load, daemon=True).start()


def address(*parts: object, **query: object) -> str:
    """Give the address of one of the desk's pages."""
    path = "/".join([DESK_URL, *(quote(str(part), safe="") for part in parts)]) + "/" * (not parts)
    return f"{path}?{urlencode(query)}" if query else path


@dataclass
class PageContext:
    """One HTTP request to the desk, with its form."""

    desk: Desk
    request: Request
    form: ImmutableMultiDict[str, str]
    """The form that was sent, or else the query of the page's address."""
    file: tuple[str, IO[bytes]] | None = None
    token: str = field(default_factory=lambda: secrets.token_urlsafe(9))
    """Tells the forms of the page that is being made from those of any other."""

    def __getitem__(self, name: str) -> str:
        return self.form.get(name, "").strip()

    @property
    def backend(self) -> DeskBackend:
        """The operation that the desk works on."""
        return self.desk.backend

    @property
    def day(self) -> date:
        """The day in the address."""
        return self.date_of(self.request.path_params["day"])

    def date_of(self, text: str) -> date:
        """A day as an address or a form spells it."""
        with suppress(ValueError):
            if 1900 < (day := date.fromisoformat(text)).year < 3000:
                return day
        raise UnhasError(f"{text!r} is not a day such as 2015-04-13.")

    @property
    def view(self) -> DayView:
        """The view of the day in the address."""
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
        """The officer's name. Without one, nothing can be changed."""
        if not self.name:
            how = "The login gave none." if self.desk.settings.user_header else "Please type it."
            raise UnhasError(f"Each change is stored with your name. {how}")
        return self.name

    @property
    def signature(self) -> Signature:
        """Who sends the form, and a digest that is equal if it is sent twice.

        A form that no page of ours made has no digest.
        """
        sent = sorted(item for item in self.form.multi_items() if item[0] != "by")
        return Signature(self.by, digest_of((self.request.url.path, sent)) if self["token"] else "")

    @property
    def stored(self) -> StoredChange | None:
        """The change that has led to this page."""
        if not (number := self.request.query_params.get("stored", "")).isdecimal():
            return None
        with self.backend.history() as register:
            return register.change(int(number[:15]))

    @property
    def here(self) -> str:
        """This page's address, for a form to come back to."""
        query = [item for item in self.request.query_params.multi_items() if item[0] != "stored"]
        return f"{quote(self.request.url.path)}?{urlencode(query)}".rstrip("?")

    def back(self, otherwise: str) -> str:
        """The page of the desk's that a form came from."""
        return self["back"] if self["back"].startswith(f"{DESK_URL}/") else otherwise

    def count(self, name: str) -> int:
        """A number of passengers in the form, where nothing is 0."""
        if not (text := self[name] or "0").isdecimal() or len(text) > 5:
            raise UnhasError(f"{text[:20]!r} is not a number of passengers.")
        return int(text)

    def plain(self, text: object) -> str:
        """Give a message as the officer should read it, without the server's paths."""
        return readable(str(text).replace(f"{self.backend.data}{os.sep}", ""))

    def fault(self, fault: Fault) -> tuple[str, str]:
        """A fault in words, and the address of the form that mends it if the desk has one."""
        folder = self.desk.overview.folder()
        if (stem := operation.table_of(folder, fault)) is None:
            return self.plain(fault), ""
        (noun, whole), words = TABLE_NOUNS[stem], fault_words(fault.cause)
        with suppress(InputError):
            table = folder.edited(stem)
            for row in (row for row in table.rows.values() if row.number == fault.row):
                form = f"{address('operation', stem, row=row.number)}#form"
                return f"The {noun} {table.key_of(row.cells)}: {words}", form
        if self.request.method == "POST":  # it is about a row that was not stored
            return words, ""
        return f"{whole.capitalize()}: {words}", address("operation", stem)

    def money(self, amount: float, *, signed: bool = False) -> str:
        """An amount with the operation's currency."""
        return money(amount, self.desk.overview.folder().settings.currency, signed=signed)

    def uploaded(self) -> tuple[str, bytes]:
        """The name and the content of the form's file."""
        if self.file is None or not self.file[0]:
            raise UnhasError("Choose a file first.")
        if len(content := self.file[1].read()) > MAX_FILE_BYTES:
            raise UnhasError(f"A file may have at most {MAX_FILE_BYTES // 10**6} MB.")
        return self.file[0], content

    def local(self, moment: datetime) -> str:
        """Spell a moment by the operation's clock."""
        zone = ZoneInfo(self.desk.overview.folder().settings.timezone)
        return f"{moment.astimezone(zone):%d %b %H:%M}"

    def page(self, template: str, status: int = 200, **values: Any) -> Response:
        """Answer with one of the desk's pages."""
        shared = {"context": self, "address": address, "DayState": DayState, "plain": self.plain}
        shared |= {"money": self.money}
        return HTMLResponse(
            _TEMPLATES.get_template(template).render(shared | values), status, HEADERS
        )

    def day_page(self, template: str, **values: Any) -> Response:
        """Answer with one of a day's pages.

        Its forms say which plan the day had when it was made.
        """
        seen = plan_digest(self.backend, self.day)
        return self.page(template, view=self.view, day=self.day, seen=seen, **values)

    def refusal(self, error: Exception | None, back: str) -> Response:
        """Say why it cannot be done, or ask whether it is really meant."""
        if isinstance(error, DoubtError):
            return self.page("doubt.html", 422, error=error, back=back)
        status = 409 if isinstance(error, ConflictError) else 400
        button = button_for(error.advice if isinstance(error, UnhasError) else None)
        return self.page("refusal.html", status, error=error, back=back, button=button)

    def download(self, name: str, content: bytes, media_type: str) -> Response:
        """A file to save."""
        spelt = f'filename="{name}"' if name.isascii() else f"filename*=UTF-8''{quote(name)}"
        saved = {"Content-Disposition": f"attachment; {spelt}"}
        return Response(content, 200, HEADERS | saved, media_type)

    def go(self, to: str) -> Response:
        """Send the browser on."""
        return RedirectResponse(to, 303, HEADERS)

    def work(self, job: Job, work: Callable[[Progress], JobResult]) -> Response:
        """Start a job, and go to its page. A quick one has ended by then."""
        job.form = (
            digest_of((self.request.url.path, [*self.form.multi_items()]))
            if self["token"] and not self.file
            else ""
        )
        job = self.desk.jobs.start(job, work)
        job.ended.wait(_PATIENCE_SECONDS)
        return self.go(address("work", job.key))

    def store(self, make: Maker, then: str) -> Response:
        """Keep a change that needs no planning, and go to a page that says so."""
        return self.go(saying_stored(then, self.backend.store(make, self.signature)))


def saying_stored(page: str, change: StoredChange) -> str:
    """The address of a page with the news of a change on top."""
    return f"{page}{'&' if '?' in page else '?'}stored={change.number}"
