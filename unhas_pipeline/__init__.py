"""Daily flight planning for a humanitarian air service."""

from pathlib import Path

__version__ = "0.4.0"

# A wheel has `assets/`, `data/` and the YAML files inside the package; a checkout, beside it.
_CHECKOUT = Path(__file__).parent.parent
if not (Path(__file__).parent / "assets").is_dir():
    __path__.append(str(_CHECKOUT))


def bundled(name: str) -> Path:
    """A file or folder that ships with the package."""
    return Path(__path__[-1]) / name
