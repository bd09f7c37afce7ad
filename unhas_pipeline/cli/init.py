"""`unhas init`."""

from pathlib import Path

import click


@click.command()
@click.argument("directory", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option("--sample", is_flag=True, help="Fill it with the sample week, starting tomorrow.")
@click.option(
    "--scheduled", is_flag=True, help="Fill it with a small operation that has a weekly schedule."
)
def init(directory: Path, sample: bool, scheduled: bool) -> None:
    """Set up a working folder, with commented settings and input templates in DIR/data."""
    if sample and scheduled:
        raise click.UsageError("Give --sample or --scheduled, not both.")
    from unhas_pipeline.inputs.templates import write_example, write_sample, write_scheduled
    from unhas_pipeline.solver.milp.engine import gurobi_licence

    data = directory / "data"
    data.mkdir(0o700, parents=True, exist_ok=True)  # the bookings in it may have names
    if sample:
        fires = write_sample(data)
        click.echo(f"{data} has the sample week, starting tomorrow. The schedule is set to fire")
        click.echo(f"at {fires:%H:%M} {fires.tzinfo} time, a few minutes from now. To watch it:")
    elif scheduled:
        first = write_scheduled(data)
        click.echo(f"{data} has a weekly schedule, and two weeks of bookings from {first}.")
    else:
        day = write_example(data, "auto" if gurobi_licence() == "full" else "highs")
        click.echo(f"{data} has the field rules and an example for {day}. To try it:")
        click.echo(f"  cd {directory} && unhas plan --warehouse trial/warehouse.duckdb")
        click.echo("Put your own rows in airports.csv and fleet.csv, which retires the examples.")
        click.echo("Times are by the clock at your first hub. Copy request_template.csv to")
        click.echo("requests/YYYY-MM-DD.csv for each day. `unhas validate` checks them. Then:")
    click.echo(f"  {f'cd {directory} && ' if sample or scheduled else ''}unhas ui")
