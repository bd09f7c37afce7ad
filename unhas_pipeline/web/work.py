"""Work too long for a page: it runs aside, shows its progress and can be stopped."""

import logging
import secrets
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from unhas_pipeline.desk.backend import Signature
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.register.things import StoredChange

_REMEMBERED = 40
Choice = Callable[[Signature, Mapping[str, str]], StoredChange]
"""What a button stores, given who pressed it and the rest of its form."""


class StoppedError(BaseException):
    """Ends a job that was stopped. Like Ctrl-C, it passes every handler of faults."""


@dataclass(frozen=True)
class JobResult:
    """What work has come to: a page to show, and what each of its buttons does."""

    template: str = ""
    """The page to show. Without one, the officer goes back to where the work was started."""
    values: Mapping[str, Any] = field(default_factory=dict)
    choices: Mapping[str, Choice] = field(default_factory=dict)
    address: str = ""
    """The address of another page, to go to in place of going back."""


@dataclass
class Job:
    """Work that takes longer than a page may, such as planning a day."""

    title: str
    day: date | None
    back: str
    can_stop: bool = True
    is_long: bool = False
    """Whether stopping it has to be confirmed."""
    key: str = field(default_factory=lambda: secrets.token_urlsafe(12))
    form: str = ""
    """Names the form that started it. Sent again meanwhile, that form starts no second one."""
    stage: str = "Reading the day"
    share: float | None = None
    stopped: bool = False
    result: JobResult | None = None
    error: Exception | None = None
    ended: threading.Event = field(default_factory=threading.Event)

    def report(self, stage: str, share: float | None) -> None:
        """Take in how far it is. This is also where it stops."""
        if self.stopped:
            raise StoppedError
        self.stage, self.share = stage, share


class Jobs:
    """The latest jobs. They last as long as the process, and hold nothing that was acknowledged."""

    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._lock = threading.Lock()

    def start(self, job: Job, work: Callable[[Progress], JobResult]) -> Job:
        """Start a job on a thread of its own, so that a long search holds up no short one."""
        with self._lock:
            running = (
                each for each in self._jobs.values() if not (each.ended.is_set() or each.stopped)
            )
            if job.form and (
                same := next((each for each in running if each.form == job.form), None)
            ):
                return same
            ended = [key for key, each in self._jobs.items() if each.ended.is_set()]
            for key in ended[:-_REMEMBERED]:
                del self._jobs[key]
            self._jobs[job.key] = job
        threading.Thread(target=_run, args=(job, work), daemon=True).start()
        return job

    def get(self, key: str) -> Job | None:
        """Find a job, if it is still remembered."""
        return self._jobs.get(key)

    def forget(self) -> None:
        """Drop those that have ended, as what they found may have passengers' names."""
        with self._lock:
            self._jobs = {key: job for key, job in self._jobs.items() if not job.ended.is_set()}

    def under_way(self) -> list[Job]:
        """List the jobs that have not ended."""
        with self._lock:
            return [job for job in self._jobs.values() if not job.ended.is_set()]


def _run(job: Job, work: Callable[[Progress], JobResult]) -> None:
    try:
        job.result = work(job.report)
    except StoppedError:
        job.result = JobResult()
    except UnhasError as error:
        job.error = error
    except Exception as error:
        logging.getLogger(__name__).exception("%s failed", job.title)
        job.error = UnhasError(f"It failed ({type(error).__name__}). The server's log has more.")
    finally:
        job.ended.set()
