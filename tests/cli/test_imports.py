"""A command is quick to start as long as it imports only what it needs."""

import pytest

from tests.folders import THURSDAY

LIST_AT_EXIT = "import atexit, sys; atexit.register(lambda: print('\\nImported:', *sys.modules))"
SLOW = {
    "dagster",
    "duckdb",
    "jinja2",
    "numba",
    "numpy",
    "openpyxl",
    "pandas",
    "pandera",
    "pydantic",
    "reportlab",
    "requests",
    "rich",
    "xlsxwriter",
}


def slow_imports(space, *arguments):
    process = space.start(*arguments, prelude=LIST_AT_EXIT)
    output, _ = process.communicate()
    assert process.returncode == 0, output
    return SLOW.intersection(output.split("\nImported:")[1].split())


@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["plan", "--help"]])
def test_help_imports_no_large_library(space, arguments):
    assert slow_imports(space, *arguments) == set()


def test_query_imports_only_duckdb(space):
    space.fill(THURSDAY).plan()
    assert slow_imports(space, "query", "FROM flights") == {"duckdb"}
    assert slow_imports(space, "query", "FROM days", "--csv") == {"duckdb"}


def test_text_files_need_no_reader_of_workbooks(space):
    assert "openpyxl" not in slow_imports(space.fill(THURSDAY), "validate")
