"""A data folder as it would be with some aircraft or airports out of use, or another schedule."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.network import Network
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.events import weekly_schedule
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network.edited_tables import EditedTable
from unhas_pipeline.register.things import Contents


class Supposition(NamedTuple):
    """What is to differ from the folder."""

    without: Sequence[str] = ()
    closed: Sequence[str] = ()
    schedule: Path | None = None
    no_schedule: bool = False


class WhatIfFolder(DataFolder):
    """The files stay as they are."""

    def __init__(
        self,
        path: Path,
        flags: Mapping[str, Any],
        supposed: Supposition,
        register: Contents | None = None,
    ) -> None:
        super().__init__(path, flags, register=register)
        self._supposed = supposed
        self._without = _resolve(self.aircraft_names, supposed.without)
        self._closed = _resolve(self.airport_names, supposed.closed)

    @property
    def schedule_file(self) -> Path | None:
        """The one that is supposed, or else the folder's own."""
        return (
            None if self._supposed.no_schedule else self._supposed.schedule or super().schedule_file
        )

    def edited(self, stem: str) -> EditedTable:
        """The desk's changes to the folder's own schedule are no part of another."""
        own, supposed = super().edited(stem), self._supposed
        if stem != weekly_schedule.STEM or not (supposed.schedule or supposed.no_schedule):
            return own
        return replace(own, path=supposed.schedule or own.path, stored={})

    def _anew(self, flags: Mapping[str, Any], register: Contents) -> DataFolder:
        return WhatIfFolder(self.path, flags, self._supposed, register)

    def network(self, day: date) -> Network:
        """What could be flown on a day."""
        real = super().network(day)
        return replace(
            real,
            grounded=real.grounded | self._without,
            closed_airports=real.closed_airports | self._closed,
        )


def _resolve(names: Names, words: Sequence[str]) -> frozenset[str]:
    keys = set()
    for word in words:
        try:
            keys.add(names(word))
        except ValueError as error:
            raise UnhasError(f"{word!r} {error}") from None
    return frozenset(keys)
