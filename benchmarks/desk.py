"""How long the desk takes to answer on a sample day: `python -m benchmarks.desk`.

Each time runs from the form's post to the page that answers it, on a running `unhas ui`.
With `--night`, a search like the nightly plan's runs all the while.
"""

import argparse
import multiprocessing
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import inf
from pathlib import Path

import requests

from benchmarks.measuring import DAYS, sample_day
from unhas_pipeline import bundled
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.solver.planner import plan_day
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import snapshot

_UNHAS = [sys.executable, "-c", "from unhas_pipeline.cli.main import main; main()"]
_REPEATS = 3
_PASSENGER_KG = Rules().passenger_kg


@contextmanager
def running_desk(folder: Path) -> Iterator[str]:
    """The address of the desk of a working folder."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}/desk"
    command = [*_UNHAS, "ui", "--port", str(port)]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with suppress(requests.ConnectionError):
                    requests.get(url, timeout=60)
                    break
                time.sleep(1)
            time.sleep(15)  # for the daemon to start, and the search to load
            yield url
        finally:
            server.terminate()


def _seconds(url: str, form: dict[str, object] | None = None) -> tuple[float, bool]:
    """And whether it was done, and not refused."""
    began = time.perf_counter()
    reply = requests.request("POST" if form else "GET", url, data=form, timeout=60)
    while "<progress" in reply.text:
        reply = requests.get(reply.url, timeout=60)
    return time.perf_counter() - began, reply.ok


def _forms(plan: Plan, day: str) -> Iterator[tuple[str, str, dict[str, object]]]:
    """What is timed, where it is posted, and the form."""
    light = (f for f in plan.flights if (f.load_kg or 0) + _PASSENGER_KG <= (f.payload_kg or inf))
    roomy = [f for f in light if f.passengers < f.seats]
    last = [f for f in plan.flights if f.leg == len(plan.routes[f.aircraft]) - 1]
    strips = sorted({f.destination for f in plan.flights} - {f.origin for f in last})
    for flight, party, home in zip(roomy, plan.parties, last[:_REPEATS], strict=False):
        trip = {"day": day, "origin": flight.origin, "destination": flight.destination}
        yield "Enquiry, free seats", "seats", trip | {"passengers": 1}
        yield "Must fly", f"{day}/edit", {"action": "must_fly", "request": party.request_id}
        hold = {"action": "hold", "flight": home.number, "time": clock(home.departure + 5)}
        yield "Hold a departure", f"{day}/edit", {**hold}
        trip |= {"origin": strips.pop(), "destination": flight.origin}
        yield "Enquiry, new route", "seats", trip | {"passengers": 6}
        drop = {"action": "drop_stop", "aircraft": home.aircraft, "stop": "1"}
        yield "Drop a stop", f"{day}/edit", {**drop}
    yield from _bookings(plan, day)
    for home in last[:_REPEATS]:
        ground = {"action": "ground", "subject": home.aircraft, "time": "09:00"}
        yield "Ground an aircraft", f"{day}/disrupt", {**ground}


def _bookings(plan: Plan, day: str) -> Iterator[tuple[str, str, dict[str, object]]]:
    """The first of them also marks the day's papers as out of date."""
    for flight in plan.flights[:_REPEATS]:
        trip = {"origin": flight.origin, "destination": flight.destination, "passengers": 1}
        yield "Book on the published day", f"{day}/bookings", {**trip}


def _search_at_night() -> None:
    plan_day(sample_day(DAYS[1], "field"), Options(long_effort=1000))


def main() -> None:
    """Print the median and the longest of each kind."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--night", action="store_true")
    is_night = parser.parse_args().night
    day, times = "2015-04-13", dict[str, list[tuple[float, bool]]]()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        _copy_sample(folder / "data", day)
        subprocess.run([*_UNHAS, "plan", day], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        with snapshot(folder / "warehouse.duckdb") as db:
            [first] = reading.statuses(db)
            plan = reading.versions(db, first)[-1].outcome.plan
        if is_night:
            multiprocessing.Process(target=_search_at_night, daemon=True).start()
        with running_desk(folder) as url:
            for page in (f"?from={day}", day, f"{day}/bookings", f"{day}/flying", f"{day}/notices"):
                times.setdefault("A page", []).append(_seconds(f"{url}/{page}"))
            for name, path, form in _forms(plan, day):
                form |= {"by": "Benchmark"}
                times.setdefault(name, []).append(_seconds(f"{url}/{path}", form))
    for name, found in times.items():
        seconds, refused = [each for each, _ in found], sum(not ok for _, ok in found)
        median = statistics.median(seconds)
        print(f"{name}: median {median:.2f} s, longest {max(seconds):.2f} s, {refused} refused")


def _copy_sample(data: Path, day: str) -> None:
    subprocess.run([*_UNHAS, "init", str(data.parent)], check=True, stdout=subprocess.DEVNULL)
    for old in data.rglob("*.csv"):
        old.unlink()
    for name in ("airports.csv", "fleet.csv", f"requests/{day}.csv"):
        (data / name).write_bytes((bundled("data") / name).read_bytes())
    with (data / "settings.toml").open("a", encoding="utf-8") as settings:
        settings.write(f"\nlast_day = {day}\n")


if __name__ == "__main__":
    main()
