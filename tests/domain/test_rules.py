import pytest

from unhas_pipeline.domain.rules import direct_minutes


@pytest.mark.parametrize(("miles", "minutes"), [(150, 50), (150 + 1e-12, 50), (150.001, 51)])
def test_a_direct_flight_is_rounded_up_only_for_a_real_excess(miles, minutes):
    assert direct_minutes(miles) == minutes
