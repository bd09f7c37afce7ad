from datetime import UTC, datetime

import pytest

from tests.cargo_days import MONDAY, TUESDAY
from tests.folders import Workspace
from unhas_pipeline.warehouse.store import Site, open_store
from unhas_pipeline.warehouse.writing import Provenance, write_day


@pytest.fixture(scope="session")
def with_cargo(tmp_path_factory):
    """A warehouse of the two days with cargo."""
    space = Workspace(tmp_path_factory.mktemp("cargo"))
    with open_store(Site(space.warehouse), None) as store:
        for planned in (MONDAY, MONDAY, TUESDAY):  # a second version leaves no row of the first
            write_day(store, planned, Provenance({}, {}, "{}", 0, ""), datetime.now(UTC))
        store.publish_copy()
    return space
