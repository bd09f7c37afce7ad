"""The list of folders to benchmark."""

import pytest

from benchmarks.folders import read_cases
from unhas_pipeline.domain.errors import UnhasError


def listed(tmp_path, rows):
    path = tmp_path / "cases.csv"
    path.write_text(f"folder,reference,round_legs\n{rows}")
    return read_cases(path)


def test_each_leg_is_rounded_only_where_the_list_says_so(tmp_path):
    cases = listed(tmp_path, "a,2,yes\nb,,\n")
    assert [(case.folder, case.reference, case.total([1.4, 1.4])) for case in cases] == [
        (tmp_path / "a", 2, 2),
        (tmp_path / "b", None, 2.8),
    ]


@pytest.mark.parametrize(
    ("row", "cause"), [("a,low,no", "not a number"), ("a,2,1", "not yes or no"), (",2,", "folder")]
)
def test_a_bad_row_is_named(tmp_path, row, cause):
    with pytest.raises(UnhasError, match=f"cases.csv, row 2: .*{cause}"):
        listed(tmp_path, row)
