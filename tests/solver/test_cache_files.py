"""A cache of compiled code as a power cut leaves it."""

import numba
import pytest

from unhas_pipeline.solver.tabu.kernel.jit import entry_point

DAMAGE = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "zeros": lambda content: bytes(len(content)),
    "a hole": lambda content: content[:200] + bytes(200) + content[400:],
}


def double(number):
    return 2 * number


def came_from_cache():
    function = entry_point(double)
    assert function(21) == 42
    return bool(function.stats.cache_hits)


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_damaged_file_is_made_again(tmp_path, monkeypatch, ending, damage):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert not came_from_cache()
    [file] = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [came_from_cache(), came_from_cache()] == [False, True]
