"""A calendar that takes in each version's file shows what the last one says."""

import requests
from icalendar import Calendar

from tests.folders import THURSDAY
from tests.web.desks import BOOKED, TWO_AGENCIES, Officer, fill, served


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
