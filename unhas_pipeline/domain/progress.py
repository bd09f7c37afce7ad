"""How long work tells whoever is waiting where it stands."""

from collections.abc import Callable

Progress = Callable[[str, float | None], None]
"""Told the stage, and the share of it that is done where that is known."""


def silent(stage: str, share: float | None) -> None:
    """Tell nobody."""
