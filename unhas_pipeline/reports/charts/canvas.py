"""The charts' common look, and turning a figure into SVG or PNG."""

import io
import re
import warnings
from collections.abc import Iterable
from typing import Any

import matplotlib
from markupsafe import Markup, escape
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

BLUE, ORANGE, GREY, INK = "#1f6fb2", "#d9600f", "#aab4be", "#1c2733"
_COLOURS = (
    *("#1f6fb2", "#d9600f", "#23854a", "#c2273b", "#7a4fb0", "#80513c", "#c4409a"),
    *("#56616d", "#7f7f10", "#0e8c96", "#22307a", "#a8760a", "#6b1238", "#3d5e12", "#5a73d8"),
)

matplotlib.rcParams.update(
    {
        "font.size": 9,
        "text.parse_math": False,  # an aircraft's name may hold a dollar sign
        "text.color": INK,
        "svg.fonttype": "none",
        "svg.hashsalt": "unhas",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "grid.color": "#e3e8ed",
        "legend.frameon": False,
    }
)
# The browser draws the text, so a letter that Matplotlib's font lacks does no harm.
warnings.filterwarnings("ignore", "Glyph .* missing from", UserWarning)


def new_chart(width: float, height: float) -> tuple[Figure, Axes]:
    """A figure, in inches, with one pair of axes."""
    figure = Figure(figsize=(width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure, figure.add_subplot()


def colours(aircraft: Iterable[str]) -> dict[str, str]:
    """A colour for each aircraft, the same in every chart of a day."""
    return {name: _COLOURS[n % len(_COLOURS)] for n, name in enumerate(sorted(aircraft))}


def short(name: str) -> str:
    """A name that leaves room for the chart."""
    return name if len(name) <= 24 else f"{name[:23]}\u2026"


def svg(figure: Figure, label: str) -> Markup:
    """The figure as markup for a page. Matplotlib escapes its text."""
    text = io.StringIO()
    no_metadata: dict[str, Any] = dict.fromkeys(("Date", "Creator", "Format", "Type"))
    figure.savefig(text, format="svg", metadata=no_metadata)
    drawing = re.sub(r'<g id="[^"]*"', "<g", text.getvalue().partition("<svg ")[2])
    return Markup(f'<svg role="img" aria-label="{escape(label)}" {drawing}')


def png(figure: Figure) -> bytes:
    """The figure as a picture."""
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=110, metadata={"Software": None})
    return content.getvalue()
