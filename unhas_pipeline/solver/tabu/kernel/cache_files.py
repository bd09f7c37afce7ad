"""Cache files for compiled code that count as absent once they are damaged.

Numba writes its files without waiting for the disk, so a power cut can empty them or leave holes in
them. It would then fail at every start, or run the holes as machine code.
"""

import hashlib
import pickle
from contextlib import suppress
from typing import Any

from numba.core.caching import IndexDataCacheFile


class CheckedCacheFiles(IndexDataCacheFile):
    """What cannot be loaded is compiled and saved again."""

    def _load_index(self) -> Any:
        with suppress(Exception):  # unpickling damaged bytes can raise anything
            return super()._load_index()
        return {}

    def _save_data(self, name: str, data: Any) -> None:
        content = self._dump(data)
        super()._save_data(name, (hashlib.sha256(content).digest(), content))

    def _load_data(self, name: str) -> Any:
        with suppress(Exception):
            digest, content = super()._load_data(name)
            if hashlib.sha256(content).digest() == digest:
                return pickle.loads(content)
        return None
