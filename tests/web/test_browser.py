"""The parts of the desk, in Chromium."""

import email
import email.policy
import re
import shutil
from contextlib import ExitStack

import pytest
from icalendar import Calendar

from tests.folders import FRIDAY, MONDAY, THURSDAY
from tests.web.desks import BOOKED, TWO_AGENCIES, changes, fill, served
from unhas_pipeline.inputs.bookings.listings import booking_key
from unhas_pipeline.web.routes import _PAGES

playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect
AXE = pytest.importorskip("axe_playwright_python.sync_playwright").Axe()
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore:coroutine"),  # Dagster's, in Playwright's event loop
    pytest.mark.skipif(not CHROMIUM, reason="no browser: install Chromium to test the desk in it"),
]
_PATIENCE_MS = 120_000
_OUR_WORDS = re.compile(
    r"spill|carr(?:y|ied)[ -]?over|handover|no longer holds|stale|out of date|afresh|outage|"
    r"downtime|\bknee\b|override|unhas plan|\d{4}-\d\d-\d\d/\w+-",
    re.IGNORECASE,
)
_AUDITED = set()
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=_PATIENCE_MS)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM, args=_OFFLINE)


@pytest.fixture
def visit(browser, space):
    """Opens a page of the desk as an officer who has given her name."""
    with ExitStack() as stack:

        def open_page(path, width=1300):
            url = stack.enter_context(served(space))
            size = {"width": width, "height": 800}
            context = stack.enter_context(browser.new_context(base_url=url, viewport=size))
            context.set_default_timeout(_PATIENCE_MS)
            page = context.new_page()
            page.goto("/desk/")
            page.get_by_label("Your name").fill("Ayen")
            press(page, "Start")
            page.goto(f"/desk/{path}")
            return page

        yield open_page


def audit(page):
    """Run axe on a page, and look for words that are ours and not the officer's."""
    found = AXE.run(page).response["violations"]
    assert {each["id"]: each["nodes"][0]["html"][:100] for each in found} == {}, page.url
    assert _OUR_WORDS.findall(page.locator("body").inner_text()) == [], page.url


def press(where, name, role="button"):
    """By keyboard. Each kind of page that a test passes through is audited once."""
    page = getattr(where, "page", where)
    where.get_by_role(role, name=name).first.wait_for()
    if (kind := (page.title(), name)) not in _AUDITED:
        _AUDITED.add(kind)
        audit(page)
    with page.expect_navigation():
        where.get_by_role(role, name=name).first.press("Enter")


def says(page, text):
    expect(page.locator("main")).to_contain_text(text)


def unfold(page, name):
    page.locator("summary", has_text=name).first.press("Enter")
    return page.locator("details[open]", has_text=name).first


def approve(page):
    press(page, "Review and approve", "link")
    press(page, "Approve and publish")
    says(page, "approved by Ayen")


def legs(space):
    query = """SELECT concat_ws(' ', aircraft, origin, strftime(departure, '%H:%M'), destination,
        passengers) FROM flights WHERE day = ? ORDER BY aircraft, leg"""
    return [leg for (leg,) in space.sql(query, THURSDAY)]


def test_the_week_shows_each_state_and_the_button_that_moves_it_on(space, visit):
    fill(space).write(f"requests/{FRIDAY}.csv", BOOKED + "HUB,NOWHERE,1\n")
    page = visit(f"?from={THURSDAY}")
    thursday, friday, monday = (page.locator(f"#d{day}") for day in (THURSDAY, FRIDAY, MONDAY))
    expect(friday).to_contain_text(f"requests/{FRIDAY}.csv, row 2")
    expect(friday).to_contain_text("NOWHERE")
    expect(monday).to_contain_text("No bookings")
    assert str(space.path) not in page.content()
    press(thursday, "Plan the day")
    expect(page.locator("h1 .state")).to_have_text("Draft")
    assert space.sql("FROM days") == []
    approve(page)
    assert space.sql("SELECT approved_by, flown FROM plans JOIN days USING (day)") == [("Ayen", 3)]
    space.write(f"requests/{THURSDAY}.csv", TWO_AGENCIES + "WEST,HUB,1,K3\n")
    page.goto(f"/desk/?from={THURSDAY}")
    expect(thursday).to_contain_text("Needs a new plan")
    expect(thursday.get_by_role("button")).to_have_text("Update the plan")


def test_bookings_are_shown_before_they_are_taken_and_changed_one_by_one(space, visit):
    own = fill(space).data / f"requests/{THURSDAY}.csv"
    page = visit(f"{THURSDAY}/bookings")
    content = BOOKED + "HUB,WEST,4,K1,WFP\nEAST,HUB,1,<b>K9</b>,=MSF\n"
    file = {"name": "new.csv", "mimeType": "text/csv", "buffer": content.encode()}
    unfold(page, "Upload a file").locator("[type=file]").set_input_files(file)
    press(page, "Show what is in the file")
    says(page, "5 passengers in 2 bookings")
    says(page, "K2")
    assert changes(space) == []
    press(page, "Take these bookings")
    says(page, "<b>K9</b> EAST")
    form = unfold(page, "Add a booking")
    form.locator("[name=origin]").select_option("WEST")
    form.locator("[name=destination]").select_option("HUB")
    form.get_by_label("Passengers").fill("2")
    press(form, "Save the booking")
    says(page, "7 passengers in 3 bookings")
    press(page, "K1", "link")
    unfold(page, "Change the trip").get_by_label("Passengers").fill("6")
    press(page, "Save the trip")
    page.get_by_role("searchbox").fill("k9")
    press(page, "Find")
    press(page, "K9", "link")
    press(unfold(page, "Cancel"), "Cancel the whole trip")
    says(page, "Stored: Cancelled all of booking <b>K9</b>")
    space.plan()
    assert space.sql("SELECT flown, cancelled FROM days") == [(8, 1)]
    assert own.read_text() == TWO_AGENCIES


def test_seats_are_asked_for_and_promised(space, visit):
    fill(space).plan()
    page = visit(f"seats?day={THURSDAY}")
    page.locator("[name=origin]").select_option("WEST")
    page.locator("[name=destination]").select_option("HUB")
    page.get_by_label("Passengers").fill("3")
    page.get_by_label("Reference").fill("K7")
    press(page, "Ask for the seats")
    says(page, "Yes: 3 seats")
    press(page, "Promise the seats")
    expect(page.locator("tr", has_text="K7")).to_contain_text("promised")
    approve(page)
    assert space.sql("SELECT flown FROM days") == [(6,)]


def test_the_board_shows_what_an_edit_does_keeps_it_and_undoes_it(space, visit):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\n").plan()
    page = visit(THURSDAY)
    press(unfold(page, "Change the route of A"), "Give")
    says(page, "+2,000in cost")
    press(page, "Keep")
    press(page, "Undo: Gave the route of A to B")
    expect(page.locator("h1 .state")).to_have_text("Published")
    for time, answer in (("23:00", "That cannot be done"), ("09:00", "1of the bookings affected")):
        page.goto(f"/desk/{THURSDAY}")
        press(page.locator(".chips"), "HUB→WEST", "link")
        page.get_by_label("Take-off time").fill(time)
        press(page, "Set the take-off time")
        says(page, answer)
    press(page, "Keep")
    press(page, "Review and approve", "link")
    says(page, "What differs from version 1")
    press(page, "Approve and publish")
    says(page, "approved by Ayen")
    assert legs(space)[0] == "A HUB 09:00 WEST 2"


def test_the_flying_day_is_followed_on_a_phone(space, visit):
    fill(space, requests=BOOKED + "HUB,WEST,2,K1\nWEST,HUB,4,K2\n").plan()
    page = visit(f"{THURSDAY}/flying", width=380)
    press(page, "06:00", "link")
    page.get_by_label("Took off at").fill("06:10")
    press(page, "Record the take-off")
    says(page, "Left 06:10")
    press(page, "No-show: one without a name")
    press(page, "Came: one without a name")
    says(page, "1 of 1 passenger checked in")
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    press(page, "All flights of the day", "link")
    says(page, "No-show: 1 of K1")
    press(page, "Report a breakdown", "link")
    form = unfold(page, "Ground an aircraft")
    form.get_by_label("Aircraft").select_option("A")
    form.get_by_label("From").fill("07:15")
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    press(form, "Ground the aircraft")
    press(page, "Approve")
    says(page, "Stored: Approved")
    assert legs(space) == ["A HUB 06:10 WEST 1", "B HUB 07:45 WEST 0", legs(space)[2]]
    assert space.sql("SELECT flown, cancelled, spilled FROM days") == [(5, 1, 0)]


def test_each_organisation_is_told_of_its_own_passengers_alone(space, visit):
    fill(space, settings="check_in_minutes = 45").plan()
    space.write(f"requests/{THURSDAY}.csv", TWO_AGENCIES.replace("WEST,2", "WEST,3"))
    space.plan(THURSDAY, "--keep")
    page = visit(f"{THURSDAY}/notices")
    row, files = page.locator("tr", has_text="WFP"), []
    for name in ("E-mail draft", "Calendar file"):
        with page.expect_download() as download:
            row.get_by_role("link", name=name).click()
        files.append(download.value.path().read_bytes())
    letter = email.message_from_bytes(files[0], policy=email.policy.default)
    [event] = Calendar.from_ical(files[1]).walk("VEVENT")
    press(row, "Print", "link")
    [(leaves,)] = space.sql("""SELECT min(departure) - INTERVAL 45 MINUTE FROM journeys
        JOIN flights USING (day, aircraft, leg) WHERE request_id LIKE '%K1'""")
    texts = page.inner_text("body"), letter.get_body().get_content(), event["description"]
    for text in texts:
        assert "Ayen Deng" in text
        assert f"Check in by {leaves:%H:%M}" in text
        assert not any(word in text for word in ("Mary", "MSF", "K2", "gurobi", str(space.path)))
    assert all("Changed since you were last told" in text for text in texts[:2])


def test_axe_finds_nothing_on_any_page(space, visit):
    fill(space, THURSDAY, FRIDAY).plan(THURSDAY)
    space.plan(FRIDAY, "--draft")
    values = {"number": "UN101", "kind": "html", "key": "gone", "booking": booking_key("K1")}
    paths = {
        f"/desk{path.replace(':path', '').format(day=day, table='fleet', **values)}?to=wfp&q=ayen"
        for method, path, _ in _PAGES
        for day in (THURSDAY, FRIDAY)
        if method == "GET" and not path.endswith(("download", "xlsx"))
    }
    paths |= {"/published/", f"/published/{THURSDAY}/", f"/published/{THURSDAY}/itineraries.html"}
    page = visit("")

    def look():
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        audit(page)

    for path in sorted(paths):
        page.goto(path)
        look()
    page.goto(f"/desk/{THURSDAY}/flying/UN101")
    press(page, "Show the day without")
    says(page, "not stored yet")
    look()


def test_the_first_start_leads_into_the_example_and_out_of_it(space, browser):
    space.data.mkdir(exist_ok=True)
    with served(space) as url, browser.new_context(base_url=url) as context:
        page = context.new_page()
        page.goto("/desk/")
        page.get_by_label("Your name").first.fill("Ayen")
        press(page, "Try the example")
        says(page, "This is an example")
        press(page, "Leave the example")
        expect(page.get_by_role("button", name="Try the example")).to_be_visible()


@pytest.mark.parametrize("kind", [{}, {"budget": 150_000}, {"weekly": "yes"}])
def test_a_study_s_page_passes_the_audit_and_leads_back_to_the_desk(space, visit, kind):
    fill(space)
    page = visit("study")
    form = {"first": str(THURSDAY), "last": str(THURSDAY), **kind}
    page.goto(page.request.post("/desk/study", form=form).url)
    press(page, "desk", "link")
    expect(page.get_by_role("navigation", name="Desk")).to_be_visible()
