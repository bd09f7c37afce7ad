"""The repository's own rules."""

import re
from collections import Counter
from pathlib import Path

import pytest

from tests.reference import current_pages

PACKAGE = Path(__file__).parents[1] / "unhas_pipeline"
MAY_IMPORT = {
    "domain": set(),
    "checker": {"domain"},
    "solver": {"domain", "checker"},
    "register": {"domain"},
    "inputs": {"domain", "register"},
    "warehouse": {"domain", "planning"},
    "reports": {"domain", "warehouse"},
    "planning": {"domain", "checker", "solver"},
    "publishing": {"domain", "register", "inputs", "warehouse", "reports", "planning"},
    "study": {"domain", "solver", "inputs", "warehouse", "reports", "planning"},
    "desk": {
        "study",
        "domain",
        "register",
        "inputs",
        "warehouse",
        "reports",
        "planning",
        "publishing",
    },
    "web": {"study", "domain", "register", "inputs", "warehouse", "reports", "desk"},
}
SOLVER_ORDER = (
    "milp",
    "day",
    "seating",
    "tabu",
    "horizon",
    "explain",
    "replan",
    "weekly",
    "exact",
    "bound",
)


def imports(layer, pattern):
    text = "\n".join(path.read_text(encoding="utf-8") for path in (PACKAGE / layer).rglob("*.py"))
    return set(re.findall(rf"^ *(?:from|import) {pattern}", text, re.MULTILINE))


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_one_way(layer):
    assert imports(layer, r"unhas_pipeline\.(\w+)") - {layer} == MAY_IMPORT[layer]
    assert "dagster" not in imports(layer, r"(\w+)")


@pytest.mark.parametrize("part", SOLVER_ORDER)
def test_the_solver_s_parts_import_one_way(part):
    allowed = SOLVER_ORDER[: SOLVER_ORDER.index(part) + 1]
    assert imports(f"solver/{part}", r"unhas_pipeline\.solver\.(\w+)") <= set(allowed)


def test_the_solver_has_no_other_parts_and_its_kernel_calls_no_python():
    parts = {path.stem for path in (PACKAGE / "solver").glob("[a-z]*")}
    assert parts == {*SOLVER_ORDER, "planner"}
    used = imports("solver/tabu/kernel", r"unhas_pipeline\.solver\.(\w+\.\w+)")
    assert used <= {"tabu.kernel", "day.capacity"}


def test_the_solver_knows_no_pandas_or_duckdb():
    assert imports("solver", r"(\w+)").isdisjoint({"pandas", "pandera", "duckdb"})


def test_the_reference_pages_are_current():
    assert [page.name for page, text in current_pages() if page.read_text() != text] == []


def test_a_name_stands_for_one_class():
    sources = [*PACKAGE.rglob("*.py"), *PACKAGE.with_name("assets").glob("*.py")]
    text = "\n".join(path.read_text(encoding="utf-8") for path in sources)
    counts = Counter(re.findall(r"^class (\w+)", text, re.MULTILINE))
    assert [name for name, count in counts.items() if count > 1] == []


def test_only_one_module_reads_the_clock():
    sources = [*PACKAGE.rglob("*.py"), *PACKAGE.with_name("assets").glob("*.py")]
    reads = re.compile(r"\b(datetime\.(utc)?now|date(time)?\.today|time\.time(_ns)?)\(")
    users = {path.name for path in sources if reads.search(path.read_text(encoding="utf-8"))}
    assert users == {"clock.py"}


def test_only_one_module_uses_what_dagster_does_not_make_public():
    sources = [*PACKAGE.rglob("*.py"), *PACKAGE.with_name("assets").glob("*.py")]
    private = re.compile(r"\bdagster(\._|_shared|_webserver)|\bdg\._[a-z]")
    users = {path.name for path in sources if private.search(path.read_text(encoding="utf-8"))}
    assert users == {"internals.py"}
