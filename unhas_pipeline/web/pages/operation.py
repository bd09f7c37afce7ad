"""The first start, and the operation's airports, aircraft, weekly schedule and settings."""

from collections.abc import Mapping
from typing import Any

from starlette.responses import Response

from unhas_pipeline.desk import operation
from unhas_pipeline.desk.office import Signature
from unhas_pipeline.desk.words import COLUMN_LABELS, SETTING_LABELS, TABLE_NOUNS
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.inputs.cells.weekdays import WEEKDAYS
from unhas_pipeline.inputs.cells.words import yes_or_no
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Edit, Kind, StoredChange, Thing
from unhas_pipeline.web.visits import Visit, address
from unhas_pipeline.web.work import Finding, Job

_MOST_CHANGES = 30
_CSV, _TOML = "text/csv; charset=utf-8", "application/toml"


def start(visit: Visit) -> Response:
    """Try the example, leave it, or begin to set up an operation."""
    desk = visit.desk.own
    if visit["action"] == "example":
        desk.start_example()
        return visit.go(address())
    desk.leave_example()
    if visit["action"] == "leave":
        return visit.go(address())
    operation.begin(desk.office)
    return visit.go(address("operation"))


def show(visit: Visit) -> Response:
    """What the operation has, what it still lacks, and the latest changes."""
    folder = visit.desk.overview.folder()
    with visit.office.history() as register:
        entries = register.changes_to_kinds((Kind.ROW, Kind.SETTING), _MOST_CHANGES)
    tables = {stem: operation.table_view(folder, stem) for stem in TABLE_NOUNS}
    return visit.page("operation.html", tables=tables, entries=entries, folder=folder)


def table(visit: Visit) -> Response:
    """The rows of one table, with the form of the row that was chosen or of a new one."""
    folder, stem = visit.office.folder(), _stem(visit)
    view = operation.table_view(folder, stem)
    chosen = (k for k, row in view.rows.items() if visit["row"] == str(row.number))
    lists = {
        name: [*dict.fromkeys(row.cells[column] for row in rows if column in row.cells)]
        for name, other, column in (("hub", "airports", "code"), ("aircraft", "fleet", "aircraft"))
        for rows in [operation.table_view(folder, other).rows.values()]
        if other != stem
    }
    needs = {"fleet": "hub", "weekly_schedule": "aircraft"}.get(stem)
    if needs and not lists[needs]:
        return visit.go(address("operation"))
    columns = folder.edited(stem).shape.columns
    return visit.page(
        "table.html",
        stem=stem,
        nouns=TABLE_NOUNS[stem],
        table=view,
        key=next(chosen, ""),
        columns=columns,
        labels=COLUMN_LABELS,
        choices=lists | {c.name: ("yes", "no") for c in columns if c.read is yes_or_no},
    )


def change_row(visit: Visit) -> Response:
    """Add, change or remove a row, unless somebody else has changed it since the page was made."""
    stem, key = _stem(visit), visit["key"]

    def make(folder: DataFolder) -> Edit:
        if key:
            table = folder.edited(stem)
            row = table.rows.get(key)
            visit.office.require_as_seen(visit["seen"], row and row.cells, table.thing(key))
            if row is None:
                raise UnhasError("That has been removed already.")
        if key and visit["action"] == "remove":
            return operation.row_removed(folder, stem, key)
        return operation.row_saved(folder, stem, key or None, visit.form)

    return visit.store(make, address("operation", stem))


def upload_table(visit: Visit) -> Response:
    """Show what a file would change, and offer to take it."""
    office, stem, (name, content) = visit.office, _stem(visit), visit.uploaded()

    def work(_: Progress) -> Finding:
        found = operation.read_table_upload(office.folder(), stem, name, content)

        def take(signature: Signature, _: Mapping[str, str]) -> StoredChange:
            return office.store(found.taken, signature)

        values = {"upload": found, "nouns": TABLE_NOUNS[stem]}
        return Finding("table_upload.html", values, {"take": take})

    job = Job("Reading the file", None, address("operation", stem), stage="Reading")
    return visit.work(job, work)


def download_table(visit: Visit) -> Response:
    """The table as it stands."""
    stem = _stem(visit)
    return visit.download(f"{stem}.csv", operation.table_file(visit.office.folder(), stem), _CSV)


def settings(visit: Visit) -> Response:
    """Show one form for all the everyday settings."""
    folder = visit.office.folder()
    return visit.page(
        "settings.html",
        values=operation.everyday_settings(folder),
        labels=SETTING_LABELS,
        weekdays=WEEKDAYS,
        zone=folder.timezone,
    )


def change_settings(visit: Visit) -> Response:
    """Store those that differ, from the form or from a file."""
    wanted: dict[str, Any] = {key: visit[key] for key in SETTING_LABELS}
    wanted["rest_weekdays"] = visit.form.getlist("rest_weekdays")
    if visit.file:
        wanted = operation.read_settings_upload(*visit.uploaded())

    def make(folder: DataFolder) -> Edit:
        things = (Thing(Kind.SETTING, key) for key in SETTING_LABELS)
        visit.office.require_as_seen(visit["seen"], operation.everyday_settings(folder), *things)
        return operation.settings_saved(folder, wanted)

    return visit.store(make, address("operation", "settings"))


def download_settings(visit: Visit) -> Response:
    """The everyday settings as they stand."""
    return visit.download("settings.toml", operation.settings_file(visit.office.folder()), _TOML)


def _stem(visit: Visit) -> str:
    if (stem := str(visit.request.path_params["table"])) not in TABLE_NOUNS:
        raise UnhasError("The operation has no such list.")
    return stem
