"""Checks of routes and plans against the rules.

Nothing here is shared with the search or the MILP, not even the geometry, so that a mistake in them
cannot hide itself.
"""
