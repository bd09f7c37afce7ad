"""Telling a configured address that something needs a person."""

from datetime import date

_TIMEOUT_SECONDS = 10


def notify(url: str | None, event: str, day: date | str | None, text: str) -> str | None:
    """Post a notice as JSON, if there is an address. Return what went wrong, if anything did."""
    if url is None:
        return None
    import requests  # slow to import, and most runs post nothing

    notice = {"event": event, "day": day and str(day), "text": text}
    try:
        response = requests.post(url, json=notice, timeout=_TIMEOUT_SECONDS, allow_redirects=False)
    except requests.RequestException as error:
        # The address may hold a secret, so the error's own text is left out.
        return f"The webhook could not be reached ({type(error).__name__})."
    return None if response.status_code < 300 else f"The webhook answered {response.status_code}."
