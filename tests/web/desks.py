"""The desk without Dagster's services: in this process, and on a port of loopback."""

import html
import re
import socket
import threading
import time
from contextlib import contextmanager
from functools import partial

import uvicorn
from starlette.applications import Starlette
from unhas_pipeline.assets.jobs import approve

from tests.folders import THURSDAY
from unhas_pipeline.desk.office import Office
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.warehouse.store import Site
from unhas_pipeline.web.published import published_routes
from unhas_pipeline.web.routes import desk_routes
from unhas_pipeline.web.server import whole_port
from unhas_pipeline.web.visits import Desk

BOOKED = "origin,destination,passengers,booking_reference,organisation,names\n"
TWO_AGENCIES = BOOKED + "HUB,WEST,2,K1,WFP,Ayen Deng; Jo Lado\nHUB,EAST,1,K2,MSF,Mary Akol\n"


def fill(space, *days, requests=TWO_AGENCIES, settings=""):
    """Everyone flies."""
    space.fill(*days or [THURSDAY], requests=requests)
    space.configure(f'select = "all"\nmgh = "off"\neffort = 0.2\n{settings}')
    return space


def office_of(space):
    return Office(space.data, Site(space.warehouse))


def app_of(space, dagster=None, trouble=str):
    office, settings = office_of(space), DataFolder(space.data).settings
    desk = Desk(office, partial(approve, office.data, office.site), settings, trouble)
    ours = [*desk_routes(desk), *published_routes(office.site)]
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
    body = reply.text.partition("</head>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


class Officer:
    """Fills in forms over HTTP, and waits for the work that they start."""

    def __init__(self, session, url, name="Ayen"):
        self.session, self.url, self.name = session, f"{url}/desk", name

    def get(self, path):
        return self.session.get(f"{self.url}/{path}", timeout=60)

    def seen(self, day):
        return re.search('name="seen" value="([^"]+)"', self.get(f"{day}/bookings").text)[1]

    def post(self, day, action_at, **form):
        form = {"by": self.name, "seen": self.seen(day), **form}
        return self.ended(self.session.post(f"{self.url}/{day}/{action_at}", form, timeout=60))

    def choose(self, offer, choice):
        form = {"by": self.name, "choice": choice}
        return self.ended(self.session.post(offer.url, form, timeout=60))

    def ended(self, reply):
        while "<progress" in reply.text:
            reply = self.session.get(reply.url, timeout=60)
        return reply
