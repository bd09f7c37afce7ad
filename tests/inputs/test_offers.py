"""The file of aircraft that could be leased."""

import pytest

from tests.folders import FLEET, THURSDAY
from tests.inputs.found import found
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network import offers

HEAD = FLEET.splitlines(keepends=True)[0]
NEW = "New,Test,101,10,10,1000,1000,,60\n"


def test_an_offer_needs_no_hub_and_joins_no_plan(space):
    space.fill(THURSDAY).write("offers.csv", HEAD.replace(",hub", "") + NEW.replace(",,", ","))
    folder = DataFolder(space.data)
    assert [(o.aircraft.name, o.aircraft.hub) for o in folder.offers()] == [("New", "")]
    assert [aircraft.name for aircraft in folder.network(THURSDAY).fleet] == ["A", "B"]


def test_no_file_means_no_offers(space):
    assert DataFolder(space.fill().data).offers() == ()


def test_a_new_folder_has_a_template_that_offers_nothing(space):
    space.run("init", ".")
    assert (space.data / "offers.csv").read_text().startswith("aircraft,")
    assert DataFolder(space.data).offers() == ()
    assert "offers" not in space.run("validate").text


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        (NEW.replace("New", "a"), "2: a is in the fleet already"),
        (NEW.replace(",,", ",NOWHERE,"), "2: hub 'NOWHERE'"),
        (NEW.replace(",10,1000", ",many,1000"), "2: seats 'many'"),
        (NEW * 2, "3: aircraft"),
    ],
)
def test_a_fault_names_its_row(space, rows, fault):
    [text] = found(space, HEAD + rows, "offers.csv").faults
    assert text.startswith(fault)


def test_an_offer_in_another_currency_than_the_fleet_s_is_a_fault(space):
    space.fill().write("fleet.csv", FLEET.replace("101,10,", "101,10 USD,"))
    space.write("offers.csv", HEAD + NEW.replace("101,10,", "101,10 EUR,"))
    assert "row 2: cost_per_nm is in EUR, but other prices are in USD" in space.run("validate").text


@pytest.mark.parametrize(("limit", "faults"), [(3, 0), (2, 1)])
def test_offers_count_towards_the_limit_on_aircraft(space, monkeypatch, limit, faults):
    monkeypatch.setattr(offers, "MAX_AIRCRAFT", limit)
    assert len(found(space, HEAD + NEW, "offers.csv").faults) == faults


def test_an_offer_that_no_hub_can_take_is_a_warning(space):
    [warning] = found(space, HEAD + NEW.replace("1000,,", "2001,,"), "offers.csv").warnings
    assert warning.startswith("2: New ") and "HUB" in warning
