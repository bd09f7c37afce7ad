"""The files in `published/DAY/`: their names, and what a folder offers."""

from pathlib import Path

_KINDS = (".pdf", ".html", ".xlsx", ".csv")
PAGE = "index.html"
WORKBOOK = "plan.xlsx"
CREW = "crew.pdf"
ITINERARIES = "itineraries.html"
WITH_NAMES = (WORKBOOK, CREW, ITINERARIES)
"""The papers that can hold passengers' names. Only their owner may read them."""
FRONT = "front.png"
SCHEDULE = "schedule.csv"
SPILLAGE = "spillage.csv"
CARGO = "cargo.csv"
CHANGES = "changes.csv"
OUTDATED = "OUTDATED.txt"
DRAFT = "DRAFT.txt"
PUBLISHED_URL = "/published"
"""Where `unhas ui` serves the days' folders. Without a host, a link holds on any port."""
STUDIES_URL = f"{PUBLISHED_URL}/studies"
"""Where it serves the folders of the studies."""
DESK_URL = "/desk"
DRAFTS_URL = "/drafts"
"""Where it serves the folders of the drafts."""
_TITLES = {
    PAGE: "page",
    CREW: "crew papers",
    ITINERARIES: "itineraries",
    WORKBOOK: "workbook",
    SPILLAGE: "who waits, as CSV",
}


def files_in(folder: Path) -> dict[str, Path]:
    """Give a folder's files by name, without hidden ones and links to elsewhere."""
    paths = sorted(folder.glob("[!.]*"))
    return {path.name: path for path in paths if path.is_file() and not path.is_symlink()}


def papers_in(folder: Path) -> dict[str, str]:
    """The titles of the files worth a link, by name: the page first, and the CSV files last."""
    papers = [path for path in files_in(folder).values() if path.suffix in _KINDS]
    papers.sort(key=lambda path: (path.name != PAGE, _KINDS.index(path.suffix)))
    return {path.name: _TITLES.get(path.name, path.name) for path in papers}
