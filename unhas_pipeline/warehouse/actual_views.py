"""The view of how the days went against their plans."""

from unhas_pipeline.warehouse.relations import Relation
from unhas_pipeline.warehouse.tables import DAY

_KEYED = """SELECT *, CASE WHEN day IN (SELECT day FROM planned_flights WHERE flight_number IS NULL)
    THEN aircraft || ' ' || leg ELSE flight_number END AS trip FROM"""
"""The flights of a day that has no flight numbers are matched by aircraft and leg."""

ACTUAL_VIEWS = (
    Relation(
        "planned_vs_actual",
        "A flight as planned before its day began, beside what became of it.",
        f"""{DAY}
        flight_number VARCHAR As in flights.
        status VARCHAR not flown, added, diverted, other aircraft, retimed, or else as planned.
        planned_aircraft VARCHAR Null for a flight that was added, like all planned columns.
        aircraft VARCHAR Null for a flight that was not flown, like all actual columns.
        planned_origin VARCHAR Where it was to take off.
        origin VARCHAR Where it did.
        planned_destination VARCHAR Where it was to land.
        destination VARCHAR Where it did.
        planned_departure TIMESTAMP Local time.
        departure TIMESTAMP Local time.
        planned_arrival TIMESTAMP Local time.
        arrival TIMESTAMP Local time.
        delay_minutes INTEGER How much later than planned it landed, recorded or not.
        planned_passengers INTEGER Those who were to be on board.
        passengers INTEGER Those who were.
        planned_cost DOUBLE What it was to cost.
        cost DOUBLE What it did.
        recorded BOOLEAN Whether its take-off was recorded. Only those say anything of punctuality.
        departure_delay_minutes INTEGER How much later than planned it left, or null if unrecorded.
        delay_reason VARCHAR As in flights.""",
        f"""SELECT coalesce(p.day, f.day) AS day,
            coalesce(f.flight_number, p.flight_number) AS flight_number,
            CASE WHEN f.day IS NULL THEN 'not flown' WHEN p.day IS NULL THEN 'added'
                WHEN f.origin <> p.origin OR f.destination <> p.destination THEN 'diverted'
                WHEN f.aircraft <> p.aircraft THEN 'other aircraft'
                WHEN f.departure <> p.departure OR f.arrival <> p.arrival THEN 'retimed'
                ELSE 'as planned' END AS status,
            p.aircraft AS planned_aircraft, f.aircraft, p.origin AS planned_origin, f.origin,
            p.destination AS planned_destination, f.destination,
            p.departure AS planned_departure, f.departure, p.arrival AS planned_arrival, f.arrival,
            date_diff('minute', p.arrival, f.arrival) AS delay_minutes,
            p.passengers AS planned_passengers, f.passengers, p.cost AS planned_cost, f.cost,
            coalesce(f.departure_recorded, false) AS recorded, f.delay_reason,
            CASE WHEN f.departure_recorded THEN date_diff('minute', p.departure, f.departure) END
                AS departure_delay_minutes
        FROM ({_KEYED} planned_flights) AS p
        FULL JOIN ({_KEYED} flights) AS f ON f.day = p.day AND f.trip = p.trip""",
    ),
)
