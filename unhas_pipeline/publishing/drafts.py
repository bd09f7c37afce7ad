"""The drafts on disk. Each lies hidden among its papers, so one rename makes or replaces both."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.reports import names
from unhas_pipeline.reports.pages.banners import FOR_PASSENGERS, with_banner
from unhas_pipeline.reports.wording import readable
from unhas_pipeline.warehouse import documents
from unhas_pipeline.warehouse.store import WarehousePaths

DOCUMENT = ".draft.json"


def folder_of(paths: WarehousePaths, day: date) -> Path:
    """Where a day's draft is, or would be."""
    return paths.drafts / str(day)


def days(paths: WarehousePaths) -> list[date]:
    """List the days that have a draft, in order."""
    found = paths.drafts.glob(f"????-??-??/{DOCUMENT}")
    return sorted(date.fromisoformat(path.parent.name) for path in found)


def load(paths: WarehousePaths, day: date) -> Draft | None:
    """A day's latest draft."""
    path = folder_of(paths, day) / DOCUMENT
    try:
        return documents.load(Draft, path.read_text(encoding="utf-8"))
    except FileNotFoundError:
        return None
    except ValueError:
        raise UnhasError(f"{path} is damaged. Delete its folder and draft the day again.") from None


def files_of(draft: Draft, papers: dict[str, bytes]) -> dict[str, bytes]:
    """Give all the files of a draft's folder, by name."""
    lines = (*draft.handover.caveats, "To publish it, approve it at the desk.")
    text = "".join(f"{readable(line)}\n" for line in lines)
    command = f"The command for that is: unhas approve {draft.day} --by NAME"
    heading = "This is a draft, and not to be flown."
    texts = {names.PAGE: text, names.ITINERARIES: FOR_PASSENGERS}
    pages = {
        name: with_banner(papers[name], heading, texts[name]) for name in texts.keys() & papers
    }
    lean = replace(
        draft,
        inputs=replace(draft.inputs, coming=(), sharing_hours=()),
        handover=replace(draft.handover, history={}),
    )
    return {
        **papers,
        **pages,
        names.DRAFT: f"{heading}\n{text}{command}\n".encode(),
        DOCUMENT: documents.dump(lean).encode(),
    }
