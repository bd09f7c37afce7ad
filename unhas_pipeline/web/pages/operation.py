"""The first start, and the operation's airports, aircraft, weekly schedule and settings."""

from collections.abc import Mapping
from typing import Any

from starlette.responses import Response

from unhas_pipeline.desk import operation
from unhas_pipeline.desk.backend import Signature
from unhas_pipeline.desk.words import COLUMN_LABELS, SETTING_LABELS, TABLE_NOUNS
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs.cells.weekdays import WEEKDAYS
from unhas_pipeline.inputs.cells.words import yes_or_no
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit, Kind, StoredChange, Thing
from unhas_pipeline.web.context import PageContext, address
from unhas_pipeline.web.work import Job, JobResult

_MOST_CHANGES = 30
_AN_AIRPORT = "airports", "code"
_CHOSEN_FROM = {
    "fleet": {"hub": _AN_AIRPORT},
    "weekly_schedule": {"aircraft": ("fleet", "aircraft")},
    "closed_legs": {"origin": _AN_AIRPORT, "destination": _AN_AIRPORT},
}
"""By table, the columns whose values are chosen from a column of another table."""
_CSV, _TOML = "text/csv; charset=utf-8", "application/toml"


def start(context: PageContext) -> Response:
    """Try the example, leave it, or begin to set up an operation."""
    desk = context.desk.own
    if context["action"] == "example":
        desk.start_example()
        return context.go(address())
    desk.leave_example()
    if context["action"] == "leave":
        return context.go(address())
    operation.begin(desk.backend)
    return context.go(address("operation"))


def show(context: PageContext) -> Response:
    """What the operation has, what it still lacks, and the latest changes."""
    folder = context.desk.overview.folder()
    with context.backend.history() as register:
        entries = register.changes_to_kinds((Kind.ROW, Kind.SETTING), _MOST_CHANGES)
    tables = {stem: operation.table_view(folder, stem) for stem in TABLE_NOUNS}
    return context.page("operation.html", tables=tables, entries=entries, folder=folder)


def table(context: PageContext) -> Response:
    """The rows of one table, with the form of the row that was chosen or of a new one."""
    folder, stem = context.backend.folder(), _stem(context)
    view = operation.table_view(folder, stem)
    chosen = (k for k, row in view.rows.items() if context["row"] == str(row.number))
    lists = {
        name: [*dict.fromkeys(row.cells[column] for row in rows if column in row.cells)]
        for name, (other, column) in _CHOSEN_FROM.get(stem, {}).items()
        for rows in [operation.table_view(folder, other).rows.values()]
    }
    if not all(lists.values()):
        return context.go(address("operation"))
    columns = folder.edited(stem).shape.columns
    return context.page(
        "table.html",
        stem=stem,
        nouns=TABLE_NOUNS[stem],
        table=view,
        key=next(chosen, ""),
        columns=columns,
        labels=COLUMN_LABELS,
        choices=lists | {c.name: ("yes", "no") for c in columns if c.read is yes_or_no},
    )


def change_row(context: PageContext) -> Response:
    """Add, change or remove a row, unless somebody else has changed it since the page was made."""
    stem, key = _stem(context), context["key"]

    def make(folder: DataFolder) -> Edit:
        if key:
            table = folder.edited(stem)
            row = table.rows.get(key)
            context.backend.require_as_seen(context["seen"], row and row.cells, table.thing(key))
            if row is None:
                raise UnhasError("That has been removed already.")
        if key and context["action"] == "remove":
            return operation.row_removed(folder, stem, key)
        return operation.row_saved(folder, stem, key or None, context.form)

    return context.store(make, address("operation", stem))


def upload_table(context: PageContext) -> Response:
    """Show what a file would change, and offer to take it."""
    backend, stem, (name, content) = context.backend, _stem(context), context.uploaded()

    def work(_: Progress) -> JobResult:
        found = operation.read_table_upload(backend.folder(), stem, name, content)

        def take(signature: Signature, _: Mapping[str, str]) -> StoredChange:
            return backend.store(found.taken, signature)

        values = {"upload": found, "nouns": TABLE_NOUNS[stem]}
        return JobResult("table_upload.html", values, {"take": take})

    job = Job("Reading the file", None, address("operation", stem), stage="Reading")
    return context.work(job, work)


def download_table(context: PageContext) -> Response:
    """The table as it stands."""
    stem = _stem(context)
    return context.download(
        f"{stem}.csv", operation.table_file(context.backend.folder(), stem), _CSV
    )


def settings(context: PageContext) -> Response:
    """Show one form for all the everyday settings."""
    folder = context.backend.folder()
    return context.page(
        "settings.html",
        values=operation.everyday_settings(folder),
        labels=SETTING_LABELS,
        weekdays=WEEKDAYS,
        zone=folder.timezone,
    )


def change_settings(context: PageContext) -> Response:
    """Store those that differ, from the form or from a file."""
    wanted: dict[str, Any] = {key: context[key] for key in SETTING_LABELS}
    wanted["rest_weekdays"] = context.form.getlist("rest_weekdays")
    if context.file:
        wanted = operation.read_settings_upload(*context.uploaded())

    def make(folder: DataFolder) -> Edit:
        things = (Thing(Kind.SETTING, key) for key in SETTING_LABELS)
        context.backend.require_as_seen(
            context["seen"], operation.everyday_settings(folder), *things
        )
        return operation.settings_saved(folder, wanted)

    return context.store(make, address("operation", "settings"))


def download_settings(context: PageContext) -> Response:
    """The everyday settings as they stand."""
    return context.download(
        "settings.toml", operation.settings_file(context.backend.folder()), _TOML
    )


def _stem(context: PageContext) -> str:
    if (stem := str(context.request.path_params["table"])) not in TABLE_NOUNS:
        raise UnhasError("The operation has no such list.")
    return stem
