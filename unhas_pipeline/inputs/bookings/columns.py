"""The columns of request and booking files."""

import re
from dataclasses import replace
from datetime import date, datetime

from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.rules import MAX_PASSENGERS
from unhas_pipeline.inputs.bookings.cargo import CARGO, PIECES
from unhas_pipeline.inputs.cells import moments
from unhas_pipeline.inputs.cells.numbers import Number
from unhas_pipeline.inputs.cells.words import Conventions, Names, Reader, Remark, choice, yes_or_no
from unhas_pipeline.inputs.formats.grids import Cell
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.remarks import LeftOut, Waitlisted
from unhas_pipeline.inputs.tables.schema import in_wrong_order

COUNT = Number(
    (0, MAX_PASSENGERS),
    dict.fromkeys(("pax", "passengers", "persons", "people", "passagers", "personnes"), 1),
    whole=True,
)
COUNT_HEADINGS = (
    "pax,count,seats,persons,people,travellers,travelers,quantity,qty,passenger count,pax count,"
    "number of passengers,no of passengers,no of pax,num passengers,total pax,total passengers"
)
ADULTS = "adults,number of adults,no of adults,adultes,nombre d'adultes,nb adultes"
"""These count the passengers only where no other column counts any, as one of children does."""
_PRIORITY = choice(
    {
        Priority.NORMAL: "normal,routine,regular,standard,low,medium,normale,basse,moyenne",
        Priority.HIGH: "high,urgent,priority,haute,élevée,urgente,prioritaire",
        Priority.EVACUATION: "evacuation,evac,medevac,casevac,medical evacuation,"
        "security evacuation,emergency,evasan,évacuation médicale,évacuation sanitaire,"
        "évacuation sécuritaire",
    }
)
_WINDOW_HEADINGS = {
    "pickup_from": "earliest pickup,pickup earliest,earliest departure,depart after,pickup start",
    "pickup_until": "latest pickup,pickup latest,latest departure,depart by,pickup to,pickup end",
    "delivery_from": "earliest delivery,delivery earliest,earliest arrival,arrive after",
    "delivery_until": "latest delivery,delivery latest,latest arrival,arrive by,delivery to",
}
RULES = {
    "origin and destination are the same": lambda rows: (
        rows["origin"].notna() & (rows["origin"] == rows["destination"])
    ),
    "pickup_until is before pickup_from": in_wrong_order("pickup_from", "pickup_until"),
    "delivery_until is before delivery_from": in_wrong_order("delivery_from", "delivery_until"),
    "delivery_until is before pickup_from": in_wrong_order("pickup_from", "delivery_until"),
}
WINDOWS = tuple(_WINDOW_HEADINGS)
_FALLBACKS = {
    "origin": "origine,aéroport de départ,lieu de départ,provenance,départ,de",
    "destination": "aéroport d'arrivée,lieu d'arrivée,arrivée,vers,à",
    "passengers": "passagers,nombre de passagers,nb passagers,nb de passagers,nbre de passagers,"
    "nbre passagers,nombre de pax,nb pax,nbre pax,nombre de personnes,personnes,voyageurs,places,"
    f"nombre,{ADULTS}",
    "date": "date de voyage,date du voyage,date de vol,date du vol,date de départ,date aller,"
    "outbound date,dep date,date of flight,date of departure",
    "booking_reference": "référence de réservation,numéro de réservation,no de réservation,"
    "n° de réservation",
    "organisation": "organisme,agence",
    "priority": "priorité,urgence",
    "pickup_from": "départ au plus tôt,départ après",
    "pickup_until": "départ au plus tard,départ avant",
    "delivery_from": "arrivée au plus tôt,arrivée après",
    "delivery_until": "arrivée au plus tard,arrivée avant",
    "spill_penalty": "pénalité",
}
_FLYING = re.compile(
    "(re)?confirme[de]?e?|conf|cnf|cfm|ok|hk|booked|approved|accepted|ticketed|issued|active|valid"
    "|checkedin|boarded|flown|yes|y|oui|(approuv|valid|accept|reserv)ee?"
)
_NOT_FLYING = {
    "cancelled": r"(booking|request|flight)?(cancel+ed|annulee?)((by|on|due|par|le|\d).*)?"
    "|cancel|cancel+ation|annulation|canx|cxld?|cnl|cncl|xx|withdrawn|deleted|void(ed)?|supprimee?",
    "waitlisted": r"(on)?(wait(ing)?list(ed)?|wl)\d*|standby|sby|(en|sur)?listedattente",
    "refused": "rejected|refused|declined|denied|notapproved|nonapprouvee?|(refus|rejet)ee?",
    "no-show": "noshow",
    "postponed": "postponed|reportee?",
    "duplicate": "duplicate|doublon",
}
_ONE_WAY = ("no", "n", "non", "false", "nil", "oneway", "ow", "allersimple")
_TOGETHER = Column(
    "together",
    "keep together,travel together,fly together,do not split,no split",
    yes_or_no,
    required=False,
    fallbacks="voyagent ensemble",
    vague="ensemble",
)


def request_columns(airports: Names, dated: bool) -> tuple[Column, ...]:
    """The columns of a request file, or with `dated` of the bookings file."""
    columns = (
        Column(
            "origin", "from,departure,departure airport,origin airport,from airport,dep", airports
        ),
        Column(
            "destination",
            "to,arrival,arrival airport,destination airport,to airport,dest,arr",
            airports,
        ),
        Column(
            "passengers",
            COUNT_HEADINGS,
            COUNT,
            required=False,
            span=(0, MAX_PASSENGERS),
            totalled=True,
        ),
        Column(
            "date",
            "day,travel date,flight date,date of travel,departure date",
            moments.day,
            required=dated,
        ),
        Column(
            "booking_reference", "booking,booking ref,booking id,reference,ref,pnr", required=False
        ),
        Column("organisation", "organization,org,agency", required=False),
        Column("priority", "urgency", _PRIORITY, required=False),
        *(
            Column(name, other, _clock_reader(name), required=False)
            for name, other in _WINDOW_HEADINGS.items()
        ),
        Column("spill_penalty", "penalty", Number(), required=False, span=(0, 1e9)),
    )
    return (*(replace(c, fallbacks=_FALLBACKS[c.name]) for c in columns), CARGO, PIECES, _TOGETHER)


def _clock_reader(name: str) -> Reader:
    return moments.deadline if "until" in name else moments.time_of_day


def says_cancelled(cell: Cell) -> bool:
    """Whether a cell is one of the usual words for it."""
    return bool(re.fullmatch(_NOT_FLYING["cancelled"], folded(str(cell))))


def _status(cell: Cell, _: Conventions) -> bool:
    """Whether it is a promise."""
    word = folded(str(cell))
    for meaning, spellings in _NOT_FLYING.items():
        if meaning == "waitlisted" and re.fullmatch(spellings, word):
            raise Waitlisted(
                None, "says waitlisted, so the row is left out of the plan, on standby"
            )
        if re.fullmatch(spellings, word):
            raise LeftOut(None, f"says {meaning}, so the row is left out")
    if not _FLYING.fullmatch(word):
        raise Remark(None, "is neither confirmed nor cancelled, so the row counts")
    return bool(re.fullmatch("(re)?confirme[de]?e?|conf|cnf|cfm|hk", word))


def _review(cell: Cell, conventions: Conventions) -> None:
    """A form's review state. One that nobody has reviewed yet is as good as a plain booking."""
    word = folded(str(cell)).removeprefix("validationstatus")
    if word not in ("received", "edited", "nostatus"):
        _status(word, conventions)


def _left_out_if(answer: bool) -> Reader:
    def read(cell: Cell, conventions: Conventions) -> bool:
        try:
            given = yes_or_no(cell, conventions)
        except ValueError:
            return _status(cell, conventions)
        if given == answer:
            raise LeftOut(None, f"says {'yes' if answer else 'no'}, so the row is left out")
        return given

    return read


def _return_day(cell: Cell, conventions: Conventions) -> date | None:
    try:
        return moments.day(cell, replace(conventions, expected_day=None))
    except ValueError as error:
        if re.search(r"\d[-/. ]\w+[-/. ]\d", str(cell)):
            raise
        if folded(str(cell)) in _ONE_WAY:
            return None
        raise Remark(None, "is not a date, so no return is planned") from error


def _booked_at(cell: Cell, conventions: Conventions) -> datetime:
    try:
        return moments.instant(cell, replace(conventions, expected_day=None))
    except ValueError as error:
        what = "is in no clear time zone" if "time zone" in str(error) else "is no clear date"
        cause = f"{what}, so the row queues last; write it like 2015-04-10 14:30"
        raise Remark(None, cause) from error


BOOKING_COLUMNS = (
    Column(
        "booked_at",
        "",
        _booked_at,
        required=False,
        fallbacks="booked on,booking timestamp,booking date,date booked,date of booking,"
        "requested at,submitted at,submitted on,created at,created on,received at,received on,"
        "date received,timestamp,date de réservation,réservé le",
    ),
    Column(
        "status",
        "booking status,request status,statut de la réservation",
        _status,
        required=False,
        fallbacks="statut,état",
    ),
    Column(
        "cancelled",
        "",
        _left_out_if(answer=True),
        required=False,
        fallbacks="canceled,cancel,annulé",
    ),
    Column("review", "", _review, required=False),
    Column("confirmed", "", _left_out_if(answer=False), required=False, fallbacks="confirmé"),
    Column(
        "return_date",
        "date of return,return day,date de retour,date retour",
        _return_day,
        required=False,
        fallbacks="return flight date,return travel date,inbound date,returning,return,retour",
    ),
)
"""A heading that only resembles one of these is no fault."""
