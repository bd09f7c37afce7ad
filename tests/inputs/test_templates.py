import re
from datetime import timedelta

from tests.folders import AIRPORTS, FLEET, THURSDAY
from unhas_pipeline import bundled
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.settings import Settings


def uncommented(text):
    return re.sub(r'^# (?=\w+ = |\[|")', "", text, flags=re.MULTILINE)


def test_the_templates_work_once_filled_in(space):
    assert space.run("init", ".").code == 0
    space.write("airports.csv", AIRPORTS)
    space.write("fleet.csv", FLEET)
    space.write(
        f"requests/{THURSDAY}.csv",
        (space.data / "request_template.csv").read_text() + "HUB,WEST,3\n",
    )
    assert ": 3 passengers in 1 request on 1 day.\n" in space.run("validate").text
    assert "is not empty" in space.run("init", ".").text


def test_every_commented_example_is_valid(space):
    space.run("init", ".", "--sample")
    folder = DataFolder(space.data)
    day = folder.request_days[0]
    assert day - local_now(folder).date() in (timedelta(1), timedelta(2))
    sample = DataFolder(bundled("data"))
    assert folder.settings.rules.in_the_field
    assert len(folder.request_days) == len(sample.request_days)
    space.write(
        f"overrides/{day}.toml", uncommented((space.data / "override_template.toml").read_text())
    )
    space.write("settings.toml", uncommented((space.data / "settings.toml").read_text()))
    folder = DataFolder(space.data)
    assert folder.settings.model_fields_set == set(Settings.model_fields)
    overrides = folder.overrides(day, folder.requests(day))
    assert overrides.routes["Fokker 50"] == ("JUB", "WAU", "RUM", "JUB")
    assert overrides.departures == {"Dash 8_1": {1: 8 * 60}}
    assert (overrides.must_fly, overrides.seats[0].passengers) == ({f"{day}/JUB-WAU"}, 5)
