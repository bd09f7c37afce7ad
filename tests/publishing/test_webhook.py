"""What is posted, and for how long an answer is awaited."""

import socket
import threading

import pytest

from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.publishing import alerts


@pytest.mark.parametrize(
    ("host", "kind", "is_card"),
    [
        ("example.org", "auto", False),
        ("example.org", "teams", True),
        ("office.webhook.office.com", "auto", True),
        ("prod-1.westeurope.logic.azure.com:443", "auto", True),
        ("office.webhook.office.com", "json", False),
    ],
)
def test_teams_gets_a_card_beside_the_usual_fields(host, kind, is_card):
    settings = Settings(webhook_url=f"https://{host}/hook", webhook_format=kind)
    notice = alerts.notice_for(settings, "run_failed", "2015-04-14", "*Row* 2")
    assert notice.items() >= {"event": "run_failed", "day": "2015-04-14", "text": "*Row* 2"}.items()
    assert ("attachments" in notice) == is_card
    for attachment in notice.get("attachments", ()):
        assert attachment["contentType"] == "application/vnd.microsoft.card.adaptive"
        assert attachment["content"]["body"][1]["inlines"][0]["text"] == "*Row* 2"


def test_an_answer_that_never_ends_is_given_up(monkeypatch):
    monkeypatch.setattr(alerts, "_TIMEOUT_SECONDS", 0.5)
    over = threading.Event()

    def drip(server):
        with server.accept()[0] as connection:
            connection.sendall(b"HTTP/1.1 200 OK\r\nX-Slow: ")
            while not over.wait(0.01):
                connection.sendall(b"x")

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=drip, args=[server], daemon=True).start()
        settings = Settings(webhook_url=f"http://127.0.0.1:{server.getsockname()[1]}/")
        trouble = alerts.notify(settings, "run_failed", None, "Text")
        over.set()
    assert trouble is not None
