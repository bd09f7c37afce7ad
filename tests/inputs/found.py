"""What validation finds in one file, in a form that is short to assert."""

from collections import Counter
from typing import NamedTuple

from tests.folders import THURSDAY
from unhas_pipeline.inputs.validation import validate

DAY_FILE = f"requests/{THURSDAY}.csv"
TEN = {"HUB-WEST": 9, "HUB-EAST": 1}


class Found(NamedTuple):
    requests: list
    faults: list
    warnings: list
    notes: list

    @property
    def pax(self):
        """Passengers by route, provided that there is no fault."""
        assert self.faults == []
        counts = Counter()
        for request in self.requests:
            counts[f"{request.origin}-{request.destination}"] += request.passengers
        return counts

    @property
    def trips(self):
        assert self.faults == []
        return [(r.requested_day, r.origin, r.destination, r.passengers) for r in self.requests]


def found(space, content, name=DAY_FILE, settings=""):
    path = space.fill(settings=settings).write(name, content)
    findings = validate(space.data)
    notes = [note for note in findings.notes if note.file == path]
    return Found(
        findings.requests,
        [f"{fault.row}: {fault.cause}" for fault in findings.faults],
        [f"{note.row}: {note.cause}" for note in notes if not note.harmless],
        notes,
    )
