"""Names that differ only in case, spacing or accents are one organisation everywhere."""

import pytest

from tests.folders import FRIDAY, THURSDAY
from tests.inputs.found import found
from unhas_pipeline.domain.demand import organisation_key
from unhas_pipeline.reports.content.name_lists import NO_NAMES
from unhas_pipeline.reports.content.notices import notices
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.database import snapshot

SPELLINGS = (
    ("Médecins A", "MEDECINS  A", "medecinsa"),
    ("Straße", "STRASSE"),
    ("Ελπίς", "ΕΛΠΙΣ"),
    ("أمل", "امل"),
    ("A&B",),
    ("AB",),
)


def booked(names):
    rows = (f"HUB,WEST,1,K{n},{name}\n" for n, name in enumerate(names, start=10))
    return "from,to,pax,ref,org\n" + "".join(rows)


@pytest.mark.parametrize("names", SPELLINGS)
def test_spellings_share_a_key_that_no_other_has(names):
    others = {organisation_key(each[0]) for each in SPELLINGS if each != names}
    [key] = set(map(organisation_key, names))
    assert key not in others


def test_rows_add_up_under_the_first_spelling(space):
    [request] = found(space, "from,to,pax,org\nHUB,WEST,1,Aid É\nHUB,WEST,2,AIDE\n").requests
    assert (request.request_id, request.passengers) == (f"{THURSDAY}/HUB-WEST/Aid É", 3)


def test_the_views_and_the_notices_have_one_of_each(space):
    space.fill(THURSDAY, requests=booked(name for names in SPELLINGS for name in names))
    space.write(f"requests/{FRIDAY}.csv", booked(names[-1] for names in SPELLINGS))
    space.plan("--select", "all")
    for view in ("monthly_organisations", "spillage_by_organisation"):
        rows = space.sql(f"SELECT organisation, passengers FROM {view}")
        assert sorted(rows) == sorted((names[0], len(names) + 1) for names in SPELLINGS)
    with snapshot(space.warehouse) as db:
        told = notices(reading.versions(db, THURSDAY)[-1], [], NO_NAMES, {}, lambda _: 0).values()
    assert {n.to: len(n.itineraries) for n in told} == {n[0]: len(n) for n in SPELLINGS}
