"""Two runs that both find a day due publish it once."""

import pytest

from tests.folders import THURSDAY
from unhas_pipeline.domain.options import Occasion, PlanOrder
from unhas_pipeline.inputs.day import read_inputs
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.publication import OvertakenError
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.warehouse.store import WarehousePaths


def test_a_day_published_between_the_handover_and_the_search_is_not_replaced(space):
    folder = DataFolder(space.fill(THURSDAY).data)
    second = Pipeline(
        lambda: folder, WarehousePaths(space.warehouse), order=PlanOrder(occasion=Occasion.DUE)
    )
    handover = second.handover(THURSDAY)
    space.plan()
    draft = second.plan(read_inputs(folder, THURSDAY, handover), handover)
    with pytest.raises(OvertakenError):
        second.publish(draft)
    assert space.sql("SELECT max(version) FROM plans") == [(1,)]
