"""Filling the HTML templates. Everything is escaped unless it is marked as markup."""

import re
from functools import cache
from typing import Any

import jinja2

from unhas_pipeline.domain.words import counted, money
from unhas_pipeline.reports.wording import Highlight, Moment, readable, reason_words, shown


def _heading(column: str) -> str:
    return re.sub(r"_(pct|kg|minutes)\b", lambda unit: _UNITS[unit[1]], column).replace("_", " ")


_UNITS = {"pct": ", %", "kg": ", kg", "minutes": ", min"}


@cache
def templates(*more_packages: str) -> jinja2.Environment:
    """Load our templates, and those of other packages, which can use our parts."""
    packages = (*more_packages, "unhas_pipeline.reports.pages")
    found = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(package) for package in packages]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    found.filters |= {"shown": shown, "counted": counted, "heading": _heading}
    found.filters |= {"readable": readable, "reason": reason_words}
    found.globals |= {"money": money, "currency": ""}
    found.tests["alert"] = lambda value: isinstance(value, Highlight)
    found.tests["moment"] = lambda value: isinstance(value, Moment)
    return found


def render(template: str, **values: Any) -> str:
    """Fill a template."""
    return templates().get_template(template).render(values)
