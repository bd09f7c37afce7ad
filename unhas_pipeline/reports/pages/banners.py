"""Putting a warning at the top of a page that is already written."""

import html
import re

FOR_PASSENGERS = "Ask the booking office before you travel."
_BODY = re.compile(rb'(<body>\r?\n)(?:<p id="outdated".*?</p>\n)?', re.DOTALL)
# The style comes with it, so that it shows on any page.
_BANNER = (
    '<p id="outdated" role="alert" style="border: 3px solid #a31224; color: #a31224; '
    'background: #fde7e9; padding: 8px 12px; white-space: pre-line"><b>{}</b> {}</p>\n'
)


def with_banner(page: bytes, heading: str, text: str) -> bytes:
    """The page with this banner in place of any other, or with none if there is no text."""
    banner = _BANNER.format(heading, html.escape(text.strip(), quote=False)) if text else ""
    return _BODY.sub(lambda body: body[1] + banner.encode(), page, count=1)
