import pytest

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import Selection

# The slopes are 100, 400, 50 and 300 a passenger.
FRONT = [(0, 5000), (1, 4900), (3, 4100), (5, 4000), (6, 3700)]


@pytest.mark.parametrize(
    ("rule", "spilled"),
    [
        ("knee", 3),
        ("all", 0),
        ("lookahead", 0),
        ("spill=4", 3),
        ("spill=99", 6),
        ("price=150", 3),
        ("price=301", 0),
        ("price=0", 6),
    ],
)
def test_a_rule_picks_its_step(rule, spilled):
    assert FRONT[Selection.parse(rule).pick(FRONT)][0] == spilled


@pytest.mark.parametrize(
    ("front", "index"),
    [
        ([(0, 9)], 0),
        ([(0, 9), (2, 5)], 1),
        ([(0, 9), (1, 8), (2, 6), (3, 3)], 3),
        ([(0, 9), (1, 8), (2, 7)], 2),
    ],
)
def test_the_knee_is_the_last_step_if_none_is_steeper_than_the_next(front, index):
    assert Selection("knee").pick(front) == index


def test_a_limit_below_the_least_spillage_gives_the_least():
    assert Selection.parse("spill=1").pick([(4, 9), (5, 1)]) == 0


@pytest.mark.parametrize(
    "text", ["", "best", "spill", "spill=-1", "spill=1.5", "price=nan", "all=1"]
)
def test_other_rules_are_refused(text):
    with pytest.raises(UnhasError, match="is not a selection rule"):
        Selection.parse(text)
