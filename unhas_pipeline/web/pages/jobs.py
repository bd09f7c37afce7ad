"""A job's page: its progress, and then what it has found."""

from starlette.responses import Response

from unhas_pipeline.desk.office import DoubtError, Signature, mark
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.web.visits import Visit, address, saying_stored
from unhas_pipeline.web.work import Finding, Job

_WATCH_SECONDS = 0.2


def show(visit: Visit) -> Response:
    """Show a job. While it runs, the page loads itself again each second."""
    job = _job(visit)
    if not job.ended.wait(_WATCH_SECONDS):
        return visit.page("working.html", job=job)
    if job.finding is None:
        return visit.refusal(job.error, job.back)
    if not job.finding.template:
        return visit.go(job.finding.address or job.back)
    return visit.page(job.finding.template, job=job, **job.finding.values)


def choose(visit: Visit) -> Response:
    """Stop it, or take what it has found."""
    job = _job(visit)
    if visit["choice"] == "stop":
        if job.is_long and not (visit["sure"] or job.ended.is_set()):
            raise DoubtError("This stops the study. If you start it again, it goes on from here.")
        job.stopped = job.can_stop
        return visit.go(job.back if job.can_stop else address("work", job.key))
    if job.finding is None or (choice := job.finding.choices.get(visit["choice"])) is None:
        raise UnhasError("That is not on offer.")
    signature = Signature(visit.by, mark((job.key, visit["choice"])))

    def store(_: Progress) -> Finding:
        return Finding(address=saying_stored(job.back, choice(signature, visit.form)))

    return visit.work(
        Job("Storing", job.day, job.back, can_stop=False, stage="Writing the papers"), store
    )


def _job(visit: Visit) -> Job:
    if (job := visit.desk.jobs.get(visit.request.path_params["key"])) is None:
        raise UnhasError("That work is no longer at hand. Anything that you kept is stored.")
    return job
