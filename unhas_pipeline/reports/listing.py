"""What a published day's folder offers."""

from pathlib import Path

from unhas_pipeline.reports import names

_TITLES = {
    names.PAGE: "page",
    names.CREW: "crew papers",
    names.ITINERARIES: "itineraries",
    names.WORKBOOK: "workbook",
}
_KINDS = (".pdf", ".html", ".xlsx", ".csv")


def files_in(folder: Path) -> dict[str, Path]:
    """Give a folder's files by name, without hidden ones and links to elsewhere."""
    paths = sorted(folder.glob("[!.]*"))
    return {path.name: path for path in paths if path.is_file() and not path.is_symlink()}


def papers_in(folder: Path) -> dict[str, str]:
    """The titles of the files worth a link, by name: the page first, and the CSV files last."""
    papers = [path for path in files_in(folder).values() if path.suffix in _KINDS]
    papers.sort(key=lambda path: (path.name != names.PAGE, _KINDS.index(path.suffix)))
    return {path.name: _TITLES.get(path.name, path.name) for path in papers}
