"""The guard of the port and the login's name, with Dagster's own application but no daemon."""

import json
from contextlib import contextmanager

import dagster as dg
import pytest
import requests
from unhas_pipeline.assets.history import dagster_home
from unhas_pipeline.assets.internals import webserver
from unhas_pipeline.assets.logins import LOGIN_TAG, with_login
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.assets.server import LOCATION
from tests.assets.ticks import Daemon
from tests.folders import THURSDAY, Workspace
from tests.web.desks import fill, served
from unhas_pipeline import bundled
from unhas_pipeline.warehouse.store import WarehousePaths
from unhas_pipeline.web.guards import LOGIN

pytestmark = pytest.mark.slow
SETTINGS = 'host_names = ["desk.example.org"]\n'
PAGES = ("/", "/runs", "/graphql", "/server_info", "/favicon.png", "/desk/", "/published/")
PATHS = (*PAGES, "/drafts/", "/logs/a/b/out", "/download_debug/a", "/desk", "/published")
ELSEWHERE = "http://elsewhere.example"
LINK = {"Sec-Fetch-Mode": "navigate", "Sec-Fetch-Dest": "document", "Referer": f"{ELSEWHERE}/"}
CONFIG = {"resources": {"pipeline": {"config": {"approved_by": "The director"}}}}
YAML = "resources:\n  pipeline:\n    config:\n      approved_by: The director\n"
FORGED = [{"key": LOGIN_TAG, "value": "The director"}]
LAUNCHED = "{ ... on LaunchRunSuccess { run { id } } ... on Error { message } }"
LAUNCH = f"mutation($p: ExecutionParams!) {{ launchRun(executionParams: $p) {LAUNCHED} }}"
BACKFILLED = "{ ... on LaunchBackfillSuccess { backfillId } ... on Error { message } }"


def parameters(config=CONFIG):
    tags = [{"key": "dagster/partition", "value": str(THURSDAY)}, *FORGED]
    selector = {**LOCATION, "jobName": "plan_day"}
    return {"selector": selector, "runConfigData": config, "executionMetadata": {"tags": tags}}


class Port:
    def __init__(self, url, instance):
        self.url, self.instance = url, instance

    def send(self, method, path, headers, **options):
        return requests.request(
            method, self.url + path, headers=headers, allow_redirects=False, timeout=120, **options
        )

    def ask(self, user, query, **variables):
        """What the only field of a mutation gives."""
        headers = {"X-Remote-User": user.encode()} if user else {}
        reply = self.send(
            "POST", "/graphql", headers, json={"query": query, "variables": variables}
        )
        [result] = reply.json()["data"].values()
        assert "message" not in result, result
        return result

    def launch(self, user, query=LAUNCH, **variables):
        return self.instance.get_run_by_id(self.ask(user, query, **variables)["run"]["id"])

    def socket(self, origin):
        address = self.url.replace("http", "ws") + "/graphql"
        return connect(address, origin=origin, subprotocols=["graphql-ws"], open_timeout=120)


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """Opens the port under some settings."""
    space = fill(Workspace(tmp_path_factory.mktemp("port")), settings=SETTINGS)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DAGSTER_HOME", str(dagster_home(WarehousePaths(space.warehouse).state)))
        patch.setenv("UNHAS_DATA", str(space.data))
        patch.setenv("UNHAS_WAREHOUSE", str(space.warehouse))
        with (
            webserver(bundled("workspace.yaml"), lambda tags: with_login(tags, LOGIN.get())) as app,
            dg.DagsterInstance.get() as instance,
        ):
            patch.undo()

            @contextmanager
            def open_port(settings):
                with served(fill(space, settings=SETTINGS + settings), dagster=app) as url:
                    yield Port(url, instance)

            yield open_port


@pytest.fixture(scope="module")
def port(opened):
    with opened('user_header = "X-Remote-User"') as port:
        yield port


@pytest.fixture
def no_run_is_launched(port):
    before = port.instance.get_runs_count()
    yield
    assert port.instance.get_runs_count() == before


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "elsewhere.example"}, 400),
        ({"Origin": ELSEWHERE}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "no-cors"}, 403),
        ({"Sec-Fetch-Site": "same-site", **LINK, "Sec-Fetch-Dest": "iframe"}, 403),
    ],
)
def test_no_address_answers_another_site(port, headers, status):
    assert {port.send("GET", path, headers).status_code for path in PATHS} == {status}


@pytest.mark.parametrize(
    "headers", [{}, {"Host": "desk.example.org"}, {"Sec-Fetch-Site": "cross-site", **LINK}]
)
def test_each_page_opens_by_a_link_and_cannot_be_framed(port, headers):
    replies = [port.send("GET", path, {"Accept": "text/html", **headers}) for path in PAGES]
    assert {(r.status_code, r.headers["X-Frame-Options"]) for r in replies} == {(200, "SAMEORIGIN")}


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": ELSEWHERE},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Origin": "http://["},
        {"Referer": f"{ELSEWHERE}/"},
        {"Sec-Fetch-Site": "cross-site", **LINK},
    ],
)
def test_another_site_cannot_post(port, no_run_is_launched, headers):
    launch = {"query": LAUNCH, "variables": json.dumps({"p": parameters()})}
    for path in ("/graphql", "/report_asset_materialization/fleet", "/report_asset_check/fleet"):
        assert port.send("POST", path, headers, params=launch).status_code == 403


@pytest.mark.parametrize("method", ["GET", "HEAD"])
@pytest.mark.parametrize("path", ["/graphql", "/graphql%0A", "/%67raphql"])
@pytest.mark.parametrize(
    "queries",
    [[LAUNCH], ["{ version }", LAUNCH], [f"\ufeff# a\n,query A {{ version }}{LAUNCH}"]],
    ids=["alone", "second parameter", "second operation"],
)
def test_nothing_is_launched_by_get(port, no_run_is_launched, method, path, queries):
    launch = {"query": queries, "variables": json.dumps({"p": parameters()})}
    assert port.send(method, path, {}, params=launch).status_code == 405


def test_a_script_may_read_by_get_and_post_in_any_form(port):
    query = "{ __schema { mutationType { name } } }"
    assert port.send("GET", "/graphql", {}, params={"query": query}).ok
    chunked = iter([query.encode()])
    assert port.send("POST", "/graphql", {"Content-Type": "application/graphql"}, data=chunked).ok
    assert port.send("POST", "/report_asset_observation/fleet", {}).ok
    link = {"Sec-Fetch-Site": "cross-site", **LINK}
    assert port.send("GET", "/graphql", link, params={"query": query}).status_code == 403


def test_the_websocket_opens_only_for_our_pages_and_launches_nothing(port, no_run_is_launched):
    with pytest.raises(InvalidStatus, match="403"), port.socket(ELSEWHERE):
        pass
    with port.socket(port.url) as socket:
        socket.send(json.dumps({"type": "connection_init"}))
        assert json.loads(socket.recv(120))["type"] == "connection_ack"
        launch = {"query": LAUNCH, "variables": {"p": parameters()}}
        socket.send(json.dumps({"type": "start", "id": "1", "payload": launch}))
        assert json.loads(socket.recv(120))["type"] == "error"


def approvals_by(run, space):
    """Do the run's work as the daemon would, in a folder of the test's own."""
    job = Daemon(fill(space, settings=SETTINGS), None).repository.get_job("plan_day")
    result = job.execute_in_process(
        run.run_config, partition_key=str(THURSDAY), tags=run.tags, raise_on_error=False
    )
    return result.success, space.sql("SELECT approved_by FROM plans")


@pytest.mark.parametrize(
    "config", [CONFIG, json.dumps(CONFIG), YAML], ids=["object", "JSON", "YAML"]
)
def test_the_launchpad_approves_in_the_login_s_name(port, space, config):
    run = port.launch("Bol Akëc", p=parameters(config))
    assert approvals_by(run, space) == (True, [("Bol Akëc",)])


def test_a_launch_without_an_approval_is_none(port, space):
    assert approvals_by(port.launch("Bol", p=parameters({})), space) == (True, [(None,)])


def test_nobody_approves_without_a_login(port, space):
    assert approvals_by(port.launch(None, p=parameters()), space) == (False, [])


def test_without_the_setting_the_typed_name_counts(opened, space):
    with opened("") as port:
        run = port.launch("Bol", p=parameters(YAML.replace("The director", "Ayen")))
    assert approvals_by(run, space) == (True, [("Ayen",)])


def test_a_re_execution_approves_in_the_name_of_whoever_launches_it(port, space):
    query = f"""mutation($p: ReexecutionParams) {{
        launchRunReexecution(reexecutionParams: $p) {LAUNCHED} }}"""
    parent = port.launch("Ayen", p=parameters())
    again = {"parentRunId": parent.run_id, "strategy": "ALL_STEPS"}
    assert approvals_by(port.launch("Bol", query, p=again), space) == (True, [("Bol",)])
    assert port.launch(None, query, p=again | {"extraTags": FORGED}).tags[LOGIN_TAG] == ""


def test_a_backfill_has_the_login_of_whoever_last_set_it_going(port):
    def login(backfill):
        return port.instance.get_backfill(backfill).tags[LOGIN_TAG]

    launch = f"""mutation($p: LaunchBackfillParams!) {{
        launchPartitionBackfill(backfillParams: $p) {BACKFILLED} }}"""
    job = {"partitionSetName": "plan_day_partition_set", "repositorySelector": LOCATION}
    asked = {"partitionNames": [str(THURSDAY)], "runConfigData": CONFIG, "tags": FORGED}
    first = port.ask("Ayen", launch, p={"selector": job, **asked})["backfillId"]
    change = 'mutation {{ {}PartitionBackfill(backfillId: "{}") {{ __typename }} }}'
    port.ask("Bol", change.format("cancel", first))
    assert login(first) == "Ayen"
    port.ask("Bol", change.format("resume", first))
    assert login(first) == "Bol"
    ended = port.instance.get_backfill(first)
    port.instance.update_backfill(ended.with_status(type(ended.status).FAILED))
    retry = f"""mutation($p: ReexecutionParams) {{
        reexecutePartitionBackfill(reexecutionParams: $p) {BACKFILLED} }}"""
    again = port.ask("Mary", retry, p={"parentRunId": first, "strategy": "ALL_STEPS"})
    assert login(again["backfillId"]) == "Mary"
