"""Views of how passengers fared."""

from unhas_pipeline.warehouse.fleet_views import MONTH
from unhas_pipeline.warehouse.relations import ORGANISATION, WITH_NAMES, Relation
from unhas_pipeline.warehouse.tables import DAY, REQUEST

_WAITING = """passengers INTEGER Passengers booked.
    spilled INTEGER Those who were left waiting on the day asked.
    still_waiting INTEGER Those who wait after the last published day.
    days_waited INTEGER Calendar days waited, summed over passengers.
    cancelled INTEGER Those who cancelled or did not show up, on any day."""
_WAITING_SUMS = """sum(passengers) AS passengers, sum(spilled) AS spilled,
    sum(still_waiting) AS still_waiting, sum(days_waited) AS days_waited,
    sum(cancelled) AS cancelled"""

PASSENGER_VIEWS = (
    Relation(
        "request_outcomes",
        "A request with passengers, and what became of them.",
        f"""{REQUEST}
        organisation VARCHAR As given, or empty.
        booking_reference VARCHAR As given, or empty.
        {_WAITING}""",
        """SELECT request_id, day AS requested_day, origin, destination, organisation,
            booking_reference, passengers, coalesce(spilled, 0) AS spilled,
            coalesce(still_waiting, 0) AS still_waiting, coalesce(days_waited, 0) AS days_waited,
            coalesce(cancelled, 0) AS cancelled
        FROM requests LEFT JOIN (
            SELECT request_id, sum(passengers) AS days_waited,
                sum(CASE WHEN day = requested_day THEN passengers END) AS spilled,
                sum(CASE WHEN day = last_day THEN passengers END) AS still_waiting
            FROM spillage CROSS JOIN (SELECT max(day) AS last_day FROM days) AS chain
            GROUP BY request_id
        ) AS waits USING (request_id) LEFT JOIN (
            SELECT request_id, sum(passengers) AS cancelled FROM cancellations GROUP BY request_id
        ) AS gone USING (request_id)
        WHERE passengers > 0""",
    ),
    Relation(
        "spillage_by_route",
        "The requests between two airports in a month.",
        f"""{MONTH}
        origin VARCHAR Where they start.
        destination VARCHAR Where they end.
        {_WAITING}""",
        f"""SELECT date_trunc('month', requested_day) AS month, origin, destination, {_WAITING_SUMS}
        FROM request_outcomes GROUP BY 1, 2, 3""",
    ),
    Relation(
        "spillage_by_organisation",
        "The requests of an organisation in a month.",
        f"""{MONTH}
        {ORGANISATION}
        {_WAITING}""",
        f"""SELECT date_trunc('month', requested_day) AS month, first_spelt AS organisation,
            {_WAITING_SUMS}
        FROM request_outcomes {WITH_NAMES} GROUP BY 1, 2""",
    ),
    Relation(
        "service_level",
        "A day's bookings, and how many flew on it.",
        f"""{DAY}
        passengers INTEGER Passengers who asked for the day, and did not cancel on it.
        flown_on_day INTEGER Those who flew on it.
        share_on_day DOUBLE Their share.
        request_share_on_day DOUBLE The share of requests that flew whole on it.""",
        """SELECT requested_day AS day, sum(passengers) AS passengers,
            sum(passengers - spilled) AS flown_on_day,
            1 - sum(spilled) / sum(passengers) AS share_on_day,
            avg(CASE WHEN spilled = 0 THEN 1 ELSE 0 END) AS request_share_on_day
        FROM (
            SELECT requested_day, spilled, passengers - coalesce(cancelled_on_day, 0) AS passengers
            FROM request_outcomes LEFT JOIN (
                SELECT request_id, sum(passengers) AS cancelled_on_day FROM cancellations
                WHERE day = requested_day GROUP BY request_id
            ) AS gone USING (request_id)
        ) AS asking WHERE passengers > 0 GROUP BY 1""",
    ),
    Relation(
        "transfers",
        "A party's change of flight.",
        f"""{DAY}
        party INTEGER As in journeys.
        request_id VARCHAR The request.
        passengers INTEGER The size of the party.
        airport VARCHAR Where it changes.
        feeder_aircraft VARCHAR What brings it.
        feeder_origin VARCHAR Where that leg took off.
        onward_aircraft VARCHAR What takes it on.
        onward_destination VARCHAR Where that leg lands.
        minutes INTEGER The time between the two.""",
        """SELECT a.day, a.party, a.request_id, a.passengers, feeder.destination AS airport,
            a.aircraft AS feeder_aircraft, feeder.origin AS feeder_origin,
            b.aircraft AS onward_aircraft, onward.destination AS onward_destination,
            date_diff('minute', feeder.arrival, onward.departure) AS minutes
        FROM journeys AS a
        JOIN journeys AS b ON b.day = a.day AND b.party = a.party AND b.step = a.step + 1
        JOIN flights AS feeder
            ON feeder.day = a.day AND feeder.aircraft = a.aircraft AND feeder.leg = a.leg
        JOIN flights AS onward
            ON onward.day = b.day AND onward.aircraft = b.aircraft AND onward.leg = b.leg
        WHERE b.aircraft <> a.aircraft OR b.leg <> a.leg + 1""",
    ),
    Relation(
        "journey_times",
        "The journey of a party that arrives, against the direct flight.",
        f"""{DAY}
        party INTEGER As in journeys.
        {REQUEST}
        passengers INTEGER The size of the party.
        departure TIMESTAMP Its first take-off, in local time.
        arrival TIMESTAMP Its last landing, in local time.
        minutes INTEGER The time between the two.
        direct_minutes INTEGER As in journeys.
        detour_minutes INTEGER Minutes less direct minutes. A fast aircraft can make it negative.
        legs INTEGER The legs that it flies.
        transfers INTEGER How often it changes flights.""",
        """SELECT *, minutes - direct_minutes AS detour_minutes FROM (
            SELECT trips.*, date_diff('minute', departure, arrival) AS minutes,
                coalesce(changes, 0) AS transfers
            FROM (
                SELECT day, party, request_id, requested_day, j.origin, j.destination, j.passengers,
                    direct_minutes, min(departure) AS departure,
                    max(arrival) AS arrival, count(*) AS legs
                FROM journeys AS j JOIN flights USING (day, aircraft, leg)
                WHERE arrives GROUP BY ALL
            ) AS trips
            LEFT JOIN (
                SELECT day, party, count(*) AS changes FROM transfers GROUP BY ALL
            ) AS changing USING (day, party)
        ) AS timed""",
    ),
    Relation(
        "transfers_by_airport",
        "The transfers at an airport in a month.",
        f"""{MONTH}
        airport VARCHAR Where passengers change.
        passengers INTEGER How many.
        mean_minutes DOUBLE Their mean time between flights.""",
        """SELECT date_trunc('month', day) AS month, airport, sum(passengers) AS passengers,
            sum(minutes * transfers.passengers) / sum(transfers.passengers) AS mean_minutes
        FROM transfers GROUP BY 1, 2""",
    ),
    Relation(
        "route_dependencies",
        "A route that waits for passengers from another, in a month.",
        f"""{MONTH}
        feeder_route VARCHAR The leg that brings them, as ORIGIN-DESTINATION.
        onward_route VARCHAR The leg that depends on it.
        days INTEGER On how many days.
        passengers INTEGER How many change.
        tightest_minutes INTEGER The shortest connection.""",
        """SELECT date_trunc('month', day) AS month,
            feeder_origin || '-' || airport AS feeder_route,
            airport || '-' || onward_destination AS onward_route, count(DISTINCT day) AS days,
            sum(passengers) AS passengers, min(minutes) AS tightest_minutes
        FROM transfers GROUP BY 1, 2, 3""",
    ),
)
