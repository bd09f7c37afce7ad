"""What each flight of the weekly schedule has carried and cost."""

from unhas_pipeline.warehouse.fleet_views import MONTH
from unhas_pipeline.warehouse.relations import Relation

SCHEDULE_VIEWS = (
    Relation(
        "monthly_schedule",
        "A flight of the weekly schedule in a month.",
        f"""{MONTH}
        flight VARCHAR The operator's number.
        times_scheduled INTEGER The published days on which the schedule has it.
        times_flown INTEGER Those on which any of its legs flew.
        times_skipped INTEGER The others.
        times_on_other_aircraft INTEGER Those on which another aircraft flew it.
        stops_left_out INTEGER The stops that it did not make when it flew.
        passengers INTEGER Those who took any of its legs.
        load_factor DOUBLE Passenger miles over seat miles.
        cost DOUBLE Of its legs, without unused guarantees.
        cost_per_passenger DOUBLE That cost over those passengers.
        left_behind INTEGER Passengers whose trip it makes and who waited, for each day.""",
        """SELECT date_trunc('month', day) AS month, flight, count(*) AS times_scheduled,
            count(flown_by) AS times_flown, count(*) - count(flown_by) AS times_skipped,
            count(CASE WHEN flown_by <> aircraft THEN 1 END) AS times_on_other_aircraft,
            sum(stops_left_out) AS stops_left_out, sum(passengers) AS passengers,
            sum(passenger_nm) / nullif(sum(seat_nm), 0) AS load_factor, sum(cost) AS cost,
            sum(cost) / nullif(sum(passengers), 0) AS cost_per_passenger,
            sum(left_behind) AS left_behind
        FROM scheduled_flights GROUP BY 1, 2""",
    ),
)
