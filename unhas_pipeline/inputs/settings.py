"""Every setting, with its default and its meaning."""

import codecs
from datetime import date, time
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic.fields import FieldInfo

from unhas_pipeline.domain import rules
from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Method, MghMode, Options, Selection, SolverChoice
from unhas_pipeline.domain.rules import Rules, RuleSet
from unhas_pipeline.domain.weekly import ExtraFlights
from unhas_pipeline.inputs.cells import moments
from unhas_pipeline.inputs.cells.weekdays import WEEKDAYS
from unhas_pipeline.inputs.cells.words import Conventions, Names
from unhas_pipeline.inputs.faults import suggestion

_RULES, _OPTIONS = Rules(), Options()


def _minutes(value: Any) -> int:
    return moments.time_of_day(
        value if isinstance(value, time | float) else str(value), Conventions()
    )


def _as_time(value: Any) -> time:
    return time(*divmod(min(_minutes(value), MINUTES_PER_DAY - 1), 60))


def _selection(text: str) -> str:
    try:
        return str(Selection.parse(text))
    except UnhasError as error:
        raise ValueError(str(error).removeprefix(f"{text!r} ")) from None


def _weekday(word: Any) -> str:
    for weekday in WEEKDAYS:
        if len(str(word)) > 2 and weekday.startswith(str(word).strip().lower()):
            return weekday
    raise ValueError("is not a day of the week")


def _timezone(name: str) -> str:
    try:
        return ZoneInfo(name).key
    except (KeyError, ValueError, OSError):
        raise ValueError("is not a time zone such as Africa/Juba") from None


def _encoding(name: str) -> str:
    try:
        b"a".decode(codecs.lookup(name).name, "ignore")
    except LookupError:
        raise ValueError("is not a text encoding such as windows-1252") from None
    return name


def _column(name: str) -> str:
    # The readers of requests need pandas, which most uses of the settings can do without.
    from unhas_pipeline.inputs.bookings.columns import BOOKING_COLUMNS, request_columns

    ours = [c.name for c in (*request_columns(Names("airport", ()), dated=True), *BOOKING_COLUMNS)]
    ours += ["route", "names", "first_name", "middle_name", "last_name"]
    if name and (bare := name.partition(" (")[0]) not in ours:
        raise ValueError(f"is not a column of the requests{suggestion(bare, ours)}")
    return name


_Word = BeforeValidator(lambda word: word.strip().lower() if isinstance(word, str) else word)
_Day = Annotated[date, BeforeValidator(lambda value: moments.whole_day(value))]
_Time = Annotated[time, BeforeValidator(_as_time)]
_Clock = Annotated[
    str,
    BeforeValidator(lambda value: clock(_minutes(value))),
    PlainSerializer(lambda hours_and_minutes: f"{hours_and_minutes}:00"),
]
"""HH:MM, which unlike a `time` can be 24:00."""


def _setting(default: Any, meaning: str, example: Any = None, **limits: Any) -> Any:
    """`example` is what the template shows for a setting whose default is to be unset."""
    return Field(default, description=meaning, examples=[example or default], **limits)


class Settings(BaseModel):
    """The keys of `settings.toml`. A data folder fills in a `timezone` that is unset."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    first_day: _Day | None = _setting(
        None,
        "The first day of the chain. Unset: the earliest day with requests.",
        date(2015, 4, 13),
    )
    last_day: _Day | None = _setting(
        None, "The last day of the chain. Unset: it has no end.", date(2015, 4, 17)
    )
    rest_weekdays: tuple[Annotated[str, BeforeValidator(_weekday)], ...] = _setting(
        ("saturday", "sunday"), "Weekdays on which nothing flies unless there are requests."
    )
    rest_days: tuple[_Day, ...] = _setting((), "Further such dates.", (date(2015, 12, 25),))
    timezone: Annotated[str, AfterValidator(_timezone)] = _setting(
        "",
        "The zone of all times. Unset: the zone at the hub of the fleet file's first aircraft.",
        "Africa/Juba",
    )
    plan_at: _Time = _setting(time(17), "When the nightly schedule plans tomorrow.")
    approval: bool = _setting(
        False, "Whether a day that is not yet over stays a draft until it is approved.", True
    )
    publish_unapproved_at: _Time | None = _setting(
        None, "When a draft that still waits for approval is published without it.", time(20)
    )
    webhook_url: str | None = _setting(
        None,
        "Where failed runs, changed files and waiting drafts are posted as JSON.",
        "http://127.0.0.1:9000/unhas",
        pattern=r"^https?://\S+$",
    )
    user_header: str | None = _setting(
        None,
        "The header in which a proxy gives the user's name. Unset: the user types it.",
        "X-Remote-User",
    )
    host_names: tuple[str, ...] = _setting(
        (), "Names besides localhost under which a proxy serves the desk.", ("desk.example.org",)
    )
    currency: Annotated[str, BeforeValidator(lambda word: str(word).strip().upper())] = _setting(
        "", "The unit that is shown with every amount. Nothing is converted.", "USD", max_length=8
    )
    desk_email: str = _setting(
        "",
        "The address that calendar files give as their organiser's.",
        "bookings@example.org",
        pattern=r"^([\w.+-]+@[\w.-]+)?$",
    )
    fare: float | None = _setting(
        None, "What a passenger pays for a trip, for the month's cost recovery.", 200, ge=0, le=1e9
    )
    check_in_minutes: int = _setting(
        _OPTIONS.check_in_minutes,
        "How long before take-off check-in ends. Nobody is put on a flight after that.",
        ge=0,
        le=720,
    )
    webhook_format: Annotated[Literal["auto", "json", "teams"], _Word] = _setting(
        "auto", "teams adds an Adaptive Card. auto does so for Microsoft's addresses, json never."
    )

    select: Annotated[str, AfterValidator(_selection)] = _setting(
        str(_OPTIONS.selection), "How the plan is chosen: lookahead, knee, all, spill=N or price=P."
    )
    delay_price: float = _setting(
        _OPTIONS.delay_price,
        "What lookahead charges for each passenger and calendar day of waiting.",
        ge=0,
        le=1e9,
    )
    hour_price: float = _setting(
        _RULES.hour_price,
        "The price of a passenger's hour, from take-off to last landing.",
        ge=0,
        le=1e6,
    )
    transfer_price: float = _setting(
        _RULES.transfer_price, "The price of a passenger's change of aircraft.", ge=0, le=1e6
    )
    horizon_days: int = _setting(
        4,
        "The flying days after today that lookahead plans along.",
        ge=0,
        le=rules.MAX_HORIZON_DAYS,
    )
    swap_aircraft: bool = _setting(
        False,
        "Whether any aircraft may fly a scheduled flight, if that lowers the bill and keeps the "
        "times and every seat.",
        True,
    )
    extra_flights: Annotated[ExtraFlights, _Word] = _setting(
        "offer", "Flights beyond the weekly schedule: offer leaves them to you, and free adds them."
    )
    mgh: Annotated[MghMode, _Word] = _setting(
        "balance", "How guaranteed hours weigh: balance, contract or off."
    )
    solver: Annotated[SolverChoice, _Word] = _setting(
        _OPTIONS.solver, "The MILP solver: auto, gurobi or highs."
    )
    method: Annotated[Method, _Word] = _setting(
        _OPTIONS.method, "tabu, or exact for very small cases."
    )
    seed: int = _setting(
        _OPTIONS.seed, "The same seed and input give the same plan.", ge=-(2**62), le=2**63 - 1
    )
    effort: float = _setting(_OPTIONS.effort, "Scales the work that the search does.", gt=0, le=1e6)
    night_effort: float = _setting(
        8.0,
        "The effort of the nightly plan of tomorrow. Unset: 8, or effort if that is set.",
        gt=0,
        le=1e6,
    )
    time_limit: float | None = _setting(
        None, "Seconds of search a day, after which the best plan so far is taken.", 60, gt=0
    )
    bound_seconds: float | None = _setting(
        None, "Seconds a day for proving a lower bound. Unset: no bound.", 120, gt=0
    )

    target_share: float = _setting(
        0.99,
        "The share of passengers that the fleet study's fleet must fly on the day asked.",
        ge=0,
        le=1,
    )

    lost_passenger_days: float = _setting(
        10.0,
        "In a study for a budget: the days of moving that a lost passenger counts as.",
        gt=0,
        le=1e6,
    )

    rule_set: Annotated[RuleSet, _Word] = _setting(
        "field",
        "field, or thesis to do without block time, daylight, fuel reserve, payload, crew hours, "
        "maintenance, journey time and transfer airports.",
        alias="rules",
    )
    day_opens: _Clock = _setting(
        clock(0), f"The earliest take-off. Unset under the thesis rules: {clock(_RULES.day_opens)}."
    )
    day_closes: _Clock = _setting(
        clock(MINUTES_PER_DAY),
        f"The latest landing. Unset under the thesis rules: {clock(_RULES.day_closes)}.",
        validate_default=True,
    )
    sunset_margin_minutes: int = _setting(
        _RULES.sunset_margin_minutes,
        "Field rules: how long before sunset the last take-off or landing is.",
        ge=0,
        le=720,
    )
    passenger_kg: float = _setting(
        _RULES.passenger_kg, "The weight of a passenger with baggage.", ge=1, le=1000
    )
    max_block_hours: float = _setting(
        _RULES.max_block_hours, "Field rules: one aircraft's block time in a day.", gt=0, le=24
    )
    max_duty_hours: float = _setting(
        _RULES.max_duty_hours,
        "Field rules: from an aircraft's first take-off to its last landing.",
        gt=0,
        le=24,
    )
    max_week_hours: float = _setting(
        _RULES.max_week_hours,
        "Field rules: an aircraft's block time in any 7 days in a row, for each of its crews.",
        gt=0,
        le=168,
    )
    max_month_hours: float = _setting(
        _RULES.max_month_hours,
        "Field rules: an aircraft's block time in a calendar month, for each of its crews.",
        gt=0,
        le=744,
    )
    max_detour_minutes: int = _setting(
        _RULES.max_detour_minutes,
        f"Field rules: how much longer a journey may be than direct at {rules.DIRECT_KT} kt.",
        ge=0,
        le=MINUTES_PER_DAY,
    )
    evacuation_slack_minutes: int = _setting(
        _RULES.evacuation_slack_minutes,
        "How long after the earliest possible time an evacuation may land.",
        ge=0,
        le=MINUTES_PER_DAY,
    )
    max_legs: int = _setting(
        _RULES.max_legs, "Legs of one aircraft in a day.", ge=2, le=rules.MAX_LEGS
    )
    max_hub_passes: int = _setting(
        _RULES.max_hub_passes, "Landings at its own hub on the way.", ge=0, le=rules.MAX_LEGS
    )
    max_landings: int = _setting(
        _RULES.max_landings,
        "Landings of one aircraft at any other airport.",
        ge=1,
        le=rules.MAX_LEGS,
    )
    turnaround_minutes: int = _setting(
        _RULES.turnaround_minutes, "The least time on the ground between legs.", ge=0, le=720
    )
    time_step_minutes: int = _setting(
        _RULES.time_step_minutes, "Planned take-offs fall on its multiples.", ge=1, le=60
    )
    notice_minutes: int = _setting(
        _OPTIONS.notice_minutes,
        "After --from or a late first plan, no new or earlier take-off comes sooner than this.",
        ge=0,
        le=720,
    )
    separation_minutes: int = _setting(
        _RULES.separation_minutes,
        "The least time between two departures, or two arrivals, at an airport.",
        ge=0,
        le=720,
    )
    transfer_minutes: int = _setting(
        _RULES.transfer_minutes, "The least time to change aircraft.", ge=0, le=720
    )
    max_transfers: int = _setting(
        _RULES.max_transfers, "Transfers of one passenger.", ge=0, le=rules.MAX_TRANSFERS
    )
    max_seats_per_organisation: int | None = _setting(
        None,
        "On a route that is short of seats, an organisation's passengers beyond this come last.",
        6,
        ge=1,
        le=rules.MAX_PASSENGERS,
    )
    min_flown_share: float = _setting(
        _RULES.min_flown_share,
        "The floor: the share of a day's passengers who must fly.",
        ge=0,
        le=1,
    )
    daily_budget: float | None = _setting(
        None, "A ceiling on a day's real cost. It outranks the floor and recapture.", 80000, ge=0
    )
    earth_radius_km: float = _setting(
        _RULES.earth_radius_km,
        "The radius of the sphere on which distances are measured.",
        ge=1,
        le=1e5,
    )

    date_order: Annotated[Literal["day-first", "month-first"] | None, _Word] = _setting(
        None,
        "How to read 04/05/2015 where a file does not show it: day-first or month-first.",
        "day-first",
    )
    encoding: Annotated[str, AfterValidator(_encoding)] = _setting(
        "windows-1252", "The encoding of text files that are not Unicode."
    )
    columns: dict[str, Annotated[str, AfterValidator(_column)]] = _setting(
        {},
        'Our names for the headings of request files. "" passes a column over.',
        {"Where from?": "origin", "How many?": "passengers"},
    )

    @classmethod
    def by_key(cls) -> dict[str, FieldInfo]:
        """The fields under the names that users know."""
        return {field.alias or name: field for name, field in cls.model_fields.items()}

    @model_validator(mode="before")
    @classmethod
    def _thesis_hours(cls, given: dict[str, Any]) -> dict[str, Any]:
        """The thesis rules know nothing of the sun, so fixed hours stand for daylight."""
        if str(given.get("rules")).strip().lower() != "thesis":
            return given
        hours = {"day_opens": clock(_RULES.day_opens), "day_closes": clock(_RULES.day_closes)}
        return hours | given

    @field_validator("day_closes")
    @classmethod
    def _after_opening(cls, closes: str, info: ValidationInfo) -> str:
        if (opens := info.data.get("day_opens")) and closes <= opens:
            raise ValueError(f"must be after day_opens, {opens}")
        return closes

    @field_validator("last_day")
    @classmethod
    def _after_first(cls, last: date | None, info: ValidationInfo) -> date | None:
        if last and last < (info.data.get("first_day") or last):
            raise ValueError("must not be before first_day")
        return last

    @property
    def rules(self) -> Rules:
        """The operating rules that these settings make."""
        values = {name: value for name, value in self if name in Rules.__dataclass_fields__}
        values |= {name: _minutes(values[name]) for name in ("day_opens", "day_closes")}
        return Rules(**values, rules=self.rule_set)

    @property
    def effort_at_night(self) -> float:
        """`night_effort`. Its default gives way to an `effort` that is set."""
        is_overruled = self.model_fields_set & {"effort", "night_effort"} == {"effort"}
        return self.effort if is_overruled else self.night_effort

    @property
    def options(self) -> Options:
        """The choices that steer the planner."""
        names = Options.__dataclass_fields__.keys() & Settings.model_fields.keys()
        return Options(
            Selection.parse(self.select), **{name: getattr(self, name) for name in names}
        )
