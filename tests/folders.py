"""The three-airport case as a data folder, and ways to run and inspect it."""

import re
import subprocess
import sys
import zipfile
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from pathlib import Path

import dagster as dg
import pytest
from pypdf import PdfReader
from unhas_pipeline.assets import jobs

from tests.cases import EAST, HUB, WEST
from unhas_pipeline.cli.main import main
from unhas_pipeline.domain.options import PlanOrder
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.warehouse.database import snapshot
from unhas_pipeline.warehouse.store import WarehousePaths
from unhas_pipeline.warehouse.tables import OF_A_DAY

DATA = Path(__file__).parent / "data"
THURSDAY, FRIDAY, SATURDAY, SUNDAY, MONDAY = (date(2015, 4, 16) + timedelta(n) for n in range(5))
JUBA = 'timezone = "Africa/Juba"\n'
HEADER = "origin,destination,passengers\n"
ONE_FOR_EAST = HEADER + "HUB,WEST,9\nHUB,EAST,1\n"
"""Under `price=0` the passenger for EAST waits, which saves 3,000 of 5,000."""
AIRPORTS = "code,name,latitude,longitude,runway_m,refuel\n" + "".join(
    f"{a.code},{name},{a.latitude},{a.longitude:.12g},2000,{'yes' if a.refuel else 'no'}\n"
    for a, name in ((HUB, "Central"), (WEST, "Old Westport"), (EAST, "Côte Est"))
)
FLEET = """aircraft,type,speed_kt,cost_per_nm,seats,range_nm,runway_m,hub,mgh_hours
A,Test,101,10,10,1000,1000,HUB,60
B,Test,101,20,10,1000,1000,HUB,60
"""


def _timeless(path):
    content = path.read_bytes()
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(path) as book:
            content = b"".join(map(book.read, book.namelist()))
    elif path.suffix == ".pdf":
        content = "".join(page.extract_text() for page in PdfReader(path).pages).encode()
    return re.sub(rb"\d{4}-\d\d-\d\d \d\d:\d\d \(\d\d:\d\dZ\)", b"", content)


@cache
def _forgetful():
    """An instance of Dagster's that stores no events."""
    instance = dg.DagsterInstance.ephemeral()
    instance.handle_new_event = lambda *_, **__: None
    return instance


@dataclass(frozen=True)
class Result:
    code: int
    text: str


@dataclass
class Workspace:
    """A working folder. Without `capsys`, commands can only be started as processes."""

    path: Path
    capsys: pytest.CaptureFixture | None = None
    keeps_history: bool = False
    """Whether Dagster records `run`'s runs on disk, which doubles the time of a small day."""

    @property
    def data(self):
        return self.path / "data"

    @property
    def warehouse(self):
        return self.path / "warehouse.duckdb"

    def fill(self, *days, requests=ONE_FOR_EAST, settings="", rules="thesis"):
        """The hub lies in the zone of Greenwich. See `configure` for the rules."""
        self.write("airports.csv", AIRPORTS)
        self.write("fleet.csv", FLEET)
        self.configure(f'select = "price=0"\neffort = 0.2\n{settings}', rules)
        for day in days:
            self.write(f"requests/{day}.csv", requests)
        return self

    def configure(self, settings, rules="thesis"):
        """Write the settings. Unless they name their rules, these are added; None adds none."""
        if rules and not re.search(r"^rules\b", settings, re.MULTILINE):
            keys, bracket, tables = settings.partition("\n[")
            settings = f'{keys}\nrules = "{rules}"\n{bracket}{tables}'
        self.write("settings.toml", settings)

    def write(self, name, content):
        path = self.data / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run(self, *arguments):
        """Run `unhas` in this process."""
        with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as ended:
            patch.chdir(self.path)
            if not self.keeps_history:
                patch.setattr(jobs, "open_history", lambda _: nullcontext(_forgetful()))
            patch.setattr(sys, "argv", ["unhas", *map(str, arguments)])
            main()
        code, text = ended.value.code or 0, self.capsys.readouterr().out if self.capsys else ""
        return Result(1, f"{text}{code}") if isinstance(code, str) else Result(code, text)

    def plan(self, *arguments):
        result = self.run("plan", *arguments)
        assert result.code == 0, result.text
        return result.text

    def start(self, *arguments, prelude="", **options):
        """Start `unhas` as a process, after a few lines of Python."""
        script = f"{prelude}\nfrom unhas_pipeline.cli.main import main\nmain()"
        command = [sys.executable, "-c", script, *map(str, arguments)]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, **options}
        return subprocess.Popen(command, cwd=self.path, text=True, **options)

    def pipeline(self, **terms):
        return Pipeline(
            lambda: DataFolder(self.data), WarehousePaths(self.warehouse), order=PlanOrder(**terms)
        )

    def sql(self, query, *parameters):
        with snapshot(self.warehouse, missing_ok=True) as db:
            return db.execute(query, parameters).fetchall()

    def tables(self):
        """Every row that a published day has."""
        with snapshot(self.warehouse, missing_ok=True) as db:
            return {t.name: db.execute(f"FROM {t.name} ORDER BY ALL").fetchall() for t in OF_A_DAY}

    def files(self, kind="published"):
        """The published files by day, or the drafts', without their time of issue."""
        return {
            folder.name: {file.name: _timeless(file) for file in folder.iterdir()}
            for folder in self.path.glob(f"{kind}/[!.]*")
        }
