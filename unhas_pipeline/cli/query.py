"""`unhas query`."""

import io
import sys
from pathlib import Path

import click

from unhas_pipeline.cli import options
from unhas_pipeline.domain.errors import UnhasError


@click.command()
@click.argument("sql")
@options.warehouse
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV in UTF-8 instead of a table.")
@click.option("--excel", is_flag=True, help="Likewise, with the mark by which Excel knows UTF-8.")
def query(sql: str, warehouse: Path | None, as_csv: bool, excel: bool) -> None:
    """Run SQL on the warehouse, read-only. With - for SQL, it is read from standard input."""
    import duckdb

    from unhas_pipeline.cli.terminal import echo_table
    from unhas_pipeline.publishing.locations import paths_at
    from unhas_pipeline.reports.content.sheets import Sheet
    from unhas_pipeline.reports.papers.csv_files import write_csv
    from unhas_pipeline.warehouse.database import snapshot

    with snapshot(paths_at(warehouse).warehouse) as db:
        try:
            cursor = db.execute(sys.stdin.read() if sql == "-" else sql)
            if cursor is None:
                raise UnhasError("There is no query in that text.")
            result = Sheet.fetched(cursor)
        except duckdb.Error as error:
            raise UnhasError(str(error)) from None
    if as_csv or excel:
        if isinstance(sys.stdout, io.TextIOWrapper):  # a file or pipe has the code page on Windows
            sys.stdout.reconfigure(encoding="utf-8")
        sys.stdout.write("\N{BYTE ORDER MARK}" * excel)
        write_csv(sys.stdout, result)
    else:
        echo_table(*result, decimals=8)  # with fewer, hours times a rate miss the amount
