"""The real webserver and daemon, as `unhas ui` starts them, but with less waiting."""

import shutil
import socket
import time
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

import dagster as dg
import requests
from unhas_pipeline.assets.failures import run_cause
from unhas_pipeline.assets.history import dagster_home

from tests.cases import ENOUGH_SECONDS
from unhas_pipeline.domain.clock import now
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.warehouse.store import WarehousePaths

LOCATION = {"repositoryLocationName": "unhas", "repositoryName": "__repository__"}
_IN_HASTE = """
from unhas_pipeline.assets import internals
internals.DAEMON = "hasty_daemon"
"""


def wait_for(condition, patience=ENOUGH_SECONDS):
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(1)
    return result


class Server:
    def __init__(self, port, process):
        self.url, self.process = f"http://127.0.0.1:{port}", process
        self.headers = {}

    def ask(self, query, **variables):
        asked = {"query": query, "variables": variables}
        reply = requests.post(
            f"{self.url}/graphql", json=asked, headers=self.headers, timeout=60
        ).json()
        assert "errors" not in reply, reply
        return reply["data"]

    def is_up(self):
        try:
            return self.ask("{ assetNodes { id } }")["assetNodes"]
        except requests.ConnectionError:
            return False

    def offered_days(self):
        query = """{ assetNodeOrError(assetKey: {path: ["published_schedule"]}) {
            ... on AssetNode { partitionKeys } } }"""
        return self.ask(query)["assetNodeOrError"].get("partitionKeys") or [None]

    def follow(self, label):
        """Open a link of the latest published day."""
        query = """{ assetOrError(assetKey: {path: ["published_schedule"]}) { ... on Asset {
            assetMaterializations(limit: 1) {
            metadataEntries { label ... on UrlMetadataEntry { url } } } } } }"""
        [latest] = self.ask(query)["assetOrError"]["assetMaterializations"]
        [url] = (entry["url"] for entry in latest["metadataEntries"] if entry["label"] == label)
        return requests.get(self.url + url, timeout=60)

    def backfill(self, days, **target):
        """Launch a backfill as the UI does, and wait for its end."""
        launched = self.ask(
            """mutation($params: LaunchBackfillParams!) {
                launchPartitionBackfill(backfillParams: $params) {
                ... on LaunchBackfillSuccess { backfillId } ... on Error { message } } }""",
            params={"partitionNames": [str(day) for day in days], **target},
        )["launchPartitionBackfill"]
        assert "backfillId" in launched, launched
        query = """query($id: String!) { partitionBackfillOrError(backfillId: $id) {
            ... on PartitionBackfill { status } } }"""

        def ended():
            status = self.ask(query, id=launched["backfillId"])["partitionBackfillOrError"][
                "status"
            ]
            return status != "REQUESTED" and status

        return wait_for(ended, ENOUGH_SECONDS + 40 * len(days))


def _what_failed(space):
    """The runs' faults and the end of the log, which go with the folder when a test ends."""
    with dg.DagsterInstance.from_config(
        str(dagster_home(WarehousePaths(space.warehouse).state))
    ) as instance:
        failed = (run for run in instance.get_runs() if run.is_failure)
        causes = [f"{run.job_name} failed: {run_cause(instance, run.run_id)}" for run in failed]
    return "\n".join([*causes, (space.path / "server.log").read_text()[-2000:]])


def _keep_the_night_away(space):
    """Unless a test sets the hour, the schedule must not fire while it runs."""
    settings = (space.data / "settings.toml").read_text()
    if "plan_at" not in settings:
        later = now(DataFolder(space.data).settings.timezone) + timedelta(hours=12)
        space.write("settings.toml", f'plan_at = "{later:%H:%M}"\n{settings}')


@contextmanager
def serving(space):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    _keep_the_night_away(space)
    shutil.copy(Path(__file__).with_name("hasty_daemon.py"), space.path)
    with (space.path / "server.log").open("w") as log:
        process = space.start("ui", "--port", port, prelude=_IN_HASTE, stdout=log)
        try:
            server = Server(port, process)
            wait_for(lambda: process.poll() is not None or server.is_up())
            assert process.poll() is None, (space.path / "server.log").read_text()
            yield server
        except AssertionError as error:
            error.add_note(_what_failed(space))
            raise
        finally:
            process.terminate()
            process.wait(120)
