"""Marking the folder of a day whose plan no longer holds, without making its files again."""

import html
import re
from pathlib import Path

from unhas_pipeline.warehouse.store import flush

_NOTICE = "OUTDATED.txt"
_BODY = re.compile(rb'(<body>\r?\n)(?:<p id="outdated".*?</p>\n)?', re.DOTALL)
# The style comes with it, as the page may be that of an earlier release.
_BANNER = (
    '<p id="outdated" role="alert" style="border: 3px solid #a31224; color: #a31224; '
    'background: #fde7e9; padding: 8px 12px; white-space: pre-line">'
    "<b>This plan is out of date.</b> {}</p>\n"
)


def mark(folder: Path, text: str) -> None:
    """Leave a notice in a day's folder, and the same at the top of its pages."""
    if folder.exists():
        _put(folder / _NOTICE, text.encode())
        _show(folder, _BANNER.format(html.escape(text.strip(), quote=False)))


def unmark(folder: Path) -> None:
    """Take them away. The notice comes first and goes last, so no banner is ever without one."""
    if (folder / _NOTICE).exists():
        _show(folder, "")
        (folder / _NOTICE).unlink()


def _show(folder: Path, banner: str) -> None:
    for page in folder.glob("*.html"):
        _put(page, _BODY.sub(lambda body: body[1] + banner.encode(), page.read_bytes(), count=1))


def _put(path: Path, content: bytes) -> None:
    if path.exists() and path.read_bytes() == content:
        return
    aside = path.with_name(".outdated.tmp")
    try:
        aside.write_bytes(content)
        flush(aside)
        aside.replace(path)
    finally:
        aside.unlink(missing_ok=True)
