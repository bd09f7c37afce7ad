"""The timeline, as rows and as cards."""

from dataclasses import replace

import pytest

from tests.cargo_days import MONDAY, TUESDAY
from tests.cases import DAY, EAST, HUB, WEST
from unhas_pipeline.domain.network import Outage
from unhas_pipeline.domain.past import Past
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.sun import sun_times
from unhas_pipeline.reports.charts.canvas import text_width
from unhas_pipeline.reports.charts.cards import timeline_cards
from unhas_pipeline.reports.charts.lanes import DARK, DUSK, lanes, span_of
from unhas_pipeline.reports.charts.symbols import FLOWN_OPACITY, STAR
from unhas_pipeline.reports.charts.timeline import timeline


def changed(planned, network=None, **changes):
    network = replace(planned.problem.network, **network or {})
    return replace(planned, problem=replace(planned.problem, network=network, **changes))


def shaded(planned, shade):
    shades = [found for lane in lanes(planned, span_of(planned)) for found in lane.shades]
    return [edge for *edges, colour in shades if colour == shade for edge in edges]


def words(drawing):
    """Its texts, but for the hours of its scale."""
    return [s.text for s in drawing.shapes if s.text and not (len(s.text) == 5 and ":" in s.text)]


def count(drawing, **look):
    return sum(look.items() <= shape.attributes.items() for shape in drawing.shapes)


def test_a_day_without_set_hours_runs_from_dark_to_dark():
    day = changed(TUESDAY, rules=replace(TUESDAY.problem.rules, timezone="UTC"))
    rises, sets = sun_times(HUB, day.problem.day, "UTC")
    first, last = span_of(day)
    assert rises - 60 < first < rises and sets < last < sets + 60
    assert shaded(day, DARK) == pytest.approx([first, rises, sets, last])
    assert shaded(day, DUSK) == pytest.approx([sets - 60, sets])


def test_thesis_rules_show_a_take_off_in_the_dark_and_no_margin():
    """Juba's clock is three hours ahead of these airports' sun."""
    assert max(shaded(MONDAY, DARK)) == pytest.approx(sun_times(HUB, DAY, "Africa/Juba")[0])
    assert shaded(MONDAY, DUSK) == []


def test_the_midnight_sun_shades_nothing():
    north = tuple(replace(airport, latitude=85) for airport in (HUB, WEST, EAST))
    assert shaded(changed(TUESDAY, {"airports": north}), DARK) == []


def test_each_leg_of_an_evacuation_has_a_star():
    assert count(timeline(MONDAY), fill=STAR) == 2
    assert [count(card, fill=STAR) for card in timeline_cards(MONDAY).values()] == [1, 1]


def test_a_card_spells_out_legs_loads_and_connections():
    assert words(timeline_cards(MONDAY)["H"]) == [
        "H",
        *("06:00\u201307:00", "0/10", "HUB \u2192 WEST"),
        *("08:00\u201309:00", "2/10 + 50 kg", "WEST \u2192 HUB"),
        "feeds A, out at 10:00",
    ]


def test_a_replanned_day_shows_what_has_left_and_what_is_out_of_service():
    flown = tuple(f for f in MONDAY.outcome.plan.flights if f.aircraft == "H")
    day = changed(MONDAY, {"outages": (Outage("H", 560, 1440),)}, past=Past(570, flown))
    remarks = ["out of service from 09:20", "planned again from 09:30"]
    cards = timeline_cards(day)
    assert words(cards["H"])[-2:] == remarks
    assert words(cards["A"])[1] == remarks[1]
    assert set(remarks) <= set(words(timeline(day)))
    assert count(timeline(day), opacity=FLOWN_OPACITY) == 2


def test_a_long_name_stays_on_its_card():
    name = "Wide " * 40
    fleet = (replace(TUESDAY.problem.network.fleet[0], name=name),)
    flights = tuple(replace(flight, aircraft=name) for flight in TUESDAY.outcome.plan.flights)
    outcome = replace(TUESDAY.outcome, plan=Plan(flights))
    [card] = timeline_cards(replace(changed(TUESDAY, {"fleet": fleet}), outcome=outcome)).values()
    assert words(card)[0].startswith("Wide Wide")
    assert text_width(words(card)[0]) < card.width
