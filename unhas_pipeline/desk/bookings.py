"""What an officer does to a booked trip. Each method gives the change, and stores nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import count

from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.desk.booking_form import Form, terms_from, text_in
from unhas_pipeline.desk.whereabouts import Whereabouts, whereabouts
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.identity import stand_in
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.words import counted, short_date
from unhas_pipeline.inputs.bookings import amendments
from unhas_pipeline.inputs.bookings.amendments import BLANK, POSITION, position_of
from unhas_pipeline.inputs.bookings.journeys import StillBooked, without
from unhas_pipeline.inputs.bookings.listings import booking_key
from unhas_pipeline.inputs.bookings.matching import Matcher, label_of
from unhas_pipeline.inputs.bookings.references import telling
from unhas_pipeline.inputs.bookings.sources import BookedTrip, Position
from unhas_pipeline.inputs.chain import local_now
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing import calendar
from unhas_pipeline.register.things import Edit, Kind, Thing, Value

Values = dict[Thing, Value | None]


def new_trip(folder: DataFolder, booking: str, terms: Value, about: Value) -> tuple[Thing, Value]:
    """A trip that the desk books, as the register keeps it."""
    position, stored = position_of(terms), folder.register[Kind.TRIP]
    value = amendments.made(terms, False, Matcher(folder.sources, {}).keys_at(position))
    value |= {"made": value["made"] | about, "queued": last_place(folder, position.day)}
    keys = (position.key(booking) + f"#desk{n}" * bool(n) for n in count())
    key = next(key for key in keys if "_gone" in stored.get(key, ("_gone",)))
    return Thing(Kind.TRIP, key), value


def last_place(folder: DataFolder, day: date) -> list[object]:
    """Behind all that is booked: by the time, and behind the rows that have no time."""
    trips = folder.ledger.on(day)
    times = (t.request.booked_at for t in trips if t.request.booked_at)
    at = max([local_now(folder).replace(tzinfo=None), *times])
    return [str(at), sum(t.request.booked_at is None for t in trips)]


def require_open(backend: DeskBackend, folder: DataFolder, day: date) -> None:
    """Refuse a day that is far off, outside the chain, or over. No day of an exercise is over."""
    calendar.require_in_chain(folder, backend.overview.statuses(), day)
    if day < (today := backend.overview.today()) and not backend.overview.start_of_exercise():
        raise UnhasError(f"{day} is over, so it has no seats. Choose {today} or a later day.")


@dataclass(frozen=True)
class TripDesk:
    """The changes that can be made to one trip."""

    backend: DeskBackend
    folder: DataFolder
    trip: BookedTrip

    @cached_property
    def where(self) -> Whereabouts:
        """Where its passengers are."""
        return whereabouts(self.backend, self.folder, self.trip)

    @cached_property
    def standing(self) -> StillBooked:
        """What cancellations and no-shows have left of it."""
        return self.folder.journeys.standing(self.trip)

    @cached_property
    def terms(self) -> Value:
        """The trip's terms as booked, before any cancellation."""
        own = amendments.standing(self._value)
        return amendments.terms_of(self.trip.request, self.trip.names) | {
            "confirmed": own["confirmed"]
        }

    @property
    def shown(self) -> Value:
        """The trip's terms as a form shows them, without those who have cancelled."""
        names = without(self.trip.names, self.standing.cancelled_names)
        return self.terms | {"passengers": self.standing.uncancelled, "names": list(names)}

    @property
    def state(self) -> object:
        """Everything that a change to the trip rests on."""
        left, names = self.standing, self.folder.journeys.names(self.trip)
        people = left.passengers, left.uncancelled, left.no_shows, left.cancelled_names, names
        return self.terms, people, self.trip.request.promised, self.is_cargo_booked

    @property
    def things(self) -> list[Thing]:
        """The things in the register whose changes bear on the trip."""
        days = {self.trip.key[:10], *(str(row.get("listed_on")) for row in self.trip.rows)}
        return [*self.own_things, *(Thing(Kind.UPLOAD, day) for day in days)]

    @property
    def own_things(self) -> list[Thing]:
        """The trip in the register, under each key that it has had."""
        return [
            Thing(Kind.TRIP, key) for key in (self.trip.key, *self.trip.value.get("_formerly", ()))
        ]

    @property
    def size(self) -> int:
        """The number of passengers as booked."""
        return self.trip.request.passengers

    @property
    def is_cargo_booked(self) -> bool:
        """Whether it has cargo that is not cancelled."""
        return bool(self.trip.request.pieces) and not self._cancelled.get("cargo")

    @property
    def is_untouched(self) -> bool:
        """Whether nobody has left, and its own day is still to be flown."""
        return (
            not (self.where.left or self.standing.no_shows)
            and self.where.day == self.trip.position.day
        )

    @property
    def is_cancelled_at_desk(self) -> bool:
        """Whether the desk has cancelled any of it."""
        is_cut = amendments.remaining(self.trip.value, self.size) < self.size
        return is_cut or bool(self._cancelled.get("cargo"))

    @property
    def can_be_taken_back(self) -> bool:
        """Whether a cancellation can be taken back.

        It cannot once they are booked on another day, or the way out has moved past this trip.
        """
        if self._is_before_way_out(self.trip.position.day):
            return False
        if self.is_cancelled_at_desk:
            return not self._cancelled.get("moved")
        return self.standing.allowed < self.size

    @property
    def has_own_reference(self) -> bool:
        """Whether the desk gave it its reference, and so can change that."""
        return all("_export" not in t.value and not t.rows for t in self._family)

    def edited(self, form: Form) -> Edit:
        """Set its terms. A change of its passengers holds for its later trips too."""
        new, old = terms_from(self.folder, form), self.shown
        changed = {name: value for name, value in new.items() if value != old[name]}
        if not self.is_untouched and changed.keys() - {"organisation"}:
            raise UnhasError(
                "Some of this trip's passengers have left, or its day is over. You can still "
                "cancel, move or swap those who wait, and correct the organisation."
            )
        values = self._with_people(changed)
        for other in self._others(self.folder.journeys.later(self.trip)):
            is_same = all(other.shown[name] == old[name] for name in ("passengers", "names"))
            people = {name: changed[name] for name in changed.keys() & {"passengers", "names"}}
            if people and is_same and other.is_untouched and new["passengers"]:
                values |= other._with_people(people)
        for other in self._others(self._family) if "organisation" in changed else ():
            if other.terms["organisation"] == old["organisation"]:
                value = values.get(Thing(Kind.TRIP, other.trip.key)) or other._value
                values |= other.values(
                    other.with_terms(value, {"organisation": new["organisation"]})
                )
        reference = text_in(form, "booking_reference")
        if self.has_own_reference and reference not in ("", old["reference"]):
            values, changed["reference"] = self._referenced(values, reference), reference
        if not changed:
            raise UnhasError("Nothing was changed.")
        what = [
            f"{new['passengers']} passengers" if name == "passengers" else name for name in changed
        ]
        return self._edit(f"Changed {label_of(old)}: {', '.join(what)}", values)

    def swapped(self, old: str, new: str) -> Edit:
        """Put one name in the place of another, on the later trips too."""
        if old not in self.where.names:
            raise UnhasError("That passenger has left, or is no longer on this trip.")
        if not (new := text_in({"name": new}, "name")) or ";" in new:
            raise UnhasError("Give the name of one passenger.")
        values: Values = {}
        for each in (self, *self._others(self.folder.journeys.later(self.trip))):
            if old in each.where.names:
                names = list(each.trip.names)
                names[names.index(old)] = new
                values |= each.values(each.with_terms(each._value, {"names": names}))
        return self._edit(f"Swapped a name on {label_of(self.terms)}", values)

    def cancelled(
        self, names: Sequence[str] | None = None, unnamed: int = 0, keep_later: bool = False
    ) -> Edit:
        """Take off these passengers, or without a list all who have not left, and the cargo."""
        where, is_whole = self.where, names is None
        if names is None:
            names, unnamed = (
                where.names[: where.passengers],
                max(where.passengers - len(where.names), 0),
            )
        number = len(names) + unnamed
        has_cargo = (
            is_whole and self.is_cargo_booked and not where.left and not self._has_cargo_left
        )
        if not (number or has_cargo):
            raise UnhasError(self._why_nobody() if is_whole else "Choose who does not fly.")
        if (
            without(names, where.names)
            or number > where.passengers
            or unnamed > where.passengers - min(len(where.names), where.passengers)
        ):
            raise UnhasError("Some of those have left, or are no longer on this trip.")
        values = self.values(self._cut(names, number, {"cargo": True} if has_cargo else {}))
        who = "all" if is_whole and not where.left else counted(number, "passenger")
        return self.with_later(
            self._edit(f"Cancelled {who} of {label_of(self.terms)}", values), keep_later
        )

    def with_later(self, edit: Edit, keep: bool) -> Edit:
        """A cancellation or a no-show, which says what becomes of the later trips."""
        then, later = self.folder.after(edit), []
        for other in self._others(self.folder.journeys.later(self.trip)):
            trip = then.ledger.by_key(other.trip.position.day).get(other.trip.key)
            if trip and then.journeys.standing(trip).passengers < other.standing.passengers:
                later.append(other)
        if not later:
            return edit
        days = " and ".join(dict.fromkeys(short_date(other.trip.position.day) for other in later))
        text = f"{edit.text}. They {'stay on' if keep else 'also come off'} the trip of {days}"
        kept = (
            o.values(o._value | {"kept": True})
            for o in later
            if keep and any(lead.trip is self.trip for lead in self.folder.journeys.leads(o.trip))
        )
        return replace(edit, text=text).also({k: v for values in kept for k, v in values.items()})

    def taken_back(self, name: str = "") -> Edit:
        """Put back one cancelled passenger or all, or keep a trip whose way out is not flown."""
        if not self.can_be_taken_back or (name and name not in self.standing.cancelled_names):
            raise UnhasError("There is no such cancellation to take back.")
        value, cancelled = self.without("cancelled"), self._cancelled
        if name:
            remain = {day: min(n + 1, self.size) for day, n in cancelled["remain"].items()}
            names = list(without(cancelled["names"], [name]))
            value |= (
                {"cancelled": {"remain": remain, "names": names}}
                if min(remain.values()) < self.size
                else {}
            )
        elif not self.is_cancelled_at_desk:
            text = f"Kept {label_of(self.terms)}, although its way out is not flown"
            return self._edit(text, self.values(self._value | {"kept": True}))
        what = "one passenger's cancellation" if name else "the cancellation"
        return self._edit(f"Took back {what} of {label_of(self.terms)}", self.values(value))

    def moved(self, day: date) -> Edit:
        """Book those who have not left on another day. A promise was for the old one, and ends."""
        where, target = self.where, self.trip.position._replace(day=day)
        if not (where.passengers or (self.is_cargo_booked and self.is_untouched)):
            raise UnhasError(self._why_nobody())
        self._require_place(target)
        text = f"Moved {label_of(self.terms)} from {short_date(where.day)} to {short_date(day)}"
        if self.is_untouched:
            ended = ". Its promise has ended" * bool(self.trip.request.promise)
            return self._edit(
                text + ended, self.values(self.with_terms(self._value, {"day": str(day)}))
            )
        if where.is_on_the_way:
            raise UnhasError(
                "Some of them wait on the way. Cancel them, and book the rest of their trip."
            )
        names = where.names if len(where.names) <= where.passengers else ()
        moved = [*self._cancelled.get("moved", ()), *names, *[""] * (where.passengers - len(names))]
        rest = {
            "day": str(day),
            "passengers": where.passengers,
            "names": list(names),
            "cargo": BLANK["cargo"],
        }
        thing, new = new_trip(
            self.folder, self.trip.booking, self.terms | rest, {"continues": self.trip.key}
        )
        values = self.values(self._cut(names, where.passengers, {"moved": moved}))
        return self._edit(text, values | {thing: new | self._turn_kept(day)})

    def without(self, *fields: str) -> Value:
        """The stored value without some of the desk's changes."""
        return {name: field for name, field in self._value.items() if name not in fields}

    def with_terms(self, value: Value, terms: Value) -> Value:
        """A stored value with new terms. One that is the export's again is no change."""
        base, before = amendments.base_of(value), amendments.standing(value)
        value = {
            name: field
            for name, field in (value | terms).items()
            if name not in terms or field != base[name]
        }
        if "names" in terms and terms["names"] != before["names"]:
            value["name_changes"] = value.get("name_changes", 0) + 1
        if terms.get("passengers", self.size) < self.size:
            value["reduced"] = True
        if (target := position_of(amendments.standing(value))) != position_of(before):
            value.pop("promise", None)
            value |= self._turn_kept(target.day)
            value["left"] = sorted({*value.get("left", ()), self.trip.request.request_id})
            value["beside"] = Matcher(self.folder.sources, {}).keys_at(target)
            if target.day != self.trip.position.day and (
                "queued" in value or not self.trip.request.booked_at
            ):
                value["queued"] = last_place(self.folder, target.day)
        return value

    def values(self, value: Value) -> Values:
        """The things to store, so that the trip has this value."""
        stored = self.folder.register[Kind.TRIP]
        given_up = {
            thing: None
            for thing in self.own_things[1:]
            if thing.key in stored
            and self.folder.ledger.settled(thing.key).values.get(thing.key) is None
        }
        return {
            **given_up,
            Thing(Kind.TRIP, self.trip.key): {n: f for n, f in value.items() if n != "_note"},
        }

    @cached_property
    def _value(self) -> Value:
        return self.trip.value or {"_export": Matcher(self.folder.sources, {}).as_listed(self.trip)}

    @property
    def _cancelled(self) -> Value:
        return dict(self.trip.value.get("cancelled", {}))

    @property
    def _family(self) -> list[BookedTrip]:
        return self.folder.ledger.trips_of(self.trip.booking, self.trip.position.day)

    @property
    def _has_cargo_left(self) -> bool:
        view = self.backend.overview.view(self.trip.position.day)
        plan = view.actual.plan if view.actual else Plan()
        own = (c for c in plan.cargo_aboard if c.request_id == self.trip.request.request_id)
        return any(view.has_left(plan.flight[each.legs[0]].number) for each in own)

    def _others(self, trips: Sequence[BookedTrip]) -> Iterator["TripDesk"]:
        return (
            TripDesk(self.backend, self.folder, trip) for trip in trips if trip is not self.trip
        )

    def _is_before_way_out(self, day: date) -> bool:
        return any(day < lead.trip.position.day for lead in self.folder.journeys.leads(self.trip))

    def _turn_kept(self, day: date) -> Value:
        journeys = self.folder.journeys
        empty = (t for t in journeys.later(self.trip) if not journeys.standing(t).passengers)
        days = (str(trip.position.day) for trip in empty)
        return amendments.turn_kept(self.trip.value, str(self.trip.position.day), str(day), days)

    def _edit(self, text: str, values: Values) -> Edit:
        return Edit(self.where.day, text, values)

    def _why_nobody(self) -> str:
        if not (self.where.left or self._has_cargo_left):
            return "This trip is cancelled already."
        return (
            "This trip has left, so it cannot be cancelled or moved. If somebody was not on board, "
            "record a no-show. If the flight did not go, correct its record."
        )

    def _cut(self, names: Sequence[str], number: int, more: Value) -> Value:
        """The value with some passengers off from the day for which they are booked now."""
        standing, cancelled = self.standing, self._cancelled
        day = "" if self.where.day == self.trip.position.day else str(self.where.day)
        # Where it is not known who dropped out before, these must not be taken for the same people.
        before = (
            standing.uncancelled
            if standing.is_by_name
            else min(standing.uncancelled, standing.allowed)
        )
        remain, gone = max(before - number, 0), [*standing.cancelled_names, *names]
        cancelled |= {"remain": cancelled.get("remain", {}) | {day: remain}, "names": gone, **more}
        return self._value | {"cancelled": cancelled}

    def _with_people(self, changed: Value) -> Values:
        """A form's count and names are without the cancelled. The register's are as booked."""
        value, terms, off = self._value, dict(changed), self.size - self.standing.uncancelled
        if terms.keys() & set(POSITION):
            self._require_place(position_of(self.terms | terms))
        if "names" in terms:
            terms["names"] = [*terms["names"], *self.standing.cancelled_names]
        if "passengers" in terms:
            more, terms["passengers"] = (
                terms["passengers"] + off - self.size,
                terms["passengers"] + off,
            )
            if cancelled := self._cancelled:
                remain = {
                    day: max(min(n, self.size) + more, 0) for day, n in cancelled["remain"].items()
                }
                value = value | {"cancelled": cancelled | {"remain": remain}}
            if "promise" in value and terms["passengers"] < value["promise"]["seats"]:
                value = value | {"promise": value["promise"] | {"seats": terms["passengers"]}}
        return self.values(self.with_terms(value, terms))

    def _require_place(self, target: Position) -> None:
        require_open(self.backend, self.folder, target.day)
        day, journeys = target.day, self.folder.journeys
        if day == self.where.day and target[1:] == self.trip.position[1:]:
            raise UnhasError("They are booked for that day already.")
        if not self.is_untouched and day < self.where.day:
            raise UnhasError("Choose a later day.")
        if any(t.position == target for t in self._family if t is not self.trip):
            raise UnhasError("The booking has that trip on that day already. Change that one.")
        if self._is_before_way_out(day):
            raise UnhasError("That is before the way out. Move the way out first.")
        if any(
            t.position.day < day and journeys.leads(t) and journeys.standing(t).passengers
            for t in journeys.later(self.trip)
        ):
            raise UnhasError("That is after the return. Move the return first.")

    def _referenced(self, values: Values, reference: str) -> Values:
        """The booking's trips under another reference."""
        booking, new = booking_key(reference), Values()
        names = [name for trip in self._family for name in trip.names]
        shown = (
            stand_in(reference)
            if telling([{"booking_reference": reference, "names": names}])
            else reference
        )
        for trip in self._family:
            thing, key = Thing(Kind.TRIP, trip.key), trip.key.replace(trip.booking, booking)
            if (
                key in self.folder.register[Kind.TRIP]
                or not TripDesk(self.backend, self.folder, trip).is_untouched
            ):
                raise UnhasError(
                    "That reference is in use, or the booking has flown under its own."
                )
            value = values.get(thing) or trip.value
            made = value["made"] | {"reference": shown, "is_automatic": False}
            moved = {"made": made, "_formerly": [*value.get("_formerly", ()), trip.key]}
            new |= {thing: None, Thing(Kind.TRIP, key): value | moved}
        return new
