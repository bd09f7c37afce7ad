from datetime import UTC, datetime

import pytest

from tests.cargo_days import MONDAY, TUESDAY
from tests.folders import Workspace
from unhas_pipeline.domain.day_inputs import DayInputs
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.warehouse.store import WarehousePaths, open_store
from unhas_pipeline.warehouse.writing import write_day


@pytest.fixture(scope="session")
def with_cargo(tmp_path_factory):
    """A warehouse of the two days with cargo."""
    space = Workspace(tmp_path_factory.mktemp("cargo"))
    with open_store(WarehousePaths(space.warehouse), None) as store:
        for planned in (MONDAY, MONDAY, TUESDAY):  # a second version leaves no row of the first
            draft = Draft(DayInputs(planned.problem, planned.month), Handover(), planned)
            write_day(store, draft, planned.as_planned, datetime.now(UTC))
        store.publish_copy()
    return space
