"""Whose name an approval has, where a proxy says who is logged in.

`unhas ui` writes the login into a tag of every run and backfill that is launched through its port,
over whatever the request or a parent run gave. A run that has the tag approves in no other name.
"""

from collections.abc import Mapping

from unhas_pipeline.domain.errors import UnhasError

LOGIN_TAG = "unhas/login"


def with_login(tags: Mapping[str, str], login: str | None) -> dict[str, str]:
    """The tags for a launch. The login is None if no proxy is asked, and empty if it gave none."""
    others = {name: value for name, value in tags.items() if name != LOGIN_TAG}
    return others if login is None else others | {LOGIN_TAG: login}


def approver(typed: str, tags: Mapping[str, str]) -> str:
    """Who approves in a run whose config has this name. Without a name there, nobody does."""
    if not typed.strip() or LOGIN_TAG not in tags:
        return typed.strip()
    if not tags[LOGIN_TAG]:
        raise UnhasError(
            "An approval is stored with the name of the login, and this run was launched without "
            "one. Launch it through the proxy that sets `user_header`."
        )
    return tags[LOGIN_TAG]
