"""The desk with a year of bookings and a day of many changes: `python -m benchmarks.register`.

It runs the real `unhas ui` with its sensor on. Each time is that of one request over HTTP.
With `--upload` the year comes as an upload, and otherwise as the file `bookings.csv`.
"""

import argparse
import random
import re
import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path

import requests

from benchmarks.desk import running_desk
from unhas_pipeline import bundled
from unhas_pipeline.domain.clock import today
from unhas_pipeline.inputs.folder import DataFolder

_BOOKINGS, _DAYS, _CHANGES = 100_000, 365, 2_000
_SYLLABLES = ("a", "bo", "de", "fa", "gé", "ki", "lu", "ma", "no", "ri", "su", "ta", "ya", "zo")


def _name(chance: random.Random) -> str:
    return " ".join("".join(chance.choices(_SYLLABLES, k=3)).title() for _ in range(2))


def _year(chance: random.Random, codes: list[str], first: date) -> str:
    """Each booking has a reference and names, and one in three a return."""
    rows = ["date,origin,destination,passengers,booking_reference,organisation,return_date,names"]
    for number in range(_BOOKINGS):
        day, size = first + timedelta(number % _DAYS), chance.randint(1, 3)
        back = day + timedelta(chance.randint(1, 14)) if chance.random() < 1 / 3 else ""
        names = "; ".join(_name(chance) for _ in range(size))
        trip = f"{day},JUB,{chance.choice(codes)},{size}"
        rows.append(f"{trip},BK-{number},Agency {number % 200},{back},{names}")
    return "\n".join(rows)


class _Clerk:
    """Uses the desk's pages, and notes how long each takes."""

    def __init__(self, url: str, day: date, codes: list[str], chance: random.Random) -> None:
        self.url, self.day, self.codes, self.chance = url, day, codes, chance
        self.times: dict[str, list[float]] = defaultdict(list)

    def timed(self, name: str, send: Callable[[], requests.Response]) -> requests.Response:
        began, reply = time.perf_counter(), send()
        self.times[name].append(time.perf_counter() - began)
        reply.raise_for_status()
        return reply

    def get(self, name: str, path: str) -> str:
        return self.timed(name, lambda: requests.get(f"{self.url}/{path}", timeout=300)).text

    def post(self, path: str, **form: object) -> None:
        sent, url = {"by": "Benchmark", **form}, f"{self.url}/{path}"
        self.timed("A change", lambda: requests.post(url, sent, allow_redirects=False, timeout=300))

    def upload(self, content: str) -> None:
        files = {"file": ("year.csv", content)}
        reply = requests.post(f"{self.url}/{self.day}/upload", {"holds": "many"}, files=files)
        for form in (None, {"by": "Benchmark", "choice": "take"}):
            reply = requests.post(reply.url, form) if form else reply
            while "<progress" in reply.text:
                reply = requests.get(reply.url)
            reply.raise_for_status()

    def add(self) -> None:
        trip = {"origin": "JUB", "destination": self.chance.choice(self.codes), "passengers": 2}
        self.post(
            f"{self.day}/bookings", names=f"{_name(self.chance)}; {_name(self.chance)}", **trip
        )

    def swap(self, reference: str) -> None:
        found = self.get("A search", f"search?q={reference}")
        path = re.findall(rf'href="/desk/(booking/[^"]+)"><bdi>{reference}<', found)[0]
        page = self.get("A booking's page", path)
        seen, trip, name = (
            re.findall(pattern, page)[0]
            for pattern in (
                '"seen" value="([^"]+)',
                '"trip" value="([^"]+)',
                '"name"><option value="([^"]+)',
            )
        )
        self.post(path, action="swap", seen=seen, trip=trip, name=name, new_name=_name(self.chance))

    def look_around(self) -> None:
        self.get("The day's bookings", f"{self.day}/bookings")
        self.get("The day's board", str(self.day))
        self.get("The week", f"?from={self.day}")
        self.get(
            "A search", f"search?q={self.chance.choice(_SYLLABLES)}{self.chance.choice(_SYLLABLES)}"
        )


def main() -> None:
    """Print the median and the longest time of each kind, and the register's size."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--upload", action="store_true")
    is_upload, chance, first = parser.parse_args().upload, random.Random(1), today() + timedelta(3)
    codes = [
        airport.code for airport in DataFolder(bundled("data")).airports if airport.code != "JUB"
    ]
    with tempfile.TemporaryDirectory() as scratch:
        (data := Path(scratch) / "data").mkdir()
        for name in ("airports.csv", "fleet.csv"):
            (data / name).write_bytes((bundled("data") / name).read_bytes())
        (data / "settings.toml").write_text(f"first_day = {first}\nrest_weekdays = []\n")
        year = _year(chance, codes, first)
        if not is_upload:
            (data / "bookings.csv").write_text(year, encoding="utf-8")
        with running_desk(Path(scratch)) as url:
            clerk = _Clerk(url, first + timedelta(100), codes, chance)
            if is_upload:
                began = time.perf_counter()
                clerk.upload(year)
                print(f"The upload, with its preview: {time.perf_counter() - began:.0f} s")
            clerk.look_around()
            print("The first looks:", {name: round(t[0], 2) for name, t in clerk.times.items()})
            clerk.times.clear()
            _work(clerk, data / "desk/register.sqlite")


def _work(clerk: _Clerk, register: Path) -> None:
    """Half of the changes are new bookings, and half swap a name in one of the export's."""
    listed = [f"BK-{number}" for number in range(100, _BOOKINGS, _DAYS)]
    for number in range(1, _CHANGES + 1):
        if number % 2:
            clerk.add()
        else:
            clerk.swap(clerk.chance.choice(listed))
        if number % 25 == 0:
            clerk.look_around()
        if number % (_CHANGES // 4) == 0:
            print(
                f"After {number:,} changes the register has {register.stat().st_size / 1e6:.2f} MB"
            )
            for name, times in clerk.times.items():
                print(
                    f"  {name}: median {statistics.median(times):.2f} s, longest {max(times):.2f} s"
                )
            clerk.times.clear()


if __name__ == "__main__":
    main()
