"""Dagster's daemon with shorter pauses, whose schedule has been on for ten minutes at its start."""

from datetime import timedelta

import pytest
from dagster._core.run_coordinator import QueuedRunCoordinator
from dagster._daemon import controller, sensor
from dagster._daemon.cli import main
from dagster._scheduler import scheduler

head_starts = iter([timedelta(minutes=10)])
launch = scheduler.launch_scheduled_runs


def launch_with_head_start(*arguments, end_datetime_utc, **options):
    until = end_datetime_utc - next(head_starts, timedelta())
    return launch(*arguments, end_datetime_utc=until, **options)


with pytest.MonkeyPatch.context() as patch:  # which refuses a name that Dagster no longer has
    patch.setattr(controller, "DEFAULT_DAEMON_INTERVAL_SECONDS", 3)
    patch.setattr(controller, "THREAD_CHECK_INTERVAL", 1)
    patch.setattr(QueuedRunCoordinator, "dequeue_interval_seconds", 1)
    patch.setattr(sensor, "is_under_min_interval", lambda *_: False)  # so, every five seconds
    patch.setattr(scheduler, "_get_next_scheduler_iteration_time", lambda start: start + 3)
    patch.setattr(scheduler, "launch_scheduled_runs", launch_with_head_start)
    main()
