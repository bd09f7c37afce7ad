"""What can be said of the records without a plan."""

from datetime import date

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.inputs.bookings.request_names import RequestNames
from unhas_pipeline.inputs.events.cancellations import sure_faults
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.tables.examples import is_example
from unhas_pipeline.inputs.tables.remarks import RowRemark, gathered


def check_cancellations(folder: DataFolder, day: date, possible: list[Request]) -> None:
    """Refuse a day's rows that fit none of the requests that it may have."""
    file = folder.cancellation_file
    if _is_in_chain(folder, day):
        folder.requests(day)  # if they cannot be read, that is the fault
        names = RequestNames(possible, folder.airport_names)
        if faults := sure_faults(file.path, file.on(day), names, day):
            raise InputError(faults)


def unused_records(folder: DataFolder) -> list[Fault]:
    """Rows of days on which there is nothing to record."""
    found = []
    for file, key in ((folder.cancellation_file, "request"), (folder.movement_file, "aircraft")):
        remarks = [
            RowRemark(number, f"is not used, as {day} is not among the days with requests", "far")
            for number, row in (file.content.table.rows.items() if file.content else ())
            if (day := row["day"])
            and not _is_in_chain(folder, day)
            and not all(map(is_example, str(row[key]).split("-")))
        ]
        found += gathered(file.path, remarks, lambda _: [None])
    return found


def _is_in_chain(folder: DataFolder, day: date) -> bool:
    """Whether a day can be planned from the files that are there."""
    settings, days = folder.settings, folder.request_days
    if not days or not (settings.first_day or days[0]) <= day <= (settings.last_day or date.max):
        return False
    return day <= days[-1] or folder.is_rest_day(day)
