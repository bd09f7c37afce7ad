"""The tables. `schema.upgrade` adds new ones, and new columns at a table's end, to older files.

A change after a release needs a new `FORMAT_VERSION`, and any other kind a step in `migration`.
"""

from unhas_pipeline.warehouse.relations import Relation

FORMAT_VERSION = 4

DAY = "day DATE The day flown."
REQUEST = """request_id VARCHAR The request, which keeps its id when it is carried over.
    requested_day DATE The day first asked for.
    origin VARCHAR Where the request starts, or where an earlier day left it on the way.
    destination VARCHAR Where the request ends."""
_PIECES = """pieces INTEGER How many pieces.
    cargo_kg DOUBLE Their weight together."""
_LEG = f"""{DAY}
    aircraft VARCHAR The aircraft.
    leg INTEGER Its number in the aircraft's day, from 1.
    origin VARCHAR Where it takes off.
    destination VARCHAR Where it lands.
    departure TIMESTAMP Local time.
    arrival TIMESTAMP Local time.
    distance_nm DOUBLE Great-circle nautical miles.
    cost DOUBLE Its lease, fuel and landing fee."""
BILL = """guaranteed_hours DOUBLE Paid for in any case.
    used_hours DOUBLE Guaranteed hours that were flown.
    unused_hours DOUBLE Guaranteed hours that were not.
    extra_hours DOUBLE Hours beyond the guarantee.
    guaranteed_cost DOUBLE Guaranteed hours times the hourly rate.
    unused_cost DOUBLE The part of that which bought nothing.
    extra_cost DOUBLE Extra hours times their rate.
    fuel_cost DOUBLE All hours times the fuel cost.
    bill DOUBLE Guaranteed, extra and fuel cost, and fees.
    fees DOUBLE The landing fees."""

DAYS = Relation(
    "days",
    "A published day as flown. Requested and carried in add up to flown, spilled and cancelled.",
    f"""{DAY}
    requested INTEGER Passengers who asked for this day.
    carried_in INTEGER Passengers carried over from the day before.
    flown INTEGER Passengers who reach their destination.
    spilled INTEGER Passengers who wait.
    cost DOUBLE The real cost of all legs.
    solver VARCHAR What seated and timetabled the plan: gurobi, highs, or none if nothing flies.
    stale BOOLEAN Whether what it or an earlier day was handed has changed since it was planned.
    inputs_changed BOOLEAN Whether its requests, overrides, outages or closures have changed since.
    rest_day BOOLEAN Whether it is a rest day.
    selection VARCHAR The rule that chose the plan.
    weighted_cost DOUBLE The cost, with the MGH weights on the leases.
    lower_bound DOUBLE No plan flies the same passengers for a lower weighted cost, or null.
    gap DOUBLE The plan is at most this share above optimal.
    flying_days_left INTEGER Flying days of the month after this day.
    rules VARCHAR The rules that it was planned under: thesis or field.
    cancelled INTEGER Passengers who cancelled or did not show up.
    recorded BOOLEAN Whether it rests on cancellations, movements, or downtimes with a time.""",
)
FLIGHTS = Relation(
    "flights",
    "A leg as flown. The columns from cargo_kg on are null for days planned in format 1.",
    f"""{_LEG}
    seats INTEGER The aircraft's seats.
    passengers INTEGER Passengers on board.
    cargo_kg DOUBLE Cargo on board.
    load_kg DOUBLE Passengers with their baggage, and cargo.
    payload_kg DOUBLE The most load that the field rules allow with its fuel, or null for no limit.
    landing_fuel_minutes DOUBLE Fuel on landing, if fuelled for the next fuel stop and the reserve.
    full_tank_minutes DOUBLE Fuel on landing, if it left its last fuel stop with full tanks.
    latest_departure TIMESTAMP The last take-off that keeps connections and gets everyone home.
    flight_number VARCHAR It survives planning again. Null for a leg that no plan had.
    lease_cost DOUBLE Its block time at the hourly rate: as recorded, or else as planned.
    fuel_cost DOUBLE The same time at the fuel cost. 0 for days planned in format 1 or 2.
    fees DOUBLE The landing fee.
    least_fuel_kg DOUBLE At take-off, to reach its next fuel stop with the reserve, or null.
    departure_recorded BOOLEAN Whether movements has its take-off. Null until format 2's are read.
    delay_reason VARCHAR As given there, or null.
    scheduled_flight VARCHAR The operator's number, if it is a leg of the weekly schedule.""",
)
SCHEDULED_FLIGHTS = Relation(
    "scheduled_flights",
    "A flight that the weekly schedule has on a day, as it was flown.",
    f"""{DAY}
    flight VARCHAR The operator's number.
    aircraft VARCHAR The aircraft that the schedule names.
    route VARCHAR As the schedule has it.
    flown_by VARCHAR The aircraft that flew its first leg, or null if it was not flown.
    stops_left_out INTEGER The stops that it did not make, if it was flown.
    passengers INTEGER Those who took any of its legs.
    passenger_nm DOUBLE Those on board times the miles, over its legs.
    seat_nm DOUBLE The same of its seats.
    cost DOUBLE Of its legs.
    left_behind INTEGER Passengers whose trip it makes, and who wait.""",
)
PLANNED_FLIGHTS = Relation(
    "planned_flights",
    "A leg of the last plan that was made before its day began.",
    f"""{_LEG}
    passengers INTEGER Passengers on board.
    flight_number VARCHAR As in flights.""",
)
JOURNEYS = Relation(
    "journeys",
    "A party on a leg. A party is the part of a request that travels together.",
    f"""{DAY}
    party INTEGER Unique in the day.
    {REQUEST}
    passengers INTEGER The size of the party.
    aircraft VARCHAR The aircraft of the leg.
    leg INTEGER The number of the leg.
    step INTEGER The leg's place in the party's journey, from 1.
    direct_minutes INTEGER The request's great circle at 180 kt.
    arrives BOOLEAN Whether the party reaches its destination. If not, it is in spillage too.""",
)
SPILLAGE = Relation(
    "spillage",
    "The passengers of a request who wait, for one reason.",
    f"""{DAY}
    {REQUEST}
    passengers INTEGER How many wait.
    reason VARCHAR Why they wait.
    cost_to_fly DOUBLE Where it was a choice: the extra real cost of flying them too.
    detail VARCHAR What binds, and so what would let them fly, or null.
    waits_at VARCHAR Their origin, or the airport where they were left on the way.
    next_served DATE The next flying day with service at both ends, or null if unknown.""",
)
CARGO_JOURNEYS = Relation(
    "cargo_journeys",
    "A consignment on a leg. A consignment is the part of a request's cargo that travels together.",
    f"""{DAY}
    consignment INTEGER Unique in the day.
    {REQUEST}
    {_PIECES}
    aircraft VARCHAR The aircraft of the leg.
    leg INTEGER The number of the leg.
    step INTEGER The leg's place in the consignment's journey, from 1.
    arrives BOOLEAN Whether it reaches its destination. If not, it is in cargo_left too.""",
)
CARGO_LEFT = Relation(
    "cargo_left",
    "The cargo of a request that waits, for one reason.",
    f"""{DAY}
    {REQUEST}
    {_PIECES}
    reason VARCHAR Why it waits.
    detail VARCHAR What binds, and so what would let it fly, or null.
    waits_at VARCHAR Its origin, or the airport where it was left on the way.""",
)
CANCELLATIONS = Relation(
    "cancellations",
    "The passengers and cargo of a request that no longer ask to fly.",
    f"""{DAY}
    {REQUEST}
    passengers INTEGER How many passengers.
    {_PIECES}
    reason VARCHAR cancelled or no-show.""",
)
PARETO_FRONT = Relation(
    "pareto_front",
    "A step of a day's front of spillage against cost.",
    f"""{DAY}
    spilled INTEGER Passengers who would wait.
    cost DOUBLE The real cost.
    weighted_cost DOUBLE The cost, with the MGH weights on the leases.
    chosen BOOLEAN Whether this is the published plan.
    bill DOUBLE What it was expected to add to the month's bill, or null.""",
)
REQUESTS = Relation(
    "requests",
    "A request, on the day that it asked for.",
    f"""{DAY}
    request_id VARCHAR Unique across days.
    origin VARCHAR Where it starts.
    destination VARCHAR Where it ends.
    passengers INTEGER Passengers booked, which is 0 for cargo alone.
    priority VARCHAR normal, high or evacuation.
    booking_reference VARCHAR As given, or empty.
    organisation VARCHAR As given, or empty.
    cargo_kg DOUBLE Cargo booked, or null for days planned in format 1.
    pieces INTEGER The equal parts of that cargo, or null for days planned in format 1.
    booked_at TIMESTAMP When its first row was booked, in local time, or null.
    confirmed BOOLEAN Whether its status says so.
    direct_nm DOUBLE The great circle from its origin to its destination.""",
)
HOURS_TO_LIMITS = """week_hours DOUBLE Its hours in the 7 days up to this one, as reported or flown.
    days_flown INTEGER On how many of those 7 days it flew.
    hours_to_check DOUBLE The hours left to its check that evening. Null if they have no limit.
    check_expected DATE When those run out at its pace of 28 days, or its due day if sooner."""
FLEET_DAYS = Relation(
    "fleet_days",
    "An aircraft under lease on a day, with the terms that held then.",
    f"""{DAY}
    aircraft VARCHAR The aircraft.
    type VARCHAR Its type.
    hub VARCHAR Its hub.
    in_service BOOLEAN Whether it could fly.
    planned_hours DOUBLE The sum of its leg times, which under field rules include the overhead.
    weight DOUBLE The MGH weight on its lease in the search.
    mgh_hours DOUBLE Minimum guaranteed hours a month, or null.
    hourly_rate DOUBLE Cost per mile times speed.
    extra_hour_rate DOUBLE The price of an hour beyond the MGH.
    fuel_cost_per_hour DOUBLE Charged for every hour flown.
    flown_hours DOUBLE As planned_hours, but of the legs as flown.
    ends_at VARCHAR Where it spends the night.
    fees DOUBLE Its landing fees of the day.
    night VARCHAR Null at its hub. Else why it is away: night stop, grounded or not flown home.
    crews INTEGER Its crews. Null for a day that was planned before they were counted.
    day_limit DOUBLE The hours that it may fly in a day. Like the next three, null under thesis.
    week_limit DOUBLE And in any 7 days, with all its crews.
    month_limit DOUBLE And in a calendar month.
    allowed_minutes INTEGER What these and its check left it for the day, when that was planned.""",
)
LIMIT_DAYS = Relation(
    "limit_days",
    "An aircraft on a day, with its hours against its limits.",
    f"""{DAY}
    aircraft VARCHAR The aircraft.
    {HOURS_TO_LIMITS}
    may_fly_minutes INTEGER What its limits leave it for the day, by the hours known now.""",
)
LEDGER = Relation(
    "ledger",
    "An aircraft on a day, with its month's hours and bill so far.",
    f"""{DAY}
    aircraft VARCHAR The aircraft.
    hours DOUBLE Those of actual_hours where reported, else those of its legs as flown.
    month_hours DOUBLE Hours of the calendar month up to and including this day.
    {BILL}""",
)
WARNINGS = Relation(
    "warnings",
    "Something that the tasking officer was warned of.",
    f"""{DAY}
    message VARCHAR The warning.""",
)
ACTUAL_HOURS = Relation(
    "actual_hours",
    "Hours really flown, as last read from the data folder.",
    f"""{DAY}
    aircraft VARCHAR The aircraft.
    hours DOUBLE They replace the hours of its legs.""",
)
FARES = Relation(
    "fares",
    "A month's fare, as last read before a later month was published, or else as first set.",
    """month DATE The first day of the month.
    fare DOUBLE What a passenger pays for a trip.""",
)
MAINTENANCE = Relation(
    "maintenance",
    "What an aircraft may fly until its check, as last read from the data folder and the desk.",
    """aircraft VARCHAR The aircraft.
    day DATE From the morning of this day the row counts, until the aircraft's next row.
    hours_left DOUBLE The hours that it may fly from then on, or null for no limit.
    due_day DATE The last day on which it may fly, or null.""",
)
AIRPORTS = Relation(
    "airports",
    "An airport, as last read from the data folder.",
    """code VARCHAR Its code.
    name VARCHAR Its name.
    latitude DOUBLE Degrees north.
    longitude DOUBLE Degrees east.
    runway_m DOUBLE Runway length in metres.
    refuel BOOLEAN Whether aircraft refuel there.
    transfers BOOLEAN Whether field rules allow transfers. Null: only if it is a hub or has fuel.
    opens TIME The earliest take-off or landing in local time, or null for no limit.
    closes TIME The latest take-off or landing in local time, or null for no limit.
    open_weekdays VARCHAR The days on which it is served, such as Mon Thu or never. Null for all.
    landing_fee DOUBLE Charged for each landing.
    max_ground_minutes INTEGER The most time from a landing to the next take-off, or null.
    country VARCHAR Its country. Null if all airports lie in one.
    customs BOOLEAN Whether a leg may cross a border from it or to it.
    night_stop BOOLEAN Whether a route may end there, although it is no hub.""",
)
FLEET = Relation(
    "fleet",
    "An aircraft, as last read from the data folder.",
    """aircraft VARCHAR Its name.
    type VARCHAR Its type.
    hub VARCHAR Its hub.
    seats INTEGER Passenger seats.
    speed_kt DOUBLE Knots.
    cost_per_nm DOUBLE Cost of a nautical mile.
    range_nm DOUBLE Nautical miles on full tanks. Field rules take overhead and reserve out of it.
    runway_m DOUBLE The runway that it needs, in metres.
    overhead_minutes INTEGER Taxi, climb and approach, which field rules add to each leg.
    reserve_minutes INTEGER The fuel that field rules keep for every landing.
    payload_kg DOUBLE The most that passengers and cargo may weigh, or null for no limit.
    useful_load_kg DOUBLE The most that payload and fuel may weigh, or null for no limit.
    fuel_kg_per_hour DOUBLE The fuel that it burns, or null.
    crews INTEGER The crews that share its hours of a week and a month.""",
)
PLANS = Relation(
    "plans",
    "A version of a day's plan. Replaced versions stay.",
    f"""{DAY}
    version INTEGER From 1; the highest is the published one.
    published_at TIMESTAMP In UTC.
    cost DOUBLE The real cost.
    spilled INTEGER Passengers who wait.
    seed BIGINT The search's seed.
    software_version VARCHAR The release that planned it.
    settings VARCHAR The settings and flags in force, as JSON.
    fingerprint VARCHAR The digest of the day's inputs.
    document VARCHAR The whole problem and plan, as JSON.
    approved_by VARCHAR Who approved it, if anyone did.
    unapproved BOOLEAN Whether it was a draft that waited for approval, and went out without.
    inputs VARCHAR The day's inputs, as JSON.
    handed VARCHAR The digest of what the day before handed on to it.
    kept_defaults VARCHAR The settings that it keeps for as long as they are unset, as JSON.""",
)
PLAN_INPUTS = Relation(
    "plan_inputs",
    "A file that a version of a plan was made from.",
    f"""{DAY}
    version INTEGER The version of the plan.
    file VARCHAR Its name within the data folder.
    sha256 VARCHAR The hash of its content.
    lookahead BOOLEAN Whether it was read for a later day. Its changes do not outdate the plan.""",
)
WAREHOUSE_FORMAT = Relation(
    "warehouse_format",
    "The one row that says what this file is.",
    """version INTEGER The format version.
    warehouse_id VARCHAR Ties a published copy to its private store.
    revision BIGINT Counts the changes that were to be published.
    schema_digest VARCHAR Identifies the declarations of the tables and views.""",
)
HANDOVERS = Relation(
    "handovers",
    "Internal: what a day hands on to the next.",
    f"""{DAY}
    basis VARCHAR A digest of the records that were taken in.
    document VARCHAR Who waits where, and where the aircraft stand, as JSON.
    facts VARCHAR What is settled of the legs that have left, as JSON.""",
)
UNWRITTEN_DAYS = Relation(
    "unwritten_days", "Internal: a day whose files are still to be written.", DAY
)

OF_A_DAY = (
    *(DAYS, FLIGHTS, JOURNEYS, SPILLAGE, CARGO_JOURNEYS, CARGO_LEFT),
    *(PARETO_FRONT, REQUESTS, FLEET_DAYS, WARNINGS, CANCELLATIONS, PLANNED_FLIGHTS, LEDGER),
    SCHEDULED_FLIGHTS,
)
PUBLIC_TABLES = (
    *(*OF_A_DAY, ACTUAL_HOURS, MAINTENANCE, FARES, AIRPORTS, FLEET),
    *(PLANS, PLAN_INPUTS, WAREHOUSE_FORMAT),
)
TABLES = (*PUBLIC_TABLES, UNWRITTEN_DAYS, HANDOVERS, LIMIT_DAYS)
