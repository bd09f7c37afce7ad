"""What must hold of any day as flown, as pandera schemas."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import pandas as pd
import pandera.pandas as pa

from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.errors import UnhasError

_FATES = ("flown", "waiting", "cancelled")
_COUNT = pa.Column(int, pa.Check.ge(0), coerce=True)


def _follows_on(legs: pd.DataFrame) -> pd.Series:
    before = legs.groupby("aircraft")[["destination", "arrival"]].shift()
    is_there = (legs["origin"] == before["destination"]) & (legs["departure"] >= before["arrival"])
    return is_there | (legs["leg"] == 1)


_LEGS = pa.DataFrameSchema(
    dict.fromkeys(("leg", "departure", "arrival", "passengers", "seats"), _COUNT),
    checks=[
        pa.Check(lambda f: f["departure"] <= f["arrival"], error="lands before it leaves"),
        pa.Check(lambda f: f["passengers"] <= f["seats"], error="has more passengers than seats"),
        pa.Check(_follows_on, error="leaves from where its aircraft is not"),
    ],
    unique=["aircraft", "leg"],
)
_BALANCES = pa.DataFrameSchema(
    dict.fromkeys(("booked", *_FATES), _COUNT),
    checks=pa.Check(
        lambda f: f["booked"] == f[list(_FATES)].sum(axis="columns"),
        error="do not all fly, wait or cancel",
    ),
)


def validate(actual: ActualDay) -> None:
    """Refuse a day in which an aircraft jumps, or anyone is lost or counted twice."""
    faults: list[str] = []
    for schema, rows in ((_LEGS, _legs(actual)), (_BALANCES, _balances(actual))):
        try:
            if rows:
                schema.validate(pd.DataFrame.from_dict(rows, orient="index"), lazy=True)
        except pa.errors.SchemaErrors as errors:
            cases = errors.failure_cases[["index", "check"]].drop_duplicates()
            faults += (f"{subject}: {cause}" for subject, cause in cases.itertuples(index=False))
    if faults:
        heading = f"{actual.problem.day} cannot have flown as it is recorded:"
        raise UnhasError("\n  ".join([heading, *faults]))


def _legs(actual: ActualDay) -> dict[str, dict[str, object]]:
    return {f"{f.aircraft} leg {f.leg}": vars(f) for f in actual.plan.flights}


def _balances(actual: ActualDay) -> dict[str, dict[str, object]]:
    plan, gone = actual.plan, [each.part for each in actual.cancelled]
    counts: Counter[tuple[str, str]] = Counter()
    by_unit: dict[str, list[Sequence[Any]]] = {
        "passengers": [actual.booked, plan.parties, plan.spillage, gone],
        "pieces": [actual.booked, plan.consignments, plan.cargo_left, gone],
    }
    for unit, fates in by_unit.items():
        for column, parts in zip(_BALANCES.columns, fates, strict=True):
            for part in parts:
                counts[f"the {unit} of {part.request_id}", column] += getattr(part, unit)
    return {name: {c: counts[name, c] for c in _BALANCES.columns} for name, _ in counts}
