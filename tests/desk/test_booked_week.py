"""Random weeks against a plain model. See `UNHAS_TEST_WEEKS` in docs/development.md."""

import os

import pytest

from tests.desk.booked_week import Week

WEEKS = int(os.environ.get("UNHAS_TEST_WEEKS", 1))
RARE = (197, 215, 1360, 1594)
"""Seeds with rare turns, such as a swapped name that is cancelled and then leaves the export."""
RARE_FLOWN = (14, 82)
"""The same: an edit of a promise that the export has cut, and a swap among those who wait."""


def play(space, clock, monkeypatch, seed, is_flown):
    """Drawing the papers would take most of the time, and their names are checked apart."""
    monkeypatch.setattr("unhas_pipeline.reports.day_files.day_files", lambda *_: {})
    monkeypatch.setattr("unhas_pipeline.reports.day_files.papers", lambda *_: {})
    week = Week(space, clock, monkeypatch, seed, is_flown)
    try:
        week.play()
    except Exception as error:
        error.add_note(" | ".join(line[:150] for line in week.log[-40:]))
        raise


@pytest.mark.parametrize("seed", sorted({*range(10 * WEEKS), *RARE}))
def test_who_is_booked_is_what_the_model_says(space, clock, monkeypatch, seed):
    play(space, clock, monkeypatch, seed, is_flown=False)


@pytest.mark.slow
@pytest.mark.parametrize("seed", sorted({*range(WEEKS), *RARE_FLOWN}))
def test_nobody_is_lost_doubled_or_flown_home_first(space, clock, monkeypatch, seed):
    play(space, clock, monkeypatch, seed, is_flown=True)
