"""Views of how cargo fared."""

from unhas_pipeline.warehouse.relations import Relation
from unhas_pipeline.warehouse.tables import DAY, REQUEST

_FATES = """(
    SELECT day, request_id, requested_day, cargo_kg, true AS flies
    FROM cargo_journeys WHERE step = 1
    UNION ALL SELECT day, request_id, requested_day, cargo_kg, false FROM cargo_left
) AS fates"""


def _weight(condition: str) -> str:
    return f"sum(CASE WHEN {condition} THEN fates.cargo_kg ELSE 0 END)"


CARGO_VIEWS = (
    Relation(
        "cargo_outcomes",
        "A request's cargo and what became of it.",
        f"""{REQUEST}
        organisation VARCHAR As given, or empty.
        booking_reference VARCHAR As given, or empty.
        priority VARCHAR normal, high or evacuation.
        pieces INTEGER Pieces booked.
        requested_kg DOUBLE Their weight.
        flown_on_day_kg DOUBLE What flew on the day asked.
        flown_kg DOUBLE What has flown on any day.
        waiting_kg DOUBLE What waits after the last published day.
        days_waited INTEGER Calendar days that its last piece waited, or has waited so far.""",
        f"""SELECT request_id, day AS requested_day, origin, destination, organisation,
            booking_reference, priority, pieces, cargo_kg AS requested_kg, flown_on_day_kg,
            flown_kg, waiting_kg, days_waited
        FROM requests JOIN (
            SELECT request_id, {_weight("flies AND day = requested_day")} AS flown_on_day_kg,
                {_weight("flies")} AS flown_kg,
                {_weight("NOT flies AND day = last_day")} AS waiting_kg,
                count(DISTINCT CASE WHEN NOT flies THEN day END) AS days_waited
            FROM {_FATES} CROSS JOIN (SELECT max(day) AS last_day FROM days) AS chain
            GROUP BY request_id
        ) AS totals USING (request_id)""",
    ),
    Relation(
        "daily_cargo",
        "A published day's cargo. Requested and carried in add up to flown and waiting.",
        f"""{DAY}
        requested_kg DOUBLE Cargo booked for this day.
        carried_in_kg DOUBLE Cargo carried over from the day before.
        flown_kg DOUBLE Cargo that reaches its destination.
        waiting_kg DOUBLE Cargo that waits.""",
        f"""SELECT day, {_weight("requested_day = day")} AS requested_kg,
            {_weight("requested_day < day")} AS carried_in_kg,
            {_weight("flies")} AS flown_kg, {_weight("NOT flies")} AS waiting_kg
        FROM days LEFT JOIN {_FATES} USING (day) GROUP BY day""",
    ),
)
