"""An office's day: the real daemon, behind the manual's proxy."""

import re
import subprocess
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
import requests
import time_machine

from tests.assets.server import LOCATION, serving, wait_for
from tests.servers import program, running
from tests.web.desks import BOOKED, Officer, fill, free_port, text_of

pytestmark = pytest.mark.slow
MANUAL = Path(__file__).parents[2] / "docs" / "ui.md"


@contextmanager
def proxy(nginx, folder, upstream):
    """The manual's file, with this folder and these ports."""
    port = free_port()
    paths = re.findall("```nginx\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[0]
    paths = paths.replace("/etc/nginx", str(folder)).replace(
        "listen 443", f"listen 127.0.0.1:{port}"
    )
    paths = paths.replace("http://127.0.0.1:3000", upstream)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    aside = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    head = f"daemon off; master_process off; pid {folder}/pid; events {{}}"
    (folder / "nginx.conf").write_text(f"{head} http {{ access_log off; {aside}\n{paths} }}")
    (folder / "unhas.users").write_text("Bol:{PLAIN}secret\n")
    certify = "req -x509 -newkey rsa:2048 -nodes -keyout unhas.key -out unhas.crt -subj /CN=desk"
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    command = [program("openssl"), *certify.split(), *names]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    with running([nginx, "-e", "stderr", "-c", folder / "nginx.conf"], folder / "log", port):
        yield f"https://127.0.0.1:{port}"


def test_the_night_s_draft_is_approved_and_a_day_begun_by_the_clock_is_planned_again(
    space, webhook, tmp_path_factory
):
    nginx, folder = program("nginx"), tmp_path_factory.mktemp("nginx")
    zone = f"Etc/GMT{(datetime.now(UTC).hour - 9 + 14) % 24 - 14:+d}"  # where it is after 09:00
    now = datetime.now(ZoneInfo(zone))
    today, tomorrow = now.date(), now.date() + timedelta(1)
    settings = f"""timezone = "{zone}"\nplan_at = "{now - timedelta(minutes=1):%H:%M}"
        rest_weekdays = []\nuser_header = "X-Remote-User"\nlast_day = {tomorrow}\n"""
    rows = BOOKED.replace("names", "pickup_from,pickup_until")
    rows += "HUB,WEST,2,K1,,,06:00\nHUB,EAST,3,K2,,12:00\n"
    with time_machine.travel(now - timedelta(1)):
        fill(space, today, tomorrow, requests=rows, settings=settings).plan(today)
    fill(space, today, requests=rows, settings=f"{settings}approval = true\n{webhook.setting}")
    loaded = "SELECT aircraft, hour(departure) FROM flights WHERE day = ? AND passengers ORDER BY 2"
    assert space.sql(loaded, today) == [("A", 6), ("A", 12)]
    with serving(space) as server, proxy(nginx, folder, server.url) as url:
        session = requests.Session()
        session.trust_env, session.verify = False, str(folder / "unhas.crt")
        paths = ("/", "/graphql", "/desk/", "/published/")
        assert {session.get(url + path).status_code for path in paths} == {401}
        session.auth, session.headers["X-Remote-User"] = ("Bol", "secret"), "Somebody else"
        query = {"json": {"query": "{ version }"}, "url": f"{url}/graphql"}
        assert session.post(**query).ok
        assert session.post(**query, headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
        wait_for(lambda: webhook.notices)
        assert [(n["event"], n["day"]) for n in webhook.notices] == [("draft_ready", str(tomorrow))]
        officer = Officer(session, url)
        session.headers["Origin"] = url
        assert "Waiting for approval" in text_of(officer.get(""))
        assert "approved by Bol" in text_of(officer.post(tomorrow, "approve"))
        offer = officer.post(today, "disrupt", action="ground", subject="A", time=f"{now:%H:%M}")
        officer.choose(offer, "Approve this plan")
        assert space.sql(loaded, today) == [("A", 6), ("B", 12)]
        job = {
            "selector": {
                "partitionSetName": "plan_day_partition_set",
                "repositorySelector": LOCATION,
            }
        }
        fill(space, today, requests=rows + "HUB,WEST,1,K3\n", settings=settings)
        server.headers["X-Remote-User"] = "Mary"
        config = {"resources": {"pipeline": {"config": {"approved_by": "Bol"}}}}
        assert server.backfill([today], runConfigData=config, **job) == "COMPLETED_SUCCESS"
    latest = "SELECT arg_max(approved_by, version) FROM plans WHERE day = ?"
    assert space.sql(latest, today) == [("Mary",)]
    assert space.sql(loaded, today) == [("A", 6), ("B", 12)]
    assert space.sql("SELECT flown, spilled FROM days WHERE day = ?", today) == [(5, 1)]
