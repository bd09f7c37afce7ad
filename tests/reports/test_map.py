"""The map: its view, its borders and its labels."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from tests.cases import HUB
from unhas_pipeline.reports.charts.canvas import Drawing
from unhas_pipeline.reports.charts.labels import label_points
from unhas_pipeline.reports.charts.route_map import view_of
from unhas_pipeline.reports.charts.world.outlines import outlines


def square_degrees(rings):
    """The shoelace formula, in which a hole counts against the land around it."""
    return (
        abs(sum(np.sum(x * np.roll(y, 1) - y * np.roll(x, 1)) for x, y in (r.T for r in rings))) / 2
    )


@pytest.mark.parametrize(
    ("longitude", "latitude", "countries", "land"),
    [
        pytest.param(31.6, 6, 1, 1, id="inside South Sudan"),
        pytest.param(32.1, 3.6, 2, 1, id="its border with Uganda"),
        pytest.param(-30, 20, 0, 0, id="the Atlantic"),
        pytest.param(180, 67, 1, 1, id="Chukotka on the antimeridian"),
        pytest.param(-180, 67, 1, 1, id="the same from the other side"),
        pytest.param(100, -85, 1, 1, id="Antarctica"),
    ],
)
def test_a_square_degree_has_its_countries(longitude, latitude, countries, land):
    cut = outlines(longitude - 0.5, latitude - 0.5, longitude + 0.5, latitude + 0.5)
    rings = [ring for ring in cut if square_degrees([ring]) > 1e-6]
    assert (len(rings), square_degrees(rings)) == (countries, pytest.approx(land))


def test_a_view_goes_the_short_way_over_the_antimeridian():
    fiji, tonga = (replace(HUB, longitude=east, latitude=-19) for east in (178, -175))
    view = view_of([fiji, tonga], 700)
    assert view.longitude == 181.5
    assert 0 < view.place(fiji)[0] < 100 and 600 < view.place(tonga)[0] < 700


def test_a_single_airport_is_in_the_middle():
    view = view_of([HUB], 700)
    assert view.place(HUB) == (350, view.height / 2)


def test_the_labels_of_a_tight_cluster_do_not_collide():
    drawing = Drawing(300, 300)
    label_points(
        drawing, {f"PAD{n}": (150 + 9 * math.cos(n), 150 + 9 * math.sin(n)) for n in range(8)}
    )
    boxes = [shape.attributes for shape in drawing.shapes if shape.tag == "rect"]
    assert len(boxes) == 8
    for a, b in combinations(boxes, 2):
        assert abs(a["x"] - b["x"]) >= a["width"] or abs(a["y"] - b["y"]) >= a["height"]


def test_a_label_leaves_an_arrow_s_head_in_sight():
    sides = []
    for heads in ([], [(159, 150)]):
        drawing = Drawing(300, 300)
        label_points(drawing, {"PAD": (150, 150)}, heads)
        sides.append(drawing.shapes[-1].attributes["x"] > 159)
    assert sides == [True, False]
