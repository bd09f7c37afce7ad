"""The run of the kernel's tests under `NUMBA_BOUNDSCHECK=1` would notice a wrong index."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
import numba
from unhas_pipeline.solver.tabu.kernel.legs import refuels
from unhas_pipeline.solver.tabu.kernel.records.base import blank
from unhas_pipeline.solver.tabu.kernel.records.instance import Given
call = numba.njit(_nrt=False)(lambda record, airport: refuels(record, 0, airport))
for airport in (-1, 0, 499, 500):
    try:
        call(blank(Given), airport)
        print("read")
    except IndexError:
        print("refused")
"""


@pytest.mark.slow
def test_an_index_past_either_end_is_refused():
    environment = {**os.environ, "NUMBA_BOUNDSCHECK": "1"}
    said = subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True)
    assert said.split() == ["refused", "read", "read", "refused"]
