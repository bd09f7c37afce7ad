"""What one step hands to the next."""

from datetime import timedelta

from tests.folders import THURSDAY
from unhas_pipeline.pipeline.results import Carryover
from unhas_pipeline.warehouse.documents import stage
from unhas_pipeline.warehouse.store import Site, open_store


def test_publishing_purges_the_results_of_days_over_35_days_before(space):
    with open_store(Site(space.fill(THURSDAY).warehouse), None) as store:
        for age in (36, 35, -1):
            stage(store, THURSDAY - timedelta(age), Carryover((), 0))
    space.plan()
    ages = space.sql("SELECT DISTINCT ? - day AS age FROM staged_steps ORDER BY age", THURSDAY)
    assert ages == [(-1,), (0,), (35,)]
