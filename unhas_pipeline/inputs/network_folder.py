"""What all days of a data folder share: its settings, airports, fleet and downtimes."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import astuple, replace
from datetime import date
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeVar

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.leases import DailyHours
from unhas_pipeline.domain.logbook import Check
from unhas_pipeline.domain.network import Airport, Network, Outage, Shutdown, StripLimit
from unhas_pipeline.domain.weekly import Rotation, WeeklySchedule
from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.events import operations, weekly_schedule
from unhas_pipeline.inputs.events.downtimes import Downtime, Restriction, in_force
from unhas_pipeline.inputs.events.maintenance import read_maintenance, with_recorded
from unhas_pipeline.inputs.faults import Fault, InputError, refuse
from unhas_pipeline.inputs.network import airports_fleet
from unhas_pipeline.inputs.network.aircraft_types import AircraftTypes
from unhas_pipeline.inputs.network.edited_tables import EditedTable, TableShape
from unhas_pipeline.inputs.network.hub_zones import first_hub_zone
from unhas_pipeline.inputs.network.offers import read_offers
from unhas_pipeline.inputs.network.periods import Period
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.inputs.settings_file import read_settings, read_values
from unhas_pipeline.inputs.tables.examples import is_example
from unhas_pipeline.inputs.tables.table import Table, TableReader
from unhas_pipeline.register.database import Register
from unhas_pipeline.register.things import Contents, Kind, Value

Content = TypeVar("Content")
_OF_AIRPORTS = {
    Restriction.CLOSURE: ("closures", operations.read_closures),
    Restriction.LIMIT: ("strip_limits", operations.read_strip_limits),
}
OF_THE_OPERATION = Kind.ROW, Kind.SETTING
"""The kinds of things on which the reading of all else rests."""


def _operation_at_desk(path: Path, known: Contents | None) -> dict[Kind, Mapping[str, Value]]:
    if known:
        return {kind: known[kind] for kind in OF_THE_OPERATION}
    with suppress(UnhasError), Register(path).reading() as register:  # `register` names the fault
        return {kind: register.shelf(kind) for kind in OF_THE_OPERATION}
    return {kind: {} for kind in OF_THE_OPERATION}


class NetworkFolder:
    """The files of a data folder that all days share. Each is read when it is first needed."""

    def __init__(
        self,
        path: Path,
        flags: Mapping[str, Any] | None = None,
        *,
        use_settings: bool = True,
        register: Contents | None = None,
    ) -> None:
        """`flags` take the place of settings, and `register` that of the folder's own."""
        if not path.is_dir():
            raise refuse(path, None, "there is no such data folder; `unhas init` makes one")
        self.path, self.flags = path, dict(flags or {})
        self._at_desk = _operation_at_desk(path, register)
        if register:
            self.register = register
        file = self.settings_file if use_settings else None
        changes = self._at_desk[Kind.SETTING] if use_settings else {}
        self._given = read_settings(file, self.flags, changes)
        self._keys_set = read_values(file, changes).keys()
        order = self._given.date_order
        self._reader_without_zone = TableReader(
            self._given.encoding,
            None if order is None else order == "day-first",
            own_headings=self._given.columns,
        )
        self._edited: dict[str, EditedTable] = {}
        self._in_files: dict[Restriction, list[Downtime]] = {}

    @cached_property
    def register(self) -> Contents:
        """What the desk knew when this was first asked."""
        return Register(self.path).contents()

    def is_set(self, key: str) -> bool:
        """Whether the settings file or the desk gives a setting."""
        return key in self._keys_set

    @cached_property
    def timezone(self) -> str | None:
        """The zone that is set, or else the first hub's. None while a fault hides that hub."""
        if self._given.timezone:
            return self._given.timezone
        reader = replace(self._reader_without_zone, notes=[])
        try:
            shape = airports_fleet.fleet_shape(self.airport_names)
            fleet = airports_fleet.fleet_table(self._with_desk_rows(reader, shape))
        except InputError:
            return None
        return first_hub_zone(self._airport_table, fleet)

    @cached_property
    def settings(self) -> Settings:
        """The settings in force. UTC stands in for an unknown zone, as nothing is planned then."""
        return self._given.model_copy(update={"timezone": self.timezone or "UTC"})

    def settings_under(self, flags: Mapping[str, Any]) -> Settings:
        """The settings as they would be with other flags."""
        flags = {**flags, "timezone": self.settings.timezone}
        return read_settings(self.settings_file, flags, self._at_desk[Kind.SETTING])

    @cached_property
    def _reader(self) -> TableReader:
        return replace(self._reader_without_zone, time_zone=self.settings.timezone)

    @property
    def settings_file(self) -> Path:
        """Where the settings are, or would be."""
        return files.named(self.path, "settings", (".toml",))

    @property
    def notes(self) -> list[Fault]:
        """Remarks on what was passed over or assumed in the files read so far."""
        return list(dict.fromkeys(self._reader.notes))

    def edited(self, stem: str) -> EditedTable:
        """Give one of the operation's tables, such as the airports, with the desk's changes."""
        if stem not in self._edited:
            reader, shape = self._reader_without_zone, airports_fleet.AIRPORTS
            if stem == "fleet":
                reader, shape = self._reader, airports_fleet.fleet_shape(self.airport_names)
            elif stem == weekly_schedule.STEM:
                names = self.airport_names, self.aircraft_names
                reader, shape = self._reader, weekly_schedule.schedule_shape(*names)
            elif stem == operations.CLOSED_LEGS:
                reader, shape = self._reader, operations.closed_legs_shape(self.airport_names)
            self._edited[stem] = self._with_desk_rows(reader, shape)
        return self._edited[stem]

    def _with_desk_rows(self, reader: TableReader, shape: TableShape) -> EditedTable:
        path = files.named(self.path, shape.stem)
        return EditedTable(reader, path, shape, self._at_desk[Kind.ROW])

    def has_only_examples(self, stem: str) -> bool:
        """Whether the airports or the fleet lack any row of the user's own, even a faulty one."""
        with suppress(InputError):
            return all(map(is_example, self.edited(stem).rows))
        return stem == "fleet" and self.has_only_examples("airports")

    @property
    def is_new(self) -> bool:
        """Whether the operation still lacks its own airports or aircraft."""
        return self.has_only_examples("airports") or self.has_only_examples("fleet")

    def operation_faults(self) -> list[Fault]:
        """List the faults of the tables that the desk can change."""
        faults: list[Fault] = []
        for part in ("airports", "leases", "rotations", "closed_legs"):
            try:
                getattr(self, part)
            except InputError as error:
                faults += error.faults
        return [*dict.fromkeys(faults)]

    @cached_property
    def _airport_table(self) -> Table:
        return airports_fleet.airport_table(self.edited("airports"))

    @cached_property
    def _fleet_table(self) -> Table:
        return airports_fleet.fleet_table(self.edited("fleet"))

    @cached_property
    def airport_names(self) -> Names:
        """Finds an airport's code."""
        rows = [row for row in self._airport_table.rows.values() if row["code"]]
        return Names("airport", ((row["code"], row["name"] or row["code"]) for row in rows))

    @cached_property
    def aircraft_names(self) -> Names:
        """Finds an aircraft's name."""
        names = [row["aircraft"] for row in self._fleet_table.rows.values() if row["aircraft"]]
        return Names("aircraft", zip(names, names, strict=True))

    @cached_property
    def airports(self) -> tuple[Airport, ...]:
        """Every airport."""
        return airports_fleet.airports_of(self._airport_table)

    @cached_property
    def airport_rows(self) -> dict[str, int]:
        """The row of each airport's code."""
        return {row["code"]: number for number, row in self._airport_table.rows.items()}

    @cached_property
    def leases(self) -> tuple[airports_fleet.Lease, ...]:
        """Every aircraft, with its days in the fleet."""
        leases, path = (
            airports_fleet.leases_of(self._fleet_table),
            files.named(self.path, "airports"),
        )
        currency = max(lease.currency for lease in leases)
        if faults := list(airports_fleet.mixed_currencies(path, self._airport_table, currency)):
            raise InputError(faults)
        return leases

    @cached_property
    def outages(self) -> list[tuple[str, Period]]:
        """When aircraft are out of service."""
        return [(d.subject, d.period) for d in self.downtimes(Restriction.GROUNDING)]

    @cached_property
    def closures(self) -> list[operations.Closure]:
        """When airports are closed, and to whom."""
        found = self.downtimes(Restriction.CLOSURE)
        return [operations.Closure(d.subject, d.period, d.types) for d in found]

    @cached_property
    def strip_limits(self) -> list[tuple[StripLimit, Period]]:
        """When airports take only a smaller load."""
        found = self.downtimes(Restriction.LIMIT)
        return [(StripLimit(d.subject, d.kg or 0, d.types), d.period) for d in found]

    def downtimes(self, what: Restriction) -> list[Downtime]:
        """The user's rows and the desk's, but for those whose aircraft or airport has gone."""
        if what not in self._in_files:
            self._in_files[what] = self._downtimes_in_file(what)
        names = self.aircraft_names if what is Restriction.GROUNDING else self.airport_names
        found = in_force(what, self._in_files[what], self.register[Kind.DOWNTIME])
        return [downtime for downtime in found if downtime.subject in names]

    def _downtimes_in_file(self, what: Restriction) -> list[Downtime]:
        if what is Restriction.GROUNDING:
            return self._optional("outages", operations.read_outages, self.aircraft_names) or []
        stem, read = _OF_AIRPORTS[what]
        return self._optional(stem, partial(read, types=self._types()), self.airport_names) or []

    def _types(self) -> AircraftTypes:
        return AircraftTypes(filter(None, self._type_names()))

    def _type_names(self) -> list[str]:
        return [row["type"] for row in self._fleet_table.rows.values()]

    def offers(self, path: Path | None = None) -> tuple[airports_fleet.Lease, ...]:
        """The aircraft that could be leased: those of a file, or else of the folder's, if any."""
        own = files.named(self.path, "offers")
        if path is None and not own.exists():
            return ()
        return read_offers(self._reader, path or own, self.airport_names, self.leases)

    @cached_property
    def closed_legs(self) -> list[tuple[tuple[str, str], Period]]:
        """When legs are closed."""
        edited = self.edited(operations.CLOSED_LEGS)
        return operations.closed_legs_of(edited) if edited.path.exists() or edited.is_edited else []

    @cached_property
    def actual_hours(self) -> DailyHours:
        """The hours really flown, where they have been reported."""
        return (
            self._optional("actual_hours", operations.read_actual_hours, self.aircraft_names) or {}
        )

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The rows of the maintenance file and the desk's, but for aircraft that have gone."""
        found = with_recorded(self.listed_checks, self.register[Kind.CHECK])
        return tuple(check for check in found if check.aircraft in self.aircraft_names)

    @cached_property
    def listed_checks(self) -> list[Check]:
        """The checks in the maintenance file, without those of the desk."""
        return self._optional("maintenance", read_maintenance, self.aircraft_names) or []

    @property
    def schedule_file(self) -> Path | None:
        """The file of the weekly schedule, if there is one."""
        path = files.named(self.path, weekly_schedule.STEM)
        return path if path.exists() else None

    @cached_property
    def rotations(self) -> tuple[Rotation, ...]:
        """The rotations of the weekly schedule, for all dates."""
        edited = self.edited(weekly_schedule.STEM)
        return (
            weekly_schedule.rotations_of(edited) if self.schedule_file or edited.is_edited else ()
        )

    def schedule(self, day: date) -> WeeklySchedule | None:
        """The weekly schedule from a day on, or None if that day is planned freely."""
        coming = tuple(rotation for rotation in self.rotations if day <= rotation.last_day)
        schedule = WeeklySchedule(coming, self.settings.swap_aircraft, self.settings.extra_flights)
        return schedule if schedule.covers(day) else None

    def _optional(
        self, stem: str, read: Callable[[TableReader, Path, Names], Content], names: Names
    ) -> Content | None:
        path = files.named(self.path, stem)
        return read(self._reader, path, names) if path.exists() else None

    def network(self, day: date) -> Network:
        """What can be flown on a day."""
        closures = [closure for closure in self.closures if closure.period.fills(day)]
        outages = {Outage(name, *p.minutes_of(day)) for name, p in self.outages if p.cuts(day)}
        shutdowns = {
            Shutdown(code, *p.minutes_of(day), types)
            for code, p, types in self.closures
            if p.cuts(day)
        }
        return Network(
            self.airports,
            tuple(lease.aircraft for lease in self.leases if day in lease.period),
            grounded=frozenset(name for name, period in self.outages if period.fills(day)),
            closed_airports=frozenset(c.airport for c in closures if c.types is None),
            closed_to_types=frozenset((c.airport, t) for c in closures for t in c.types or ()),
            closed_legs=frozenset(leg for leg, period in self.closed_legs if day in period),
            unserved=frozenset(a.code for a in self.airports if not a.is_served(day)),
            strip_limits=tuple(limit for limit, period in self.strip_limits if day in period),
            outages=tuple(sorted(outages, key=astuple)),
            shutdowns=tuple(
                sorted(
                    shutdowns, key=lambda s: (s.airport, s.begins, s.ends, sorted(s.types or ()))
                )
            ),
        )
