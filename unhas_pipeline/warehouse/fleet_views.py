"""Views of how the fleet was used and what it cost."""

from unhas_pipeline.warehouse.relations import Relation
from unhas_pipeline.warehouse.tables import BILL, DAY, HOURS_TO_LIMITS

MONTH = "month DATE The first day of the month."
_LOAD = """legs INTEGER Legs flown.
    empty_legs INTEGER Legs without passengers, whether or not they carry cargo.
    passengers INTEGER Passengers, counted on every leg.
    distance_nm DOUBLE Miles flown.
    cost DOUBLE Their real cost.
    load_factor DOUBLE Passenger-miles over seat-miles."""
_LOAD_SUMS = """count(leg) AS legs, count(CASE WHEN passengers = 0 THEN 1 END) AS empty_legs,
    coalesce(sum(passengers), 0) AS passengers, coalesce(sum(distance_nm), 0) AS distance_nm,
    coalesce(sum(cost), 0) AS cost,
    sum(passengers * distance_nm) / nullif(sum(seats * distance_nm), 0) AS load_factor"""

FLEET_VIEWS = (
    Relation(
        "utilisation",
        "An aircraft on a day, idle or not.",
        f"""{DAY}
        aircraft VARCHAR The aircraft.
        hours DOUBLE As in ledger.
        month_hours DOUBLE Hours of the calendar month up to and including this day.
        mgh_hours DOUBLE Minimum guaranteed hours a month, or null.
        weight DOUBLE The MGH weight on its lease in the search.
        planned_hours DOUBLE As in fleet_days.""",
        "FROM fleet_days JOIN ledger USING (day, aircraft)",
    ),
    Relation(
        "aircraft_limits",
        "An aircraft on a day, against the limits on its crews and its maintenance.",
        f"""{DAY}
        aircraft VARCHAR The aircraft.
        hours DOUBLE As in ledger.
        {HOURS_TO_LIMITS}
        month_hours DOUBLE Its hours of the calendar month up to and including this day.
        week_limit DOUBLE As in fleet_days.
        month_limit DOUBLE As in fleet_days.
        crews INTEGER As in fleet_days.
        ends_at VARCHAR Where it spends the night.""",
        "FROM fleet_days JOIN ledger USING (day, aircraft) JOIN limit_days USING (day, aircraft)",
    ),
    Relation(
        "monthly_utilisation",
        "An aircraft in a month, against its MGH.",
        f"""{MONTH}
        aircraft VARCHAR The aircraft.
        last_day DATE Its last published day of the month.
        hours DOUBLE Hours so far, opening hours included.
        mgh_hours DOUBLE Minimum guaranteed hours, or null.
        mgh_share DOUBLE Hours over MGH.
        projected_hours DOUBLE Hours at the month's end, at its mean per published flying day.""",
        """SELECT date_trunc('month', day) AS month, aircraft, max(day) AS last_day,
            arg_max(month_hours, day) AS hours, last(mgh_hours ORDER BY day) AS mgh_hours,
            arg_max(month_hours, day) / nullif(last(mgh_hours ORDER BY day), 0) AS mgh_share,
            arg_max(month_hours, day) + CASE WHEN max(day) = max(month_ends) THEN
                coalesce(avg(CASE WHEN NOT rest_day THEN utilisation.hours END), 0)
                * arg_max(flying_days_left, day) ELSE 0 END AS projected_hours
        FROM utilisation JOIN (
            SELECT day, rest_day, flying_days_left,
                max(day) OVER (PARTITION BY date_trunc('month', day)) AS month_ends
            FROM days
        ) AS calendar USING (day)
        GROUP BY 1, 2""",
    ),
    Relation(
        "monthly_bill",
        "What an aircraft's lease charges for a month, on the hours so far.",
        f"""{MONTH}
        aircraft VARCHAR The aircraft.
        {BILL}""",
        """SELECT *, date_trunc('month', day) AS month FROM ledger
        QUALIFY day = max(day) OVER (PARTITION BY aircraft, date_trunc('month', day))""",
    ),
    Relation(
        "load_by_route",
        "The legs between two airports in a month.",
        f"""{MONTH}
        origin VARCHAR Where they take off.
        destination VARCHAR Where they land.
        {_LOAD}""",
        f"""SELECT date_trunc('month', day) AS month, origin, destination, {_LOAD_SUMS}
        FROM flights GROUP BY 1, 2, 3""",
    ),
    Relation(
        "load_by_aircraft",
        "The legs of an aircraft in a month, even if it flew none.",
        f"""{MONTH}
        aircraft VARCHAR The aircraft.
        {_LOAD}""",
        f"""SELECT date_trunc('month', day) AS month, aircraft, {_LOAD_SUMS}
        FROM fleet_days LEFT JOIN flights USING (day, aircraft) GROUP BY 1, 2""",
    ),
    Relation(
        "daily_costs",
        "A flying day's cost for what it carried.",
        f"""{DAY}
        cost DOUBLE The real cost.
        flown INTEGER Passengers flown.
        passenger_nm DOUBLE Miles flown by passengers, with our detours.
        load_factor DOUBLE Passenger-miles over seat-miles.
        cost_per_passenger DOUBLE Cost over passengers flown.
        cost_per_passenger_nm DOUBLE Cost over passenger_nm, so a detour lowers it.
        direct_passenger_nm DOUBLE The great circles of the trips booked by those who arrive.
        cost_per_direct_nm DOUBLE Cost over that.""",
        """SELECT day, cost, flown, coalesce(miles, 0) AS passenger_nm,
            miles / nullif(seat_miles, 0) AS load_factor,
            cost / nullif(flown, 0) AS cost_per_passenger,
            cost / nullif(miles, 0) AS cost_per_passenger_nm,
            coalesce(direct, 0) AS direct_passenger_nm,
            cost / nullif(direct, 0) AS cost_per_direct_nm
        FROM days LEFT JOIN (
            SELECT day, sum(passengers * distance_nm) AS miles,
                sum(seats * distance_nm) AS seat_miles
            FROM flights GROUP BY day
        ) AS carried USING (day) LEFT JOIN (
            SELECT j.day, sum(j.passengers * direct_nm) AS direct
            FROM journeys AS j JOIN requests USING (request_id)
            WHERE step = 1 AND arrives GROUP BY 1
        ) AS arrived USING (day)
        WHERE NOT rest_day""",
    ),
)
