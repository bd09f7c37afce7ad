"""Views of how cargo fared."""

from unhas_pipeline.warehouse.relations import Relation
from unhas_pipeline.warehouse.tables import DAY, REQUEST

_FATES = """(
    SELECT day, request_id, requested_day, cargo_kg, 'flies' AS fate
    FROM cargo_journeys WHERE step = 1 AND arrives
    UNION ALL SELECT day, request_id, requested_day, cargo_kg, 'waits' FROM cargo_left
    UNION ALL SELECT day, request_id, requested_day, cargo_kg, 'cancels'
    FROM cancellations WHERE pieces > 0
) AS fates"""


def _weight(condition: str) -> str:
    return f"sum(CASE WHEN {condition} THEN fates.cargo_kg ELSE 0 END)"


_FLIES, _WAITS, _CANCELS = (f"fate = '{fate}'" for fate in ("flies", "waits", "cancels"))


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
        days_waited INTEGER Calendar days that its last piece waited, or has waited so far.
        cancelled_kg DOUBLE What was cancelled on any day.""",
        f"""SELECT request_id, day AS requested_day, origin, destination, organisation,
            booking_reference, priority, pieces, cargo_kg AS requested_kg, flown_on_day_kg,
            flown_kg, waiting_kg, days_waited, cancelled_kg
        FROM requests JOIN (
            SELECT request_id, {_weight(f"{_FLIES} AND day = requested_day")} AS flown_on_day_kg,
                {_weight(_FLIES)} AS flown_kg,
                {_weight(f"{_WAITS} AND day = last_day")} AS waiting_kg,
                count(DISTINCT CASE WHEN {_WAITS} THEN day END) AS days_waited,
                {_weight(_CANCELS)} AS cancelled_kg
            FROM {_FATES} CROSS JOIN (SELECT max(day) AS last_day FROM days) AS chain
            GROUP BY request_id
        ) AS totals USING (request_id)""",
    ),
    Relation(
        "daily_cargo",
        "A published day's cargo. Requested and carried in add up to the other three.",
        f"""{DAY}
        requested_kg DOUBLE Cargo booked for this day.
        carried_in_kg DOUBLE Cargo carried over from the day before.
        flown_kg DOUBLE Cargo that reaches its destination.
        waiting_kg DOUBLE Cargo that waits.
        cancelled_kg DOUBLE Cargo that was cancelled.""",
        f"""SELECT day, {_weight("requested_day = day")} AS requested_kg,
            {_weight("requested_day < day")} AS carried_in_kg,
            {_weight(_FLIES)} AS flown_kg, {_weight(_WAITS)} AS waiting_kg,
            {_weight(_CANCELS)} AS cancelled_kg
        FROM days LEFT JOIN {_FATES} USING (day) GROUP BY day""",
    ),
)
