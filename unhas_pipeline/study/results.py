"""The played scenarios on disk, from which a study goes on after a kill."""

from pathlib import Path

from pydantic import ValidationError

from unhas_pipeline.study.brief import Brief
from unhas_pipeline.study.output import WORK_FOLDER
from unhas_pipeline.study.scenarios import Played
from unhas_pipeline.warehouse import documents
from unhas_pipeline.warehouse.files import put


class SavedResults:
    """The results of a study so far: a file for each scenario, in a folder named after
    the brief.
    """

    def __init__(self, out: Path, brief: Brief) -> None:
        self._folder = out / WORK_FOLDER / brief.digest
        self._read: dict[str, Played] = {}

    def get(self, key: str) -> Played | None:
        """A scenario's result, or None if it has none or its file is damaged."""
        if key not in self._read:
            try:
                text = (self._folder / f"{key}.json").read_text(encoding="utf-8")
                self._read[key] = documents.load(Played, text)
            except (FileNotFoundError, UnicodeDecodeError, ValidationError):
                return None
        return self._read[key]

    def add(self, played: Played) -> None:
        """Keep a result."""
        self._folder.mkdir(parents=True, exist_ok=True)
        path = self._folder / f"{played.scenario.key}.json"
        put(path, documents.dump(played).encode(), private=False)
