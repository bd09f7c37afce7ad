"""Filling the HTML templates. Everything is escaped unless it is marked as markup."""

import re
from typing import Any

import jinja2

from unhas_pipeline.reports.times import Moment
from unhas_pipeline.reports.wording import Highlight, shown


def _heading(column: str) -> str:
    return re.sub(r"_(pct|kg|minutes)\b", lambda unit: _UNITS[unit[1]], column).replace("_", " ")


_UNITS = {"pct": ", %", "kg": ", kg", "minutes": ", min"}
_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("unhas_pipeline.reports.pages"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters["shown"] = shown
_TEMPLATES.filters["heading"] = _heading
_TEMPLATES.tests["alert"] = lambda value: isinstance(value, Highlight)
_TEMPLATES.tests["moment"] = lambda value: isinstance(value, Moment)


def render(template: str, **values: Any) -> str:
    """A page."""
    return _TEMPLATES.get_template(template).render(values)
