"""The settings of the field rules, from the file and from flags."""

import json

import pytest

from tests.folders import FLEET, HEADER, THURSDAY
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.inputs import notices
from unhas_pipeline.inputs.folder import DataFolder

FIELD = 'rules = "field"\n'


def rules_of(space, settings, **flags):
    return DataFolder(space.fill(settings=settings).data, flags).settings.rules


def test_a_folder_that_says_nothing_has_the_field_rules_and_its_hubs_clock(space):
    rules = DataFolder(space.fill(rules=None).data).settings.rules
    assert rules == Rules(rules="field", timezone="Etc/GMT", day_opens=0, day_closes=1440)


def test_the_old_defaults_can_be_set(space):
    assert rules_of(space, 'rules = "thesis"\ntimezone = "Africa/Juba"') == Rules()


@pytest.mark.parametrize(
    ("settings", "flags", "expected"),
    [
        ('rules = " Field"', {}, ("field", 0, 1440)),
        ("", {"rules": "field"}, ("field", 0, 1440)),
        (FIELD, {"rules": "thesis"}, ("thesis", 360, 1080)),
        (FIELD + 'day_opens = "19:00"', {}, ("field", 1140, 1440)),
        (FIELD + "day_closes = 05:00:00", {}, ("field", 0, 300)),
        ('day_opens = "06:00"', {"rules": "field"}, ("field", 360, 1440)),
        ('day_closes = "24:00"', {}, ("thesis", 360, 1440)),
    ],
)
def test_the_clock_narrows_a_field_day_only_where_it_is_set(space, settings, flags, expected):
    rules = rules_of(space, settings, **flags)
    assert (rules.rules, rules.day_opens, rules.day_closes) == expected


@pytest.mark.parametrize(
    ("key", "limit", "past"),
    [
        ("sunset_margin_minutes", 0, -1),
        ("passenger_kg", 1, 0.9),
        ("max_block_hours", 24, 24.1),
        ("max_duty_hours", 24, 24.1),
        ("max_detour_minutes", 1440, 1441),
        ("evacuation_slack_minutes", 0, -1),
    ],
)
def test_each_number_reaches_the_rules_or_is_refused(space, key, limit, past):
    assert getattr(rules_of(space, f"{key} = {limit}"), key) == limit
    with pytest.raises(UnhasError, match=f"row 3: {key} '{past}' should be"):
        rules_of(space, f"{key} = {past}")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('rules = "bush"', "row 3: rules 'bush' should be 'thesis' or 'field'"),
        ('rule_set = "field"', "rule_set is not a setting; did you mean rules"),
        ('day_opens = "19:00"', "day_closes '18:00' must be after day_opens, 19:00"),
    ],
)
def test_a_wrong_setting_is_named(space, settings, message):
    with pytest.raises(UnhasError, match=message):
        rules_of(space, settings)


def test_the_stored_settings_are_those_in_force(space):
    space.fill(THURSDAY, requests=HEADER, settings='day_opens = "07:00"').plan("--rules", "field")
    stored = json.loads(space.sql("SELECT settings FROM plans")[0][0])
    assert [stored[key] for key in ("rules", "day_opens", "day_closes")] == [
        "field",
        "07:00:00",
        "24:00:00",
    ]


@pytest.mark.parametrize(("settings", "cargo", "notes"), [(FIELD, 0, 1), ("", 5, 1), ("", 0, 0)])
def test_aircraft_with_no_payload_are_named_where_weight_counts(space, settings, cargo, notes):
    space.fill(THURSDAY, requests=f"from,to,pax,cargo_kg\nHUB,WEST,1,{cargo}\n", settings=settings)
    space.write("fleet.csv", FLEET.replace("mgh_hours", "payload_kg").replace(",60\n", ",\n", 1))
    folder = DataFolder(space.data)
    note = "fleet.csv: without payload_kg or useful_load_kg, any weight may go on A"
    assert (
        notices.of_network(folder, THURSDAY, folder.requests(THURSDAY)).notes
        == (f"{note}.",) * notes
    )
    assert space.run("validate").text.count(note) == notes
