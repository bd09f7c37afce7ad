"""A job's page: its progress, and then what it has found."""

from starlette.responses import Response

from unhas_pipeline.desk.backend import DoubtError, Signature
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.web.context import PageContext, address, saying_stored
from unhas_pipeline.web.work import Job, JobResult

_WATCH_SECONDS = 0.2


def show(context: PageContext) -> Response:
    """Show a job. While it runs, the page loads itself again each second."""
    job = _job(context)
    if not job.ended.wait(_WATCH_SECONDS):
        return context.page("working.html", job=job)
    if job.result is None:
        return context.refusal(job.error, job.back)
    if not job.result.template:
        return context.go(job.result.address or job.back)
    return context.page(job.result.template, job=job, **job.result.values)


def choose(context: PageContext) -> Response:
    """Stop it, or take what it has found."""
    job = _job(context)
    if context["choice"] == "stop":
        if job.is_long and not (context["sure"] or job.ended.is_set()):
            raise DoubtError("This stops the study. If you start it again, it goes on from here.")
        job.stopped = job.can_stop
        return context.go(job.back if job.can_stop else address("work", job.key))
    if job.result is None or (choice := job.result.choices.get(context["choice"])) is None:
        raise UnhasError("That is not on offer.")
    signature = Signature(context.by, digest_of((job.key, context["choice"])))

    def store(_: Progress) -> JobResult:
        return JobResult(address=saying_stored(job.back, choice(signature, context.form)))

    return context.work(
        Job("Storing", job.day, job.back, can_stop=False, stage="Writing the papers"), store
    )


def _job(context: PageContext) -> Job:
    if (job := context.desk.jobs.get(context.request.path_params["key"])) is None:
        raise UnhasError("That work is no longer at hand. Anything that you kept is stored.")
    return job
