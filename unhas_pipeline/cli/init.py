"""`unhas init`."""

from pathlib import Path

import click

from unhas_pipeline.inputs.templates import write_sample, write_templates


@click.command()
@click.argument("directory", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option("--sample", is_flag=True, help="Fill it with the sample week, starting tomorrow.")
def init(directory: Path, sample: bool) -> None:
    """Set up a working folder, with commented settings and input templates in DIR/data."""
    data = directory / "data"
    if sample:
        fires = write_sample(data)
        click.echo(f"{data} has the sample week, starting tomorrow. The schedule is set to fire")
        click.echo(f"at {fires:%H:%M} {fires.tzinfo} time, a few minutes from now. To watch it:")
    else:
        write_templates(data)
        click.echo(f"Fill in airports.csv and fleet.csv in {data}, and copy request_template.csv")
        click.echo("to requests/YYYY-MM-DD.csv for each day. `unhas validate` checks them. Then:")
    click.echo(f"  cd {directory} && unhas ui")
