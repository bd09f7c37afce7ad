"""`unhas ui`."""

from pathlib import Path

import click

from unhas_pipeline.cli import options


@click.command()
@options.data
@options.warehouse
@click.option("--port", type=click.IntRange(1, 65535), default=3000, show_default=True, metavar="N")
def ui(data: Path | None, warehouse: Path | None, port: int) -> None:
    """Serve the desk, Dagster and the published days on this machine, and plan every night."""
    from unhas_pipeline.cli.serving import serve_ui

    serve_ui(data, warehouse, port)
