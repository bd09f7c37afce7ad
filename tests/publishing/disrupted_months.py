"""A tasking officer whose days go wrong at random, and who records it and plans again."""

import random
from datetime import date, timedelta

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.inputs.day import read_inputs
from unhas_pipeline.publishing import calendar, records

FIRST = date(2015, 5, 28)
"""A Thursday, so that even a short run has a weekend and a new month."""
AIRPORTS = """code,name,latitude,longitude,runway_m,refuel
HUB,Central,5,31,2000,yes
NOR,North,6.6,31.2,2000,yes
EAS,East,5.2,32.4,2000,no
WES,West,5.4,29.7,900,no
FAR,Far,7.4,32.3,900,no
"""
FLEET = """aircraft,type,speed_kt,cost_per_nm,seats,range_nm,runway_m,hub,mgh_hours,payload_kg
A,Large,200,18,16,800,1200,HUB,60,1800
B,Small,150,9,8,700,600,HUB,60,900
C,Small,150,9,8,700,600,NOR,60,900
"""
SCHEDULE = """flight,weekdays,aircraft,route
U1,Mon/Tue/Wed/Thu/Fri,A,HUB 08:00 NOR 10:00 EAS HUB
U2,Mon/Wed/Fri,B,HUB 08:30 WES 10:15 HUB
U3,Mon/Wed/Fri,B,HUB 12:30 EAS HUB
U4,Tue/Thu,B,HUB 08:30 WES 10:15 NOR HUB
U5,Mon/Tue/Wed/Thu/Fri,C,NOR 10:15 FAR 12:15 NOR
"""
CODES = ("HUB", "NOR", "EAS", "WES", "FAR")
_HEADERS = {
    "bookings": "date,origin,destination,pax,booking_reference,priority,cargo_kg,pieces,names",
    "outages": "aircraft,first_day,last_day",
    "closures": "airport,first_day,last_day",
    "closed_legs": "origin,destination,first_day,last_day",
    "actual_hours": "day,aircraft,hours",
    "movements": "day,aircraft,leg,departure,arrival,destination,cancelled",
    "cancellations": "day,request,passengers,reason",
}


class Officer:
    def __init__(self, space, seed, days):
        self.space, self.random = space, random.Random(seed)
        self.days = [FIRST + timedelta(n) for n in range(days)]
        self.rows = {name: [] for name in _HEADERS}
        self.rules = rules = ("thesis", "field")[seed % 2]
        self.edits = 0
        space.write("airports.csv", AIRPORTS)
        space.write("fleet.csv", FLEET)
        space.write("settings.toml", f'rules = "{rules}"\nselect = "price=150"\neffort = 0.1')
        for day in self.days:
            for _ in range(self.random.randint(4, 8) * (day.weekday() < 5)):
                self.book(day)

    def add(self, name, *cells):
        self.rows[name].append(",".join(map(str, cells)))
        self._save(name)

    def _save(self, name):
        self.space.write(f"{name}.csv", "\n".join([_HEADERS[name], *self.rows[name]]))

    def book(self, day, priority=""):
        cargo = (90, 3) if self.random.random() < 0.2 and not priority else ("", "")
        count = self.random.randint(1, 2 if priority else 9)
        reference, ends = f"DENG-{len(self.rows['bookings'])}", self.random.sample(CODES, 2)
        self.add("bookings", day, *ends, count, reference, priority, *cargo, "Ayen Dang")

    def plan(self, day, **terms):
        """What `unhas plan` does, without Dagster: repair the days before, and plan this one."""
        pipeline = self.space.pipeline(keep=True)
        with pipeline.open() as store:
            assert not records.take_in(pipeline.folder, store).refused
        for due in calendar.pending_days(pipeline.folder, pipeline.statuses(), day - timedelta(1)):
            materialise(pipeline, due)
        materialise(self.space.pipeline(**{"keep": False, **terms}), day)

    def look(self, day):
        """The published plan, and the day as it is recorded now."""
        pipeline = self.space.pipeline()
        planned = pipeline.published(day)
        return planned, records.actual_of(pipeline.folder, planned)

    def disrupt(self, day, since, minute):
        """Record what went wrong between two times, in which no aircraft has been disturbed yet."""
        planned, actual = self.look(day)
        leaving = [f for f in actual.plan.flights if since <= f.departure < minute]
        mishaps = [self._break_down, self._close, self._cancel, self._call_evacuation]
        for mishap in self.random.sample(mishaps, self.random.randint(0, 2)):
            mishap(day, minute, actual)
        if leaving:
            self._miss(day, self.look(day)[1], self.random.choice(leaving))
        self.random.shuffle(leaving)
        as_planned = {f.aircraft: f for f in leaving if f in planned.outcome.plan.flights}
        for flight in as_planned.values():
            if self.random.random() < 0.6:
                self._move(day, flight)

    def edit(self, day):
        """Correct files, in ways that say nothing of what has flown."""
        self.edits += 1
        edits = [self._edit_booking] * 4 + [self._edit_network, self._edit_others]
        for edit in self.random.sample(edits, 3):
            edit(day)

    def _edit_booking(self, day):
        rows, cancelled = self.rows["bookings"], "".join(self.rows["cancellations"])
        at = self.random.choice([n for n, row in enumerate(rows) if row.startswith(str(day))])
        cells = rows[at].split(",")
        edits = [(8, "Ayen Deng"), (8, "Ayen Dang"), (3, int(cells[3]) + 1)]
        if not cancelled.count(str(day)):  # their rows would have to follow
            elsewhere = self.random.choice([code for code in CODES if code != cells[1]])
            edits += [(3, 1), (4, f"{cells[4]}-{self.edits}"), (2, elsewhere)]
        column, value = self.random.choice(edits)
        rows[at] = ",".join([*cells[:column], str(value), *cells[column + 1 :]])
        self._save("bookings")

    def _edit_network(self, _):
        moved, short = self.random.choice(["6.6", "6.9"]), self.random.choice(["900", "500"])
        self.space.write("airports.csv", AIRPORTS.replace("6.6", moved).replace("900", short))
        smaller = self.random.choice(["150,9,8", "120,11,3"])
        self.space.write("fleet.csv", FLEET.replace("150,9,8", smaller))

    def _edit_others(self, day):
        self.add("closed_legs", *self.random.sample(CODES, 2), day, day)
        self.add("outages", self.random.choice("ABC"), day, day)
        self.add("actual_hours", day - timedelta(40 + self.edits), "A", 2)
        self.space.write(f"overrides/{day}.toml", "")
        limit = f"max_legs = {self.random.randint(3, 7)}"
        text = f'rules = "{self.rules}"\nselect = "price=150"\neffort = 0.1\n{limit}'
        self.space.write("settings.toml", text)

    def _break_down(self, day, minute, _):
        mended = self.random.choice([day, day + timedelta(1), f"{day} {clock(minute + 120)}"])
        self.add("outages", self.random.choice("ABC"), f"{day} {clock(minute)}", mended)

    def _close(self, day, minute, _):
        begins, ends = (f"{day} {clock(minute + later)}" for later in (0, 150))
        self.add("closures", self.random.choice(CODES), begins, ends)

    def _call_evacuation(self, day, *_):
        self.book(day, "evacuation")

    def _cancel(self, day, _, actual):
        if waiting := [spill.request_id for spill in actual.plan.spillage]:
            request = actual.problem.request[self.random.choice(waiting)]
            self.add("cancellations", day, request.request_id, 1, "cancelled")

    def _miss(self, day, actual, flight):
        boarding = [p for p in actual.plan.parties if p.legs[0] == (flight.aircraft, flight.leg)]
        if boarding and self.random.random() < 0.6:
            party = self.random.choice(boarding)
            count = self.random.randint(1, party.passengers)
            self.add("cancellations", day, party.request_id, count, "no-show")

    def _move(self, day, flight):
        departure = flight.departure + self.random.choice([0, 5, 40])
        times = clock(departure), clock(departure + flight.arrival - flight.departure + 10)
        outcome = self.random.choice(
            [(*times, "", ""), (*times, self.random.choice(CODES), ""), ("", "", "", "yes")]
        )
        self.add("movements", day, flight.aircraft, flight.leg, *outcome)


def materialise(pipeline, day):
    handover = pipeline.handover(day)
    pipeline.publish(pipeline.plan(read_inputs(pipeline.folder, day, handover), handover))
    pipeline.record(day)
