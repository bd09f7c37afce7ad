"""The desk without Dagster's services: in this process, and on a port of loopback."""

import html
import re
import socket
import sqlite3
import threading
import time
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from html.parser import HTMLParser

import requests
import uvicorn
from starlette.applications import Starlette
from unhas_pipeline.assets.jobs import approve

from tests.folders import THURSDAY
from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.warehouse.store import WarehousePaths
from unhas_pipeline.web.context import Desk
from unhas_pipeline.web.published import published_routes
from unhas_pipeline.web.routes import desk_routes
from unhas_pipeline.web.server import whole_port

BOOKED = "origin,destination,passengers,booking_reference,organisation,names\n"
TWO_AGENCIES = BOOKED + "HUB,WEST,2,K1,WFP,Ayen Deng; Jo Lado\nHUB,EAST,1,K2,MSF,Mary Akol\n"


def fill(space, *days, requests=TWO_AGENCIES, settings=""):
    """Everyone flies."""
    space.fill(*days or [THURSDAY], requests=requests)
    space.configure(f'select = "all"\nmgh = "off"\neffort = 0.2\n{settings}')
    return space


def backend_of(space):
    return DeskBackend(space.data, WarehousePaths(space.warehouse))


def app_of(space, dagster=None, trouble=str):
    backend, settings = backend_of(space), DataFolder(space.data).settings
    desk = Desk(backend, partial(approve, backend.data, backend.paths), settings, trouble)
    ours = [*desk_routes(desk), *published_routes(desk)]
    return whole_port(dagster or Starlette(), ours, settings)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def served(space, **parts):
    """The address of the port."""
    port = free_port()
    app = app_of(space, **parts)
    server = uvicorn.Server(uvicorn.Config(app, "127.0.0.1", port, log_level="error"))
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    while not server.started:
        assert thread.is_alive()
        time.sleep(0.01)
    try:
        yield f"http://127.0.0.1:{port}"
    finally:
        server.should_exit = True
        thread.join()


def text_of(reply):
    return _plain(reply.text.partition("</head>")[2])


def _plain(source):
    return " ".join(
        html.unescape(re.sub("<[^>]*>", " ", re.sub("</?bdi[^>]*>", "", source))).split()
    )


def changes(space):
    """Who did what, oldest first."""
    if not (path := space.data / "desk/register.sqlite").exists() or not path.stat().st_size:
        return []
    with closing(sqlite3.connect(path)) as db:
        return db.execute("SELECT who, text FROM changes ORDER BY number").fetchall()


class Form(HTMLParser):
    """What a browser would send of one form, if nothing were typed."""

    def __init__(self, source):
        super().__init__()
        self.fields, self.ticks, self.buttons, self._select = {}, set(), [], None
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.action = given["action"]
        elif tag == "input" and given.get("type") in ("checkbox", "radio", "file"):
            self.ticks.add(given["name"])
        elif tag == "input":
            self.fields[given["name"]] = given.get("value", "")
        elif tag == "select":
            self._select = given["name"]
        elif tag == "option" and (self._select not in self.fields or "selected" in given):
            self.fields[self._select] = given["value"]
        elif tag == "button":
            self.buttons.append({given["name"]: given["value"]} if "name" in given else {})


def forms_on(page):
    """Each form's button, what stands before the form in its card or row, and the form."""
    for found in re.finditer('<form method="post".*?</form>', page.text, re.DOTALL):
        start = max(
            page.text.rfind(tag, 0, found.start())
            for tag in ("<tr", ' class="card', 'class="stored')
        )
        for label in re.findall("<button[^>]*>(.*?)</button>", found[0], re.DOTALL)[:1]:
            yield _plain(label), _plain(page.text[start : found.end()]), found[0]


class Officer:
    """Fills in forms over HTTP, and waits for the work that they start."""

    def __init__(self, session, url, name="Ayen"):
        self.session, self.root, self.url, self.name = session, url, f"{url}/desk", name

    def get(self, path):
        return self.session.get(f"{self.url}/{path}", timeout=60)

    def post(self, day, action_at, **form):
        """Without a page, but for the approval, which has to say what was seen."""
        if action_at == "approve":
            return self.press(self.get(f"{day}/approve"), "Approve and publish")
        form = {"by": self.name, **form}
        return self.ended(self.session.post(f"{self.url}/{day}/{action_at}", form, timeout=60))

    def press(self, page, button, within="", files=None, **typed):
        """Send a form of a page as a browser would. It must have the typed fields."""
        found = [
            f for label, text, f in forms_on(page) if label.startswith(button) and within in text
        ]
        assert found, f"There is no {button!r} on: {text_of(page)}"
        form = Form(found[0])
        assert typed.keys() <= {*form.fields, *form.ticks}, form.fields
        sent = form.fields | form.buttons[0] | typed | {"by": self.name}
        return self.ended(
            self.session.post(self.root + form.action, sent, files=files, timeout=120)
        )

    def follow(self, page, link):
        links = re.findall('<a [^>]*href="([^"]*)"[^>]*>(.*?)</a>', page.text, re.DOTALL)
        found = [html.unescape(to) for to, label in links if link in _plain(label)]
        assert found, f"There is no link {link!r} on: {text_of(page)}"
        return self.session.get(self.root + found[0], timeout=60)

    def booking(self, words):
        """The page of the first booking that the search box finds."""
        return self.follow(self.get(f"search?q={words}"), "→")

    def upload(self, day, content, many=False):
        """The preview."""
        page, files = self.get(f"{day}/bookings"), {"file": ("export.csv", content)}
        return self.press(
            page, "Show what is in the file", files=files, holds="many" if many else "one"
        )

    def choose(self, offer, choice):
        form = {"by": self.name, "choice": choice}
        return self.ended(self.session.post(offer.url, form, timeout=60))

    def ended(self, reply):
        while "<progress" in reply.text:
            reply = self.session.get(reply.url, timeout=60)
        return reply


@contextmanager
def at_the_desk(space, *names):
    """An officer, or one for each name."""
    with served(space) as url, ExitStack() as stack:
        officers = [
            Officer(stack.enter_context(requests.Session()), url, name)
            for name in names or ["Ayen"]
        ]
        yield officers if names else officers[0]
