"""Messages in the officer's words."""

import pytest

from unhas_pipeline.reports.wording import readable


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("3 of 2027-01-04/JUB-WAU wait.", "3 of the JUB-WAU booking wait."),
        ("2027-01-04/JUB-WAU/BK-7 must fly", "The JUB-WAU booking BK-7 must fly"),
        ("No. 2027-01-04/JUB-WAU/Save the Sea waits", "No. The JUB-WAU booking Save the Sea waits"),
        ("It starts from the draft of 2027-01-04.", "It starts from the draft of Mon 4 Jan 2027."),
    ],
)
def test_days_and_request_ids_are_spelt_as_people_say_them(message, expected):
    assert readable(message) == expected


@pytest.mark.parametrize(
    "message",
    [
        "requests/2027-01-04.csv, row 4: is empty",
        "2027-01-04.xlsx is not read",
        "export-2027-01-04 is not read",
        "drafts/2027-01-04/crew-papers.pdf is in use",
        "'2027-01-04' is not a number",
        "Give a day such as 2015-04-13.",
        "2027-13-45 is no day",
    ],
)
def test_files_and_typed_text_stay_as_they_are(message):
    assert readable(message) == message
