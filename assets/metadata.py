"""What the UI shows of each asset."""

import base64
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

import dagster as dg

from unhas_pipeline.domain.actual import ActualDay
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.draft import Draft
from unhas_pipeline.domain.handover import Handover
from unhas_pipeline.domain.network import Airport
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.inputs.day import Weights
from unhas_pipeline.inputs.network.airports_fleet import Lease
from unhas_pipeline.reports import names
from unhas_pipeline.reports.commands import command_for
from unhas_pipeline.reports.content import sheets
from unhas_pipeline.reports.content.sheets import Sheet
from unhas_pipeline.reports.names import papers_in
from unhas_pipeline.reports.summary import cargo_totals
from unhas_pipeline.reports.wording import shown
from unhas_pipeline.warehouse.relations import Relation

Metadata = dict[str, Any]
_PREVIEW_ROWS = 80


def columns_of(table: Relation) -> Metadata:
    """The schema of the warehouse's table that holds an asset."""
    columns = [dg.TableColumn(*field) for field in table.fields]
    return {"dagster/column_schema": dg.TableSchema(columns), "dagster/table_name": table.name}


def of_airports(airports: Sequence[Airport]) -> Metadata:
    """Counts and a preview."""
    rows = [(a.code, a.name, a.runway_m, "yes" if a.refuel else "no") for a in airports]
    return {
        "airports": len(rows),
        "preview": _table(Sheet(("code", "name", "runway_m", "refuel"), rows)),
    }


def of_fleet(leases: Sequence[Lease]) -> Metadata:
    """Counts and a preview."""
    fleet = [lease.aircraft for lease in leases]
    rows = [(a.name, a.type, a.hub, a.seats, a.mgh_hours) for a in fleet]
    preview = _table(Sheet(("aircraft", "type", "hub", "seats", "mgh_hours"), rows))
    return {"aircraft": len(rows), "seats": sum(a.seats for a in fleet), "preview": preview}


def of_requests(
    requests: Sequence[Request], source: Callable[[Request], str] | None = None
) -> Metadata:
    """Counts and a preview. `source` says where a request came from."""
    rows = [
        (r.request_id, r.requested_day, r.passengers, r.cargo_kg, r.priority.value)
        for r in requests
    ]
    columns = ("request_id", "requested_day", "passengers", "cargo_kg", "priority")
    sheet = Sheet(columns, rows)
    if source:
        sheet = Sheet(
            (*columns, "source"), [(*row, source(r)) for row, r in zip(rows, requests, strict=True)]
        )
    return {
        "requests": len(rows),
        "passengers": sum(r.passengers for r in requests),
        "cargo kg": round(sum((r.cargo_kg for r in requests), 0.0), 2),
        "preview": _table(sheet),
    }


def of_handover(handover: Handover, new: Sequence[Request], leases: Sequence[Lease]) -> Metadata:
    """Who waits, how many that makes with the day's own, and where each aircraft starts."""
    fleet, starts = (lease.aircraft for lease in leases), handover.starts
    places = [(a.name, starts[a.name].place if a.name in starts else a.hub) for a in fleet]
    return of_requests(handover.waiting) | {
        "passengers with the new": sum(r.passengers for r in (*handover.waiting, *new)),
        "starts": _table(Sheet(("aircraft", "starts_at"), places)),
    }


def of_weights(result: Weights) -> Metadata:
    """Describe each aircraft's hours and weight."""
    rows = [
        (name, result.month.hours.get(name, 0.0), f"{w:.3f}") for name, w in result.factors.items()
    ]
    preview = _table(Sheet(("aircraft", "hours_this_month", "weight"), rows))
    return {"hours this month": round(sum(result.month.hours.values(), 0.0), 1), "preview": preview}


def of_plan(planned: PlannedDay, caveats: Sequence[str] = ()) -> Metadata:
    """The headline figures and the schedule. A draft's caveats say what it starts from."""
    outcome = planned.outcome
    warnings = (*caveats, *outcome.warnings)
    notes = (*outcome.notes, *map(command_for, outcome.advice))
    remarks = [*(f"**Warning:** {_plain(w)}" for w in warnings), *map(_plain, notes)]
    cargo = cargo_totals(planned.problem, outcome.plan)
    found = {
        "cost": round(float(outcome.plan.cost), 1),
        "flown": outcome.plan.flown,
        "spilled": outcome.plan.spilled,
        "cargo kg flown": round(cargo.flown, 2),
        "cargo kg waiting": round(cargo.waiting, 2),
        "aircraft": len(outcome.plan.routes),
        "warnings": len(warnings),
        "rules": planned.problem.rules.rules,
        "solver": outcome.solver,
        "selection": outcome.selection or "rest day",
        "schedule": _table(sheets.schedule(planned.outcome.plan)),
        "spillage": _table(sheets.spillage(planned)),
    }
    if sheets.has_cargo(planned.problem):
        found["cargo"] = _table(sheets.cargo(planned))
    if remarks:
        found["remarks"] = dg.MetadataValue.md("\n\n".join(remarks))
    return found


def of_draft(draft: Draft, folder: Path) -> Metadata:
    """The plan, the digest of its inputs, and the way to its page if it is stored."""
    page = {"draft": dg.MetadataValue.url(f"{names.DRAFTS_URL}/{folder.name}/")}
    plan = of_plan(draft.planned, draft.handover.caveats)
    return (page if draft.made_at else {}) | plan | {"inputs": draft.inputs.digest}


def of_publication(planned: PlannedDay, folder: Path) -> Metadata:
    """The plan, its front as a picture, and the way to its files."""
    links = {title: _link(f"{folder.name}/{name}") for name, title in papers_in(folder).items()}
    found = links | {"folder": dg.MetadataValue.path(folder)} | of_plan(planned)
    if (picture := folder / names.FRONT).exists():
        encoded = base64.b64encode(picture.read_bytes()).decode()
        found["front"] = dg.MetadataValue.md(
            f"![Cost against spillage](data:image/png;base64,{encoded})"
        )
    return found


def of_actual(actual: ActualDay) -> Metadata:
    """The figures and the legs as flown."""
    plan = actual.plan
    found = {
        "recorded": bool(actual.basis),
        "flown": plan.flown,
        "spilled": plan.spilled,
        "cancelled": actual.passengers_cancelled,
        "cost": round(float(plan.cost), 1),
        "aircraft away from their hubs": len(actual.handover.starts),
        "legs": _table(sheets.schedule(plan)),
    }
    if actual.warnings:
        found["remarks"] = dg.MetadataValue.md("\n\n".join(map(_plain, actual.warnings)))
    return found


def of_all_days() -> Metadata:
    """The ways to the index and the desk."""
    return {"all days": _link(""), "tasking desk": dg.MetadataValue.url(f"{names.DESK_URL}/")}


def _link(path: str) -> dg.UrlMetadataValue:
    return dg.MetadataValue.url(f"{names.PUBLISHED_URL}/{quote(path)}")


def _plain(value: object) -> str:
    """Text that Markdown shows as it is."""
    return re.sub(r"([\\`*_\[\]<>|&~!#$])", r"\\\1", shown(value))


def _table(sheet: Sheet) -> dg.MarkdownMetadataValue:
    rows = [map(_plain, sheet.columns), ["---"] * len(sheet.columns)]
    rows += [map(_plain, row) for row in sheet.rows[:_PREVIEW_ROWS]]
    more = (
        f"\n\nand {len(sheet.rows) - _PREVIEW_ROWS} more" if len(sheet.rows) > _PREVIEW_ROWS else ""
    )
    return dg.MetadataValue.md("\n".join(f"| {' | '.join(row)} |" for row in rows) + more)
