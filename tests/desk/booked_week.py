"""A plain model of who is booked, and two officers who work on it at random for a week.

The model knows persons, by name. It shares no code with the register.
"""

import copy
import random
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from itertools import count

from tests.web.desks import backend_of, fill
from unhas_pipeline.desk import asking, downtimes, drafting, uploads
from unhas_pipeline.desk.backend import Signature
from unhas_pipeline.desk.board import Board
from unhas_pipeline.desk.booking_form import as_form
from unhas_pipeline.desk.bookings import TripDesk
from unhas_pipeline.desk.new_bookings import new_booking
from unhas_pipeline.desk.whereabouts import party_names
from unhas_pipeline.domain.digests import digest_of
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Occasion, PlanOrder
from unhas_pipeline.inputs.bookings.listings import booking_key
from unhas_pipeline.inputs.events.downtimes import Restriction
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import drafts
from unhas_pipeline.publishing.follow_up import follow_up
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.register.things import ConflictError, Edit

FIRST = date(2026, 3, 16)
WEEK = [FIRST + timedelta(n) for n in range(7)]
DAYS = [FIRST + timedelta(n) for n in range(11)]
"""The last ones are for those who still wait."""
HEADER = "date,origin,destination,passengers,booking_reference,priority,return_date,names\n"
OUT, BACK = 0, 1


class Killed(BaseException):
    pass


@dataclass
class Booking:
    reference: str
    ends: tuple
    people: tuple
    """For the way out and the return: each person's day."""
    priority: str = "normal"
    listed: dict | None = None
    """What the export says, if it has the booking."""
    cancelled: dict = field(default_factory=dict)
    """Those whom the export has and the desk has taken off, with their two days."""
    is_frozen: bool = False
    """Whether the booking office leaves it alone from now on."""

    def day(self, leg):
        return min(self.people[leg].values(), default=None)

    def as_listed(self):
        terms = {"day": self.day(OUT), "back": self.day(BACK), "priority": self.priority}
        return terms | {"names": [*self.people[OUT]]}


class Week:
    def __init__(self, space, clock, patch, seed, is_flown):
        """Unless it is flown, the week is only booked, on the evening before it starts."""
        self.space, self.clock, self.patch, self.is_flown = space, clock, patch, is_flown
        self.random, self.numbers, self.log = random.Random(seed), count(1), []
        self.bookings, self.undoable, self.flown, self.legs = {}, [], {}, {}
        self.in_file, self.in_force = {day: [] for day in DAYS}, {day: [] for day in DAYS}
        self.set_clock(FIRST - timedelta(1), 9)
        settings = f'timezone = "UTC"\nrest_weekdays = []\nfirst_day = {FIRST}\nnight_effort = 0.1'
        fill(space, settings=settings)
        for path in space.data.glob("requests/*"):
            path.unlink()
        space.write("bookings.csv", self.export())
        self.offices = [backend_of(space), backend_of(space)]

    def play(self):
        for _ in range(8 if self.is_flown else 40):
            self.step()
        for day in DAYS if self.is_flown else ():
            self.set_clock(day - timedelta(1), 21)
            self.night(day)
            for hour in (3, 9, 20) if day in WEEK else (20,):
                self.set_clock(day, hour)
                for _ in range(self.random.randint(0, 3) * (day in WEEK)):
                    self.step()
                if day >= WEEK[-1]:
                    self.end_downtimes()
                self.bring_up_to_date()
        if self.is_flown:
            self.check_who_flew()

    # What happens

    def step(self):
        steps = [self.book, self.list_new] * 2 + [self.cancel, self.change_export] * 3
        steps += [self.swap, self.move, self.set_priority, self.undo, self.undo, self.race]
        steps += [self.close_strip, self.end_downtimes, self.decide, self.promise] * self.is_flown
        self.backend = self.random.choice(self.offices)
        self.log.append((step := self.random.choice(steps)).__name__)
        step()
        self.check_who_is_booked(self.random.choice(self.offices).folder())
        if self.random.random() < 0.1:
            self.check_who_is_booked(DataFolder(self.space.data))

    def new(self):
        day = self.random.choice(self.open_days())
        back = self.random.choice([None, None, *(d for d in WEEK if d > day)][:4])
        names = [self.name() for _ in range(self.random.randint(1, 6))]
        people = dict.fromkeys(names, day), dict.fromkeys(names if back else (), back)
        ends = self.random.choice([("HUB", "WEST"), ("WEST", "HUB"), ("HUB", "EAST")])
        return Booking(f"K{next(self.numbers)}", ends, people)

    def form_of(self, booking):
        names = [*booking.people[OUT]]
        form = dict(zip(("origin", "destination"), booking.ends, strict=True))
        form |= {"booking_reference": booking.reference, "names": "; ".join(names)}
        return form | {"passengers": str(len(names))}

    def book(self):
        new = self.new()
        form, day, back = self.form_of(new), new.day(OUT), new.day(BACK)
        self.store(new.reference, new, lambda f: new_booking(self.backend, f, day, form, back))

    def promise(self):
        new = self.new()
        new.people[BACK].clear()
        enquiry = asking.Enquiry(new.day(OUT), *new.ends, len(new.people[OUT]), self.form_of(new))
        with suppress(UnhasError):  # a decision of the day may stand in the way
            answer = asking.ask(self.backend, enquiry, others=False)
            asking.promise(self.backend, answer, Signature("Bol"))
            self.bookings[new.reference] = new

    def cancel(self):
        if not (found := self.somebody()):
            return
        booking, leg, name = found
        after = copy.deepcopy(booking)
        days = [after.people[each].pop(name, None) if each >= leg else None for each in (OUT, BACK)]
        after.cancelled[name] = days
        after.is_frozen |= leg == BACK
        self.on_trip(booking, leg, name, after, lambda trip: trip.cancelled([name]))

    def swap(self):
        if not (found := self.somebody()) or found[1] == BACK:
            return
        (booking, leg, name), new = found, self.name()
        after = copy.deepcopy(booking)
        after.people = tuple(
            {new if n == name else n: d for n, d in each.items()} for each in after.people
        )
        self.on_trip(booking, leg, name, after, lambda trip: trip.swapped(name, new))

    def move(self):
        if not (found := self.somebody()):
            return
        (booking, leg, name), after = found, copy.deepcopy(found[0])
        old, waiting = booking.people[leg][name], self.trip_of(booking, leg, name).where.day
        movers = [
            n for n, d in booking.people[leg].items() if d == old and (n, leg) not in self.flown
        ]
        first = max(booking.people[OUT].values(), default=date.min) if leg else date.min
        last = booking.day(BACK) if booking.people[BACK] and not leg else date.max
        taken = {*booking.people[leg].values(), waiting}
        days = [d for d in self.open_days() if first < d < last and d not in taken]
        if len(taken) > 1 or any((n, leg) in self.flown for n in booking.people[leg]):
            days = [d for d in days if d > max(taken)]
        if not days or (booking.cancelled and booking.listed and booking.listed["back"]):
            return
        day = self.random.choice(days)
        after.people[leg].update(dict.fromkeys(movers, day))
        after.cancelled = {n: [day, back] for n, (_, back) in after.cancelled.items()}
        after.is_frozen |= leg == BACK
        self.on_trip(booking, leg, name, after, lambda trip: trip.moved(day))

    def set_priority(self):
        if (found := self.somebody()) and found[1] == OUT and self.is_fresh(found[0]):
            after = copy.deepcopy(found[0])
            after.priority = "high" if after.priority == "normal" else "normal"
            self.on_trip(*found, after, lambda trip: self.with_priority(trip, after.priority))

    def with_priority(self, trip, priority):
        return trip.edited(as_form(trip.shown) | {"priority": priority})

    def race(self):
        """A form from before a colleague's change is refused if that was to the same trip."""
        if not (found := self.somebody()) or not self.is_fresh(found[0]):
            return
        seen, before = digest_of(self.trip_of(*found).state), copy.deepcopy(found[0])
        self.cancel()
        now = self.bookings[before.reference]
        if found[2] in now.people[found[1]]:
            is_same = now.people[found[1]] == before.people[found[1]]
            try:
                self.backend.require_as_seen(seen, self.trip_of(*found).state)
            except ConflictError:
                assert not is_same
            else:
                assert is_same

    def undo(self):
        """The last change of any booking, however many other changes have come since."""
        last = {reference: (number, old) for number, reference, old in self.undoable}
        fresh = [
            r
            for r, (_, old) in last.items()
            if all(self.is_fresh(b) for b in (old, self.bookings.get(r)) if b)
        ]
        if fresh:
            number, old = last[reference := self.random.choice(fresh)]
            drafting.undo(self.backend, number, Signature("Bol"))
            self.undoable = [each for each in self.undoable if each[0] != number]
            self.put(reference, old)

    def list_new(self):
        new = self.new()
        new.listed = new.as_listed()
        self.bookings[new.reference] = new
        self.deliver()

    def change_export(self):
        fresh = [b for b in self.bookings.values() if self.is_fresh(b) and not b.is_frozen]
        if not fresh:
            return
        booking = self.random.choice(fresh)
        self.undoable = [each for each in self.undoable if each[1] != booking.reference]
        kind = self.random.choice(["catch up", "catch up", "grow", "move", "priority", "drop"])
        self.log.append(f"{kind} {booking.reference}")
        if not booking.listed or kind == "catch up":
            booking.listed, booking.cancelled = booking.people[OUT] and booking.as_listed(), {}
            booking.is_frozen = not booking.listed
            self.deliver()
        elif kind == "drop":
            del self.bookings[booking.reference]
            self.deliver()
        elif kind == "priority":
            booking.priority = "high" if booking.listed["priority"] == "normal" else "normal"
            booking.listed["priority"] = booking.priority
            self.deliver()
        elif booking.people[OUT]:
            (self.grow if kind == "grow" else self.move_in_export)(booking)

    def grow(self, booking):
        name, days = self.name(), [booking.day(OUT), booking.day(BACK)]
        booking.listed["names"].append(name)
        booking.cancelled[name] = days

        def export_wins():
            for leg in (OUT, BACK):
                booking.people[leg].update({n: days[leg] for n in booking.cancelled if days[leg]})
            booking.cancelled = {}

        self.deliver(export_wins, is_disputed=len(booking.cancelled) > 1)

    def move_in_export(self, booking):
        day = self.random.choice(
            [d for d in self.open_days() if d < (booking.day(BACK) or date.max)] or [None]
        )
        if day and day != booking.listed["day"]:
            is_disputed = booking.day(OUT) not in (booking.listed["day"], day)
            booking.listed["day"] = day
            self.deliver(
                lambda: booking.people[OUT].update(dict.fromkeys(booking.people[OUT], day)),
                is_disputed,
            )

    def deliver(self, export_wins=lambda: None, is_disputed=False):
        """As a changed file, unless an upload would go on standing in for it. Else as an upload."""
        rows = self.rows()
        in_force = {d: self.in_force[d] if rows[d] == self.in_file[d] else rows[d] for d in DAYS}
        if in_force == rows and self.random.random() < 0.5:
            self.log.append("by file")
            self.space.write("bookings.csv", self.export())
            self.in_file = rows
            export_wins()
            self.check_who_is_booked(DataFolder(self.space.data))
            self.backend.settled_folder()
        else:
            upload = uploads.read_upload(
                self.backend.settled_folder(), FIRST, "a.csv", self.export().encode(), True
            )
            assert len(upload.disputes) == is_disputed, upload.disputes
            desk_wins = [each.key for each in upload.disputes if self.random.random() < 0.5]
            self.log.append(f"by upload {desk_wins}")
            self.backend.store(lambda folder: upload.taken(folder, desk_wins), Signature("Ayen"))
            if not desk_wins:
                export_wins()
        self.in_force = rows

    def close_strip(self):
        what, subject = self.random.choice(
            [(Restriction.CLOSURE, "WEST"), (Restriction.GROUNDING, "A")]
        )
        day = self.random.choice(self.open_days()[:2])
        with suppress(UnhasError):  # it is closed already
            self.backend.store(
                lambda f: downtimes.started(f, what, day, None, {"subject": subject}),
                Signature("Bol"),
            )

    def end_downtimes(self):
        backend, morning = (
            self.offices[0],
            datetime.combine(self.now.date() + timedelta(1), datetime.min.time()),
        )
        for each in downtimes.lasting(backend.folder(), morning.date()):
            backend.store(lambda _, each=each: downtimes.ended(each, morning), Signature("Bol"))

    def decide(self):
        """On tomorrow's draft."""
        day, backend = self.now.date() + timedelta(1), self.backend
        self.update(backend, day)
        if flights := backend.overview.view(day).planned.outcome.plan.flights:
            board = Board(backend.folder(), backend.overview.view(day).planned)
            edit = board.hold(self.random.choice(flights).number, "10:00")
            with suppress(UnhasError):
                proposal = drafting.propose(backend, edit, day, PlanOrder(keep=True, insists=True))[
                    0
                ]
                drafting.keep(backend, proposal, Signature("Ayen"))

    def night(self, day):
        def run():
            order = PlanOrder(keep=True, occasion=Occasion.DUE, night_of=day)
            pipeline = Pipeline(
                lambda: DataFolder(self.space.data), self.offices[0].paths, order=order
            )
            if not pipeline.is_current(day):
                pipeline.run(day)
            follow_up(pipeline.folder, pipeline.open)

        self.log.append(f"night of {day}")
        if self.random.random() < 0.2:
            self.killing(
                self.random.choice(
                    ["warehouse.writing.write_day", "publishing.day_folders.move_in"]
                ),
                run,
            )
        run()

    def bring_up_to_date(self):
        """The desk can leave whatever state a day is in."""
        backend = self.offices[0]
        for day in (day for day in DAYS if day <= self.now.date()):
            if backend.overview.view(day).standing == "Needs a new plan":
                self.log.append(f"update {day}: {backend.overview.view(day).why}")
                self.update(backend, day)
            if backend.overview.view(day).draft:
                drafting.approve_draft(
                    backend,
                    day,
                    drafting.plan_digest(backend, day),
                    self.approve,
                    Signature("Ayen"),
                )
            view = backend.overview.view(day)
            assert view.standing == "Published", (day, view.why)

    def update(self, backend, day):
        [proposal] = drafting.propose(
            backend, Edit(day, "Planned"), day, drafting.least_change(backend, day)
        )
        drafting.keep(backend, proposal, Signature("Ayen"))

    def approve(self, day, by):
        pipeline = self.space.pipeline(approved_by=by)
        pipeline.publish(drafts.load(pipeline.paths, day))
        pipeline.record(day)

    # Storing

    def on_trip(self, booking, leg, name, after, action):
        self.log.append(f"{booking.reference} {leg} {name}")
        self.store(booking.reference, after, lambda _: action(self.trip_of(booking, leg, name)))

    def store(self, reference, after, make):
        """A form may be sent twice, and the first time may be killed before or after its commit."""
        signature, fate = Signature("Ayen", f"form {next(self.numbers)}"), self.random.random()
        if fate < 0.15:
            where = (
                "desk.backend.DeskBackend._require_sound"
                if fate < 0.07
                else "desk.backend.DeskBackend._follow_up"
            )
            self.killing(where, lambda: self.backend.store(make, signature))
            assert bool(self.backend.stored_by(signature)) == (fate >= 0.07)
            self.backend = self.offices[0] = backend_of(self.space)
        change = self.backend.store(make, signature)
        if fate > 0.8:
            assert self.random.choice(self.offices).store(make, signature) == change
        self.undoable.append(
            (change.number, reference, copy.deepcopy(self.bookings.get(reference)))
        )
        self.put(reference, after)

    def killing(self, where, action):
        def killed(*_):
            raise Killed

        with self.patch.context() as patch, suppress(Killed):
            patch.setattr(f"unhas_pipeline.{where}", killed)
            action()

    def put(self, reference, booking):
        self.bookings.pop(reference, None)
        self.bookings |= {reference: booking} if booking else {}

    # What the model knows

    def name(self):
        return f"Person {next(self.numbers)}"

    def open_days(self):
        today = self.now.date()
        return [day for day in DAYS[:8] if day > today or (day == today and self.now.hour < 12)]

    def is_fresh(self, booking):
        """Whether all of it is still to come."""
        days = [*booking.people[OUT].values(), *([booking.listed["day"]] if booking.listed else ())]
        days += [day for day, _ in booking.cancelled.values() if day]
        return all(day > self.now.date() for day in days) and not self.had_begun(booking)

    def had_begun(self, booking):
        return booking.reference in self.begun

    def somebody(self):
        """A booking, a leg and a person who has not left."""
        waiting = [
            (booking, leg, name)
            for booking in self.bookings.values()
            for leg in (OUT, BACK)
            for name in booking.people[leg]
            if (name, leg) not in self.flown
        ]
        return self.random.choice(waiting) if waiting else None

    def trip_of(self, booking, leg, name):
        folder, ends = self.backend.folder(), booking.ends[:: -1 if leg else 1]
        trips = folder.ledger.trips_of(booking_key(booking.reference), FIRST)
        [trip] = (t for t in trips if t.position[1:] == ends and name in folder.journeys.names(t))
        return TripDesk(self.backend, folder, trip)

    def rows(self):
        rows = {day: [] for day in DAYS}
        for booking in sorted(self.bookings.values(), key=lambda each: each.reference):
            if listed := booking.listed:
                cells = (listed["day"], *booking.ends, len(listed["names"]), booking.reference)
                cells += (listed["priority"], listed["back"] or "", "; ".join(listed["names"]))
                rows[listed["day"]].append(",".join(map(str, cells)) + "\n")
        return rows

    def export(self):
        ends = (f"{day},HUB,WEST,0\n" for day in (DAYS[0], DAYS[-1]))
        return HEADER + "".join([*ends, *(row for rows in self.rows().values() for row in rows)])

    # The checks

    def set_clock(self, day, hour):
        self.now = datetime(day.year, day.month, day.day, hour, tzinfo=UTC)
        self.clock.move_to(self.now)
        self.log.append(f"{self.now:%a %H:%M}")
        self.begun = getattr(self, "begun", set())
        self.begun |= {b.reference for b in self.bookings.values() if not self.is_fresh(b)}
        if day in DAYS:
            self.note_who_has_left(day)

    def note_who_has_left(self, today):
        """By the papers of each day. A leg that has left must stay as it was."""
        backend, flown = self.offices[0], {}
        for view in backend.overview.days(*(day for day in DAYS if day <= today)):
            plan, names = view.actual.plan, party_names(backend, view)
            for flight in (f for f in plan.flights if view.has_left(f.number)):
                aboard = sorted(
                    n for (_, at), own in names.items() if at == flight.number for n in own
                )
                leg = (flight.aircraft, flight.origin, flight.departure, flight.passengers, aboard)
                assert self.legs.setdefault((view.day, flight.number), leg) == leg
                assert len(aboard) == flight.passengers
            for party in (p for p in plan.parties if view.has_left(plan.flight[p.legs[0]].number)):
                request, first = (
                    view.actual.problem.request[party.request_id],
                    plan.flight[party.legs[0]],
                )
                leg = int(request.destination == self.bookings[request.booking_reference].ends[0])
                for name in names[party.request_id, first.number]:
                    assert flown.setdefault((name, leg), (view.day, first.number)) == (
                        view.day,
                        first.number,
                    )
        assert self.flown.items() <= flown.items()
        self.flown = flown

    def check_who_is_booked(self, folder):
        found = sorted(
            (name, trip.request.origin, day, trip.request.booking_reference)
            for day in DAYS
            for trip in folder.ledger.on(day)
            for name in folder.journeys.names(trip)
        )
        wanted = sorted(
            (name, booking.ends[leg], day, booking.reference)
            for booking in self.bookings.values()
            for leg in (OUT, BACK)
            for name, day in booking.people[leg].items()
        )
        assert found == wanted
        trips = [trip for day in DAYS for trip in folder.ledger.on(day)]
        assert sum(folder.journeys.standing(trip).passengers for trip in trips) == len(wanted)
        for trip in trips:
            booking = self.bookings[trip.request.booking_reference]
            if trip.request.origin == booking.ends[0] and booking.people[OUT]:
                assert trip.request.priority == booking.priority

    def check_who_flew(self):
        booked = {
            (name, leg): day
            for booking in self.bookings.values()
            for leg in (OUT, BACK)
            for name, day in booking.people[leg].items()
        }
        assert self.flown.keys() == booked.keys()
        assert all(day >= booked[who] for who, (day, _) in self.flown.items())
        returns = ((name, day) for (name, leg), (day, _) in self.flown.items() if leg == BACK)
        assert all(self.flown[name, OUT][0] < day for name, day in returns)
        assert self.space.sql("SELECT sum(flown) FROM days") == [(len(booked),)]
