"""The input files as assets. pandera's verdict on each is a check."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from typing import Any, TypeVar

import dagster as dg

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.publishing.steps import Pipeline
from unhas_pipeline.reports.commands import with_command
from unhas_pipeline.warehouse import tables

from . import metadata
from .resources import plainly

Value = TypeVar("Value")
Events = Iterator[Any]
FILES = {
    "outages": "When aircraft are out of service.",
    "closures": "What is closed or limited: the files closures, closed_legs and strip_limits.",
    "overrides": "What the officer has decided for a day: routes, seats and who must fly.",
    "records": "What happened on a day: the files movements and cancellations.",
    "register": "What was booked, decided and recorded at the desk.",
    "actual_hours": "The hours that the operators report.",
}


def day_of(context: dg.AssetExecutionContext | dg.AssetCheckExecutionContext) -> date:
    """Give the day of a run's partition."""
    return date.fromisoformat(context.op_execution_context.partition_key)


def validated_asset(name: str, out: dict[str, Any], **options: Any) -> Any:
    """Declares an asset with the check `is_valid`. A run may select either without the other."""
    return dg.multi_asset(
        name=name,
        outs={"result": dg.AssetOut(key=name, is_required=False, io_manager_key="passing", **out)},
        check_specs=[dg.AssetCheckSpec("is_valid", asset=name, description="Passes pandera.")],
        can_subset=True,
        **options,
    )


def validating(
    context: dg.AssetExecutionContext,
    read: Callable[[], Value],
    describe: Callable[[Value], metadata.Metadata],
) -> Events:
    """The value and the verdict of such an asset."""
    with plainly():
        try:
            value = read()
        except UnhasError as error:
            if context.selected_asset_check_keys:
                yield dg.AssetCheckResult(passed=False, description=with_command(error))
            raise
    if context.selected_asset_keys:
        yield dg.Output(value, metadata=describe(value))
    if context.selected_asset_check_keys:
        yield dg.AssetCheckResult(passed=True)


def source_assets(days: dg.PartitionsDefinition, pool: str) -> list[Any]:
    """The files that runs validate, and those that a day's plan and its records read."""

    def table(description: str, relation: Any) -> dict[str, Any]:
        shown = {"description": description, "metadata": metadata.columns_of(relation)}
        return {"group_name": "planning", "kinds": {"pandas"}, **shown}

    about = table("One row is an airport, airstrip or helipad.", tables.AIRPORTS)

    @validated_asset("airports", about, pool=pool)
    def airports(context: dg.AssetExecutionContext, pipeline: dg.ResourceParam[Pipeline]) -> Events:
        yield from validating(context, lambda: [*pipeline.folder.airports], metadata.of_airports)

    about = table("One row is a leased aircraft, whose hub is one of the airports.", tables.FLEET)

    @validated_asset("fleet", about, deps=[airports], pool=pool)
    def fleet(context: dg.AssetExecutionContext, pipeline: dg.ResourceParam[Pipeline]) -> Events:
        yield from validating(context, lambda: [*pipeline.folder.leases], metadata.of_fleet)

    about = table("One row is new passengers or cargo for one trip.", tables.REQUESTS)

    @validated_asset(
        "validated_requests", about, deps=[airports, "register"], partitions_def=days, pool=pool
    )
    def requests(context: dg.AssetExecutionContext, pipeline: dg.ResourceParam[Pipeline]) -> Events:
        day = day_of(context)
        describe = partial(metadata.of_requests, source=lambda r: pipeline.folder.source_of(r))
        yield from validating(context, lambda: [*pipeline.folder.requests(day)], describe)

    files = (
        dg.AssetSpec(key, description=text, group_name="inputs") for key, text in FILES.items()
    )
    return [airports, fleet, requests, *files]
