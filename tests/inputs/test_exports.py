"""The exports of forms and of booking systems are read as they are."""

from datetime import datetime

import pytest

from tests.folders import THURSDAY
from tests.inputs.books import Sheet, xlsx
from tests.inputs.found import found
from unhas_pipeline.inputs.faults import InputError
from unhas_pipeline.inputs.folder import DataFolder

KOBO = (
    "start;end;trip/origin;trip/destination;who/passenger_name;focal_point/name;_id;_uuid;"
    "_submission_time;_validation_status;_notes;_status;_submitted_by;__version__;_index\n"
    "2015-04-10;2015-04-10;HUB;WEST;Ayen Deng;Clerk;7;u;2015-04-10T08:15:30;{};;"
    "submitted_via_web;clerk;v1;1\n"
)
ODK = (
    "SubmissionDate,trip-origin,trip-destination,name,meta-instanceID,KEY,SubmitterID,"
    "SubmitterName,AttachmentsPresent,AttachmentsExpected,Status,ReviewState,DeviceID,Edits\n"
    "2015-04-10T08:15:30.123Z,HUB,WEST,Ayen Deng,uuid:1,uuid:1,5,Clerk,0,0,,{},d,0\n"
)
MICROSOFT = (
    "ID,Start time,Completion time,Email,Name,First name,Last name,From,To\n"
    "1,2015-04-10 11:00:00,2015-04-10 11:15:30,c@example.org,Clerk,Ayen,Deng,HUB,WEST\n"
)
GOOGLE = (
    "Timestamp,Username,Passenger name,From,To\n"
    "2015/04/10 10:15:30 AM GMT+2,c@example.org,Ayen Deng,HUB,WEST\n"
)
NAIROBI = 'timezone = "Africa/Nairobi"\n'


def names(space):
    return list(DataFolder(space.data).passenger_names(THURSDAY).values())


@pytest.mark.parametrize("export", [KOBO.format(""), ODK.format(""), MICROSOFT, GOOGLE])
def test_an_export_gives_its_trip_its_passenger_and_its_time(space, export):
    read = found(space, export, settings=NAIROBI)
    assert (read.pax, names(space)) == ({"HUB-WEST": 1}, [("Ayen Deng",)])
    assert read.requests[0].booked_at == datetime(2015, 4, 10, 11, 15, 30)
    assert all("focal_point/name" in warning for warning in read.warnings)


@pytest.mark.parametrize(
    ("export", "state", "flies", "is_named"),
    [
        (KOBO, "Approved", True, False),
        (KOBO, "validation_status_approved", True, False),
        (KOBO, "Not Approved", False, True),
        (KOBO, "validation_status_not_approved", False, True),
        (KOBO, "On Hold", True, True),
        (ODK, "approved", True, False),
        (ODK, "edited", True, False),
        (ODK, "hasIssues", True, True),
        (ODK, "rejected", False, True),
    ],
)
def test_a_review_decides_who_flies(space, export, state, flies, is_named):
    read = found(space, export.format(state))
    assert bool(read.pax) == flies
    assert any(warning.startswith("2:") for warning in read.warnings) == is_named


def test_the_setting_names_any_system_s_columns(space):
    columns = """[columns]
        "Where from?" = "origin"
        "Wohin" = "destination"
        "Heads" = "passengers"
        "Who" = "names"
        "Status" = ""
    """
    export = "where  FROM?,Wohin,Heads,Who,Status\nHUB,WEST,2,Ayen; Jo,cancelled\n"
    read = found(space, export, settings=columns)
    assert (read.pax, read.warnings, names(space)) == ({"HUB-WEST": 2}, [], [("Ayen", "Jo")])


def test_a_column_that_we_lack_is_refused_with_its_line(space):
    space.fill(settings='[columns]\nHeads = "pasengers"\n')
    with pytest.raises(InputError, match=r"settings.toml, \w+ 6: columns: 'pasengers'.*passengers"):
        DataFolder(space.data)


@pytest.mark.parametrize("counted", [False, True])
def test_a_repeat_group_is_refused_unless_the_form_counts_its_rows(space, counted):
    form = [["origin", "destination", "_uuid", "_index"], ["HUB", "WEST", "u", 1]]
    if counted:
        form = [["passengers", *form[0]], [2, *form[1]]]
    group = [["name", "_index", "_parent_index"], ["Ayen", 1, 1], ["Jo", 2, 1]]
    book = xlsx(Sheet(form, "Booking"), Sheet(group, "people"))
    read = found(space, book, f"requests/{THURSDAY}.xlsx")
    if counted:
        assert read.pax == {"HUB-WEST": 2}
    else:
        assert "'people' is a repeat group" in read.faults[0]


SENT = {
    "Kobo": ("_id,_uuid,_submission_time,_submitted_by", "{n},{id},2015-04-10T08:00:0{n},{who}"),
    "ODK": ("SubmissionDate,KEY,SubmitterName", "2015-04-10T08:00:0{n}Z,{id},{who}"),
    "Microsoft": (
        "ID,Start time,Completion time,Email",
        "{id},2015-04-10 08:00:0{n},2015-04-10 08:01:0{n},{who}",
    ),
    "Google": ("Timestamp,Username", "2015-04-10 08:00:0{n},{who}"),
}


def sent(tool, *submissions):
    headings, cells = SENT[tool]
    rows = (
        f"{cells.format(n=n, id=own_id, who=who)},HUB,WEST,{answers}\n"
        for n, (own_id, who, answers) in enumerate(submissions)
    )
    return f"{headings},origin,destination,passengers,passenger names\n{''.join(rows)}"


@pytest.mark.parametrize("tool", SENT)
@pytest.mark.parametrize(
    ("second", "passengers"),
    [((8, "bol", "2,Ayen; Jo"), 2), ((8, "bol", "2,Ayen; Sam"), 4), ((8, "nia", "2,Ayen; Jo"), 4)],
)
def test_what_one_person_typed_twice_counts_once(space, tool, second, passengers):
    read = found(space, sent(tool, (7, "bol", "2,Ayen; Jo"), second))
    assert read.pax == {"HUB-WEST": passengers}
    assert any("3: repeats all" in warning for warning in read.warnings) == (passengers == 2)


@pytest.mark.parametrize("tool", ["Kobo", "ODK", "Microsoft"])
@pytest.mark.parametrize(
    ("later", "flying"), [("3,Ayen; Jo; Sam", ("Ayen", "Jo", "Sam")), ("1,Sam", ("Ayen", "Sam"))]
)
def test_of_two_rows_with_one_id_the_later_counts_unless_they_name_others(
    space, tool, later, flying
):
    read = found(space, sent(tool, (7, "bol", "1,Ayen"), (7, "bol", later)))
    assert (read.pax, names(space)) == ({"HUB-WEST": len(flying)}, [flying])
    assert read.requests[0].booked_at.second == 0
