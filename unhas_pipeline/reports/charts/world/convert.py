"""Making `countries.npz` from a TopoJSON file of countries."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from unhas_pipeline.reports.charts.world.outlines import FILE, UNITS_PER_DEGREE, Ring


def _rings(topology: dict[str, Any]) -> Iterator[Ring]:
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    for country in topology["objects"]["countries"]["geometries"]:
        for polygon in country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]:
            rings = [
                _unbroken(np.concatenate([arcs[n] if n >= 0 else arcs[~n][::-1] for n in ring]))
                for ring in polygon
            ]
            # Antarctica has a ring along the pole itself, which its coast now includes.
            yield from (ring for ring in rings if ring[:, 1].max() > -89.9)


def _unbroken(ring: Ring) -> Ring:
    """Go on past 180° where a ring crosses it. Close a ring around the South Pole through it."""
    ring[:, 0] = np.unwrap(ring[:, 0], period=360)
    if abs(ring[0, 0] - ring[-1, 0]) < 180 or ring[:, 1].max() < -89.9:
        return ring
    return np.vstack([ring, (ring[-1, 0], -90), (ring[0, 0], -90)])


def convert(source: Path) -> None:
    """Store each point as the step from the one before, which packs well."""
    rings = [np.rint(ring * UNITS_PER_DEGREE) for ring in _rings(json.loads(source.read_bytes()))]
    rings = [ring[np.diff(ring, axis=0, prepend=np.inf).any(axis=1)] for ring in rings]
    steps = np.diff(np.concatenate(rings), axis=0, prepend=0).astype(np.int32)
    starts = np.cumsum([0, *map(len, rings[:-1])], dtype=np.int32)
    np.savez_compressed(FILE, steps=np.ascontiguousarray(steps.T), starts=starts)


if __name__ == "__main__":
    convert(Path(sys.argv[1]))
