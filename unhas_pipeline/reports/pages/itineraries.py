"""The page with a slip for each booking."""

from functools import partial

from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.reports import names
from unhas_pipeline.reports.content.itineraries import Itinerary
from unhas_pipeline.reports.issue import Issue
from unhas_pipeline.reports.pages.rendering import render
from unhas_pipeline.reports.papers.pdf.lettering import in_latin
from unhas_pipeline.reports.times import clock_sentence, long_date
from unhas_pipeline.reports.wording import airport_name


def itinerary_page(problem: Problem, itineraries: list[Itinerary], issue: Issue) -> str:
    """The page as text."""
    return render(
        "itineraries.html",
        day=problem.day,
        date=long_date(problem.day),
        stamp=issue.stamp(problem),
        clocks=clock_sentence(problem),
        itineraries=itineraries,
        airport=partial(airport_name, problem),
        in_latin=in_latin,  # the reader's browser may lack the script too
        names=names,
    )
