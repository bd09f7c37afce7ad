"""What the UI is told of days that no longer hold."""

import dagster as dg
from unhas_pipeline.assets.history import dagster_home
from unhas_pipeline.assets.outdated import is_current

from tests.assets.ticks import Daemon
from tests.folders import FRIDAY, HEADER, THURSDAY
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
        space.write(f"requests/{THURSDAY}.csv", HEADER + "HUB,WEST,9\nHUB,EAST,2\n")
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


def test_dagster_s_settings_are_written_only_where_there_are_none(tmp_path):
    its = tmp_path / "dagster" / "dagster.yaml"
    its.parent.mkdir()
    dagster_home(tmp_path)
    assert its.read_text() == bundled("dagster.yaml").read_text()
    its.write_text("# Mine\n")
    dagster_home(tmp_path)
    assert its.read_text() == "# Mine\n"
