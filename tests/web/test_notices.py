"""A calendar that takes in each version's file shows what the last one says."""

import re

import requests
from icalendar import Calendar

from tests.folders import THURSDAY
from tests.web.desks import BOOKED, TWO_AGENCIES, Officer, at_the_desk, fill, served, text_of


def standing(officer, calendar, to):
    reply = officer.get(f"{THURSDAY}/notice.ics?to={to}")
    calendar |= {str(e["uid"]): e for e in Calendar.from_ical(reply.content).walk("VEVENT")}
    return [e["description"][:2] for e in calendar.values() if e.get("status") != "CANCELLED"]


def test_a_booking_that_has_gone_leaves_the_calendar_although_a_version_was_missed(space):
    fill(space, requests=TWO_AGENCIES + "WEST,HUB,1,K3,WFP,\n").plan()
    with served(space) as url, requests.Session() as session:
        officer, wfp, msf = Officer(session, url), {}, {}
        assert (standing(officer, wfp, "WFP"), standing(officer, msf, "MSF")) == (
            ["K1", "K3"],
            ["K2"],
        )
        for count in (2, 3):
            space.write(f"requests/{THURSDAY}.csv", f"{BOOKED}HUB,WEST,{count},K1,WFP,\n")
            space.plan(THURSDAY, "--keep")
        assert (standing(officer, wfp, "WFP"), standing(officer, msf, "MSF")) == (["K1"], [])
        assert (len(wfp), len(msf)) == (2, 1)
        for kind in ("html", "eml"):
            said = officer.get(f"{THURSDAY}/notice.{kind}?to=MSF").text
            assert "You no longer have a booking on this day." in said


def test_a_corrected_organisation_cancels_nobody_s_journey(space):
    rows = BOOKED + "HUB,WEST,2,K1,WPF,Ayen Deng\nHUB,EAST,1,,WPF,Mary Akol\n"
    fill(space, requests=rows).plan()
    with at_the_desk(space) as officer:
        assert len(standing(officer, calendar := {}, "WPF")) == 2
        space.write(f"requests/{THURSDAY}.csv", rows.replace("WPF", "WFP"))
        space.plan(THURSDAY, "--keep")
        assert (len(standing(officer, calendar, "WFP")), len(calendar)) == (2, 2)
        assert "WPF" not in text_of(officer.get(f"{THURSDAY}/notices"))


def test_two_bookings_without_an_organisation_never_share_a_notice(space):
    rows = "HUB,WEST,2,,,Ayen Deng; Jo Lado\nHUB,WEST,1,,,Mary Akol\n"
    rows += "HUB,WEST,3\nHUB,WEST,1,K1,,Sam Tor\n"
    fill(space, requests=BOOKED + rows).plan()
    with at_the_desk(space) as officer:
        links = re.findall(
            r'href="/desk/([^"]*notice\.html[^"]*)"', officer.get(f"{THURSDAY}/notices").text
        )
        told = [
            re.search(
                "(\\d passengers?) , flying (.*?)Check in", text_of(officer.get(link))
            ).groups()
            for link in links
        ]
    assert sorted((count, names.strip()) for count, names in told) == [
        ("1 passenger", "Mary Akol"),
        ("1 passenger", "Sam Tor"),
        ("2 passengers", "Ayen Deng; Jo Lado"),
        ("3 passengers", ""),
    ]
