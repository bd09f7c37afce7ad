"""The views of a month's accounts, from which its page and workbook take every figure."""

from unhas_pipeline.domain.network import KM_PER_NM
from unhas_pipeline.warehouse.fleet_views import MONTH
from unhas_pipeline.warehouse.relations import ORGANISATION, WITH_NAMES, Relation
from unhas_pipeline.warehouse.tables import DAY

ON_TIME_MINUTES = 15
_IN_MONTH = "date_trunc('month', day)"
_IS_ON_TIME = f"coalesce(abs(departure_delay_minutes) <= {ON_TIME_MINUTES}, false)"
_SERVICE = """bookings INTEGER Requests for the month's days, but for those cancelled whole.
    bookings_served INTEGER Those of which nobody and nothing still waits.
    bookings_on_day INTEGER Those of which nobody and nothing had to wait.
    passengers INTEGER Passengers who reached their destination in the month.
    evacuees INTEGER Those of them who were evacuated.
    evacuations INTEGER The requests of those.
    passenger_km DOUBLE Passengers times the great circle of the trip that they booked.
    cargo_kg DOUBLE Cargo that reached its destination in the month."""
_SERVICE_SUMS = ", ".join(
    f"coalesce(sum({name}), 0) AS {name}" for name, *_ in map(str.split, _SERVICE.splitlines())
)
_LEASES = """(
    SELECT bill.*, month_hours, hourly_rate, extra_hour_rate, fuel_cost_per_hour, projected_hours
    FROM monthly_bill AS bill JOIN monthly_utilisation AS used USING (month, aircraft)
    JOIN utilisation AS u ON u.day = used.last_day AND u.aircraft = bill.aircraft
    JOIN fleet_days AS terms ON terms.day = used.last_day AND terms.aircraft = bill.aircraft
) AS leases"""
_CALENDAR = f"""(
    SELECT {_IN_MONTH} AS month, max(day) AS last_day,
        count(CASE WHEN NOT rest_day THEN 1 END) AS flying_days,
        arg_max(flying_days_left, day) AS flying_days_left
    FROM days GROUP BY 1
) AS calendar"""

MONTH_VIEWS = (
    Relation(
        "billed_legs",
        "A leg behind an aircraft's bill.",
        f"""{MONTH}
        aircraft VARCHAR The aircraft.
        {DAY}
        leg INTEGER Its number in the aircraft's day.
        flight_number VARCHAR As in flights.
        origin VARCHAR Where it takes off.
        destination VARCHAR Where it lands.
        departure TIMESTAMP Local time.
        arrival TIMESTAMP Local time.
        hours DOUBLE The time between the two.
        fees DOUBLE The landing fee.
        recorded BOOLEAN Whether its take-off was recorded. If not, its times are the plan's.""",
        f"""SELECT *, {_IN_MONTH} AS month, date_diff('minute', departure, arrival) / 60 AS hours,
            coalesce(departure_recorded, false) AS recorded FROM flights""",
    ),
    Relation(
        "invoice_lines",
        "A line of an aircraft's bill so far. The amounts add up to its monthly_bill.",
        f"""{MONTH}
        aircraft VARCHAR The aircraft.
        position INTEGER The order of the lines.
        line VARCHAR guaranteed, flown, of which reported, unused, extra, fuel or fees.
        hours DOUBLE Those reported are what actual_hours adds to the hours of the legs.
        rate DOUBLE For an hour, on the aircraft's last published day.
        amount DOUBLE Null for a line that only explains.""",
        f"""SELECT month, aircraft, position, line,
            [guaranteed_hours, month_hours, reported, unused_hours, extra_hours, month_hours, NULL]
                [position] AS hours,
            [hourly_rate, NULL, NULL, NULL, extra_hour_rate, fuel_cost_per_hour, NULL]
                [position] AS rate,
            [guaranteed_cost, NULL, NULL, NULL, extra_cost, fuel_cost, fees][position] AS amount
        FROM (
            SELECT leases.*, month_hours - coalesce(of_legs, 0) AS reported FROM {_LEASES}
            LEFT JOIN (
                SELECT month, aircraft, sum(hours) AS of_legs FROM billed_legs GROUP BY 1, 2
            ) AS legs USING (month, aircraft)
        ) AS bills CROSS JOIN (VALUES (1, 'guaranteed'), (2, 'flown'), (3, 'of which reported'),
            (4, 'unused'), (5, 'extra'), (6, 'fuel'), (7, 'fees')) AS lines(position, line)
        WHERE position <> 3 OR abs(reported) > 1e-6""",
    ),
    Relation(
        "expected_bill",
        "An aircraft at the month's end, if it goes on as on the month's published flying days.",
        f"""{MONTH}
        aircraft VARCHAR The aircraft.
        guaranteed_hours DOUBLE Paid for in any case.
        hours DOUBLE The projected_hours of monthly_utilisation.
        unused_hours DOUBLE Guaranteed hours that will not be flown.
        unused_cost DOUBLE What those cost.
        extra_hours DOUBLE Hours beyond the guarantee.
        bill DOUBLE With fuel and fees.""",
        f"""SELECT month, aircraft, guaranteed_hours, projected_hours AS hours,
            unused AS unused_hours, unused * hourly_rate AS unused_cost, extra AS extra_hours,
            guaranteed_cost + extra * extra_hour_rate + projected_hours * fuel_cost_per_hour
                + fees + coalesce(fees_to_come, 0) AS bill
        FROM (
            SELECT *, greatest(guaranteed_hours - projected_hours, 0) AS unused,
                greatest(projected_hours - guaranteed_hours, 0) AS extra FROM {_LEASES}
        ) AS ahead LEFT JOIN (
            SELECT month, aircraft, max(calendar.flying_days_left)
                * avg(CASE WHEN NOT rest_day THEN fees END) AS fees_to_come
            FROM fleet_days JOIN days USING (day) JOIN {_CALENDAR} ON month = {_IN_MONTH}
            GROUP BY 1, 2 HAVING max(day) = max(last_day)
        ) AS landings USING (month, aircraft)""",
    ),
    Relation(
        "monthly_organisations",
        "What an organisation booked and had flown in a month.",
        f"""{MONTH}
        {ORGANISATION}
        {_SERVICE}""",
        f"""SELECT {_IN_MONTH} AS month, first_spelt AS organisation, {_SERVICE_SUMS} FROM (
            SELECT day, r.organisation, 1 AS bookings,
                CAST(coalesce(still_waiting, 0) + coalesce(waiting_kg, 0) = 0 AS INTEGER)
                    AS bookings_served,
                CAST(coalesce(p.days_waited, 0) + coalesce(c.days_waited, 0) = 0 AS INTEGER)
                    AS bookings_on_day
            FROM requests AS r LEFT JOIN request_outcomes AS p USING (request_id)
            LEFT JOIN cargo_outcomes AS c USING (request_id)
            WHERE p.passengers > p.cancelled OR flown_kg + waiting_kg > 0
            UNION ALL BY NAME
            SELECT min(j.day) AS day, organisation, sum(j.passengers) AS passengers,
                sum(CASE WHEN priority = 'evacuation' THEN j.passengers END) AS evacuees,
                CAST(priority = 'evacuation' AS INTEGER) AS evacuations,
                {KM_PER_NM} * sum(j.passengers * direct_nm) AS passenger_km
            FROM journeys AS j JOIN requests USING (request_id) WHERE step = 1 AND arrives
            GROUP BY request_id, organisation, priority, date_trunc('month', j.day)
            UNION ALL BY NAME
            SELECT c.day, organisation, c.cargo_kg
            FROM cargo_journeys AS c JOIN requests USING (request_id) WHERE step = 1 AND arrives
        ) AS parts {WITH_NAMES} GROUP BY 1, 2""",
    ),
    Relation(
        "delay_reasons",
        f"A month's recorded take-offs that were not within {ON_TIME_MINUTES} minutes of the plan.",
        f"""{MONTH}
        reason VARCHAR As recorded, or else: left early, not in the plan, or none given.
        legs INTEGER How many.
        minutes INTEGER How late they left, together.""",
        f"""SELECT {_IN_MONTH} AS month, coalesce(lower(delay_reason), CASE
                WHEN departure_delay_minutes IS NULL THEN 'not in the plan'
                WHEN departure_delay_minutes < 0 THEN 'left early' ELSE 'none given' END) AS reason,
            count(*) AS legs, sum(greatest(coalesce(departure_delay_minutes, 0), 0)) AS minutes
        FROM planned_vs_actual WHERE recorded AND NOT {_IS_ON_TIME} GROUP BY 1, 2""",
    ),
    Relation(
        "monthly_indicators",
        "A month with a published day, as donors ask about it. Planned days count as flown.",
        f"""{MONTH}
        last_day DATE Its last published day.
        flying_days INTEGER Its published flying days.
        flying_days_left INTEGER Its flying days after the last of those.
        {_SERVICE}
        served_share DOUBLE Bookings served over bookings.
        on_day_share DOUBLE Bookings on the day over bookings.
        legs INTEGER Legs flown.
        load_factor DOUBLE Passenger-miles on board over seat-miles.
        bill DOUBLE The bill so far, with the whole month's guarantees.
        expected_bill DOUBLE The bill at the month's end.
        cost DOUBLE The published flying days' share of that. At the month's end it is the bill.
        cost_per_passenger DOUBLE Cost over passengers.
        cost_per_passenger_km DOUBLE Cost over passenger_km, which has no detours.
        fare DOUBLE As in fares, or null.
        fare_income DOUBLE The fare times passengers.
        cost_recovery DOUBLE That over cost.
        recorded_legs INTEGER Legs whose take-off was recorded.
        on_time_legs INTEGER Those within {ON_TIME_MINUTES} minutes of the time in planned_flights.
        on_time_share DOUBLE Their share of the recorded legs, or null if there are none.""",
        f"""SELECT *, bookings_served / nullif(bookings, 0) AS served_share,
            bookings_on_day / nullif(bookings, 0) AS on_day_share,
            cost / nullif(passengers, 0) AS cost_per_passenger,
            cost / nullif(passenger_km, 0) AS cost_per_passenger_km,
            fare * passengers AS fare_income, fare * passengers / nullif(cost, 0) AS cost_recovery,
            on_time_legs / nullif(recorded_legs, 0) AS on_time_share
        FROM (
            SELECT * EXCLUDE (legs, recorded_legs, on_time_legs), coalesce(legs, 0) AS legs,
                coalesce(recorded_legs, 0) AS recorded_legs,
                coalesce(on_time_legs, 0) AS on_time_legs, expected_bill
                    * coalesce(flying_days / nullif(flying_days + flying_days_left, 0), 1) AS cost
            FROM {_CALENDAR} JOIN (
                SELECT month, {_SERVICE_SUMS} FROM (SELECT month FROM {_CALENDAR}) AS months
                LEFT JOIN monthly_organisations USING (month) GROUP BY 1
            ) AS service USING (month) LEFT JOIN (
                SELECT {_IN_MONTH} AS month, count(*) AS legs,
                    sum(passengers * distance_nm) / nullif(sum(seats * distance_nm), 0)
                        AS load_factor
                FROM flights GROUP BY 1
            ) AS flying USING (month) LEFT JOIN (
                SELECT month, sum(so_far.bill) AS bill, sum(ahead.bill) AS expected_bill
                FROM monthly_bill AS so_far JOIN expected_bill AS ahead USING (month, aircraft)
                GROUP BY 1
            ) AS bills USING (month) LEFT JOIN (
                SELECT {_IN_MONTH} AS month, count(*) AS recorded_legs,
                    count(CASE WHEN {_IS_ON_TIME} THEN 1 END) AS on_time_legs
                FROM planned_vs_actual WHERE recorded GROUP BY 1
            ) AS punctuality USING (month) LEFT JOIN fares USING (month)
        ) AS sums""",
    ),
)
