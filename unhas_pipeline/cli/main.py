"""The command group, and what becomes of a failure."""

import io
import os
import sqlite3
import sys

import click
import duckdb

from unhas_pipeline import __version__
from unhas_pipeline.cli import check, init, plan, query, report, ui, validate, what_if
from unhas_pipeline.domain.errors import UnhasError

_INTERRUPTED = 130
_MOST_WRAPPERS = 10
_STORAGE_ERRORS = (
    OSError,
    sqlite3.OperationalError,
    duckdb.OperationalError,
    duckdb.FatalException,
)


@click.group(
    commands=[
        plan.plan,
        check.check,
        what_if.what_if,
        validate.validate,
        init.init,
        ui.ui,
        query.query,
        report.report,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__)
def unhas() -> None:
    """Plan a humanitarian air service's flights, day by day."""


def main() -> None:
    """Run a command. What a user can put right is told in a sentence, without a traceback."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        sys.exit(unhas(standalone_mode=False, prog_name="unhas"))
    except click.ClickException as error:
        error.show()
        sys.exit(error.exit_code)
    except UnhasError as error:
        sys.exit(f"Error: {error}")
    except (click.Abort, KeyboardInterrupt):
        print("Interrupted. Days already published are safe.", file=sys.stderr, flush=True)
        os._exit(_INTERRUPTED)  # a compilation under way in a thread would hold up a normal exit
    except Exception as error:
        if (cause := _storage_failure(error)) is None:
            raise
        sys.exit(
            f"Error: a file could not be read or written: {cause}\n"
            "Days already published are safe. Check free space and permissions, and run it again."
        )


def _storage_failure(error: BaseException | None) -> BaseException | None:
    """The disk's own error, which Dagster and its database layer wrap in theirs."""
    for _ in range(_MOST_WRAPPERS):  # a chain of causes can be a loop
        if error is None or isinstance(error, _STORAGE_ERRORS):
            return error
        error = error.__cause__ or error.__context__
    return None
