"""What the UI is told of days that no longer hold."""

import dagster as dg
import pytest
from unhas_pipeline.assets.history import dagster_home
from unhas_pipeline.assets.outdated import is_current

from tests.assets.ticks import Daemon
from tests.folders import DATA, FRIDAY, HEADER, THURSDAY
from unhas_pipeline import bundled


def shown(instance):
    """Each note on a day so far, and whether the check passes."""
    notes = instance.fetch_observations(is_current.check_key.asset_key, 99, ascending=True).records
    check = instance.get_latest_asset_check_evaluation_record(is_current.check_key)
    words = [note.asset_observation.metadata["status"].value.partition(":")[0] for note in notes]
    return list(zip((n.partition_key for n in notes), words, strict=True)), check.evaluation.passed


def test_each_change_of_a_day_s_status_is_shown_once(space):
    space.fill(THURSDAY, FRIDAY).plan()
    thursday, friday = str(THURSDAY), str(FRIDAY)
    with dg.instance_for_test() as instance:
        daemon = Daemon(space, instance)
        daemon.watch()
        assert shown(instance) == ([], True)
        space.write(f"requests/{THURSDAY}.csv", HEADER + "HUB,WEST,9\n")
        daemon.watch()
        notes = [(thursday, "OUT OF DATE")]
        assert shown(instance) == (notes, False)
        assert daemon.run([dg.RunRequest(partition_key=thursday)]) == [True]
        daemon.watch()
        space.write("notes.txt", "Makes the sensor look again")
        daemon.watch()
        notes += [(thursday, "Current"), (friday, "STALE")]
        assert shown(instance) == (notes, False)
        assert daemon.run([dg.RunRequest(partition_key=friday)]) == [True]
        assert shown(instance) == (notes, True)
        daemon.watch()
        assert shown(instance) == ([*notes, (friday, "Current")], True)


@pytest.mark.parametrize("lines", [13, None])
def test_dagster_s_settings_are_renewed_unless_they_were_edited(tmp_path, lines):
    ours, its = bundled("dagster.yaml").read_text(), tmp_path / "dagster" / "dagster.yaml"
    released = "".join(
        (DATA / "earlier-dagster.yaml").read_text().splitlines(keepends=True)[:lines]
    )
    its.parent.mkdir()
    for before, after in ((released, ours), (f"{released}# Mine\n",) * 2):
        its.write_text(before)
        dagster_home(tmp_path)
        assert its.read_text() == after
