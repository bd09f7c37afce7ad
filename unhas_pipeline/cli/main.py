"""The command group, and what becomes of a failure.

A command imports what it needs when it runs, so that `--help` and `query` answer at once.
"""

import io
import os
import sys

import click

from unhas_pipeline import __version__
from unhas_pipeline.cli import (
    approve,
    ask,
    check,
    init,
    keeping,
    plan,
    query,
    report,
    study,
    ui,
    validate,
    what_if,
)
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.garbage import collect_rarely
from unhas_pipeline.reports.commands import with_command

_INTERRUPTED = 130


@click.group(
    commands=[
        plan.plan,
        approve.approve,
        ask.ask,
        check.check,
        what_if.what_if,
        study.study,
        validate.validate,
        init.init,
        ui.ui,
        query.query,
        report.report,
        keeping.forget,
        keeping.backup,
        keeping.restore,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__)
def unhas() -> None:
    """Plan a humanitarian air service's flights, day by day."""


def main() -> None:
    """Run a command. What a user can put right is told in a sentence, without a traceback."""
    collect_rarely()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        sys.exit(unhas(standalone_mode=False, prog_name="unhas"))
    except click.ClickException as error:
        error.show()
        sys.exit(error.exit_code)
    except UnhasError as error:
        sys.exit(f"Error: {with_command(error)}")
    except (click.Abort, KeyboardInterrupt):
        print("Interrupted. Days already published are safe.", file=sys.stderr, flush=True)
        os._exit(_INTERRUPTED)  # a compilation under way in a thread would hold up a normal exit
    except Exception as error:
        from unhas_pipeline.warehouse.storage_failures import storage_failure

        if (cause := storage_failure(error)) is None:
            raise
        sys.exit(
            f"Error: a file could not be read or written: {cause}\n"
            "Days already published are safe. Check free space and permissions, and run it again."
        )
