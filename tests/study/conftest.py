import os

import pytest


@pytest.fixture(autouse=True)
def niceness(monkeypatch):
    """A study lowers its process's priority for good, which the tests' process must be spared."""
    level = [0]

    def nice(increment):
        level[0] += increment
        return level[0]

    monkeypatch.setattr(os, "nice", nice)
    return level
