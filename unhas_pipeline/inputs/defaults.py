"""Telling a folder that a setting no longer means what its plans took it to."""

from collections.abc import Mapping
from datetime import date

from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network.hub_zones import same_clock


def changed_defaults(
    folder: DataFolder, kept: Mapping[date, Mapping[str, str]], day: date = date.max
) -> tuple[str, ...]:
    """A sentence for each unset setting that now differs from the last plan's, up to a day."""
    last = max((each for each in kept if each <= day), default=None)
    if last is None or folder.timezone is None:
        return ()
    found = []
    for key, old in kept[last].items():
        new = getattr(folder.settings.rules, key)
        is_same = same_clock(old, new, last) if key == "timezone" else old == new
        if not (is_same or folder.is_set(key) or key in folder.flags):
            found.append(
                f'`{key}` is not set, which meant "{old}" and now means "{new}". Days that are '
                "already published keep the old value, and new days get the new one. To go on as "
                f'before, add this line at the top of settings.toml: {key} = "{old}"'
            )
    return tuple(found)
