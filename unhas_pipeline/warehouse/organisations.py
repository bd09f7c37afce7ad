"""One name for an organisation that is spelt in several ways, for the views that group by it."""

ORGANISATION = (
    "organisation VARCHAR As first spelt, or empty. Case, spacing and accents make no other one."
)
_KEY = "replace(replace(upper(strip_accents(organisation)), ' ', ''), '\u1e9e', 'SS')"
WITH_NAMES = f"""LEFT JOIN (
    SELECT DISTINCT organisation, first_value(organisation)
        OVER (PARTITION BY {_KEY} ORDER BY day, request_id) AS first_spelt FROM requests
) AS spellings USING (organisation)"""
"""Adds the column `first_spelt`. It agrees with `domain.demand.organisation_names`."""
