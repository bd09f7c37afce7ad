"""A thesis-rule plan is warned of each kind of field rule that it breaks."""

import pytest

from tests.checker.field_plan import day, plan
from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.checker.warnings import field_warnings

THESIS = {"rules": "thesis"}


def warnings(first=400, rules=None, **changes):
    return field_warnings(day(rules=THESIS | (rules or {}), **changes), plan(first, overhead=0))


@pytest.mark.parametrize(
    ("limit", "past", "warning"),
    [
        (
            {"first": 358},
            {"first": 200},
            "Daylight is not kept on 2 legs "
            "(at worst, A leg 1 leaves HUB at 03:20, 158 minutes before sunrise)",
        ),
        (
            {"a": {"range_nm": 284.17}},
            {"a": {"range_nm": 284.16}},
            "The fuel reserve is not kept on 1 leg "
            "(at worst, A is 1 minute short of its fuel reserve of 30 after WEST-HUB)",
        ),
        (
            {"a": {"payload_kg": 700}},
            {"a": {"payload_kg": 699}, "b": {"payload_kg": 650}},
            "The payload is exceeded on 2 legs "
            "(at worst, B leg 1 carries 700 kg, 50 kg over its payload)",
        ),
        (
            {"rules": {"max_block_hours": 200 / 60}},
            {"rules": {"max_block_hours": 199 / 60}},
            "Crew hours are exceeded on 1 route "
            "(at worst, B has 3 h 20 min of block time for a limit of 3 h 19 min)",
        ),
        (
            {"rules": {"max_detour_minutes": 136}},
            {"rules": {"max_detour_minutes": 135}},
            "The journey time is too long for 6 passengers (at worst, WEST-EAST travels for "
            "3 h 40 min, 1 minute more than is allowed on a direct trip of 1 h 24 min)",
        ),
    ],
)
def test_a_warning_begins_past_the_limit(limit, past, warning):
    assert warnings(**limit) == []
    assert warnings(**past) == [f'{warning}; the setting rules = "field" would prevent that.']


def test_each_kind_has_one_line_and_none_is_a_fault():
    strict = THESIS | {"max_duty_hours": 1, "max_detour_minutes": 0}
    today, flown = day(a={"range_nm": 201}, rules=strict), plan(300, overhead=0)
    assert len(field_warnings(today, flown)) == 4
    assert plan_faults(today, flown) == []


def test_under_the_field_rules_they_are_faults_instead():
    assert field_warnings(day(), plan(300)) == []
    assert plan_faults(day(), plan(300)) != []
