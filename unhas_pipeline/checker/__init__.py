"""Checks of routes and plans against the rules.

Nothing here comes from the search or the MILP, not even the geometry, so that a mistake in them
cannot hide itself. Both sides do take the sun's times, and where an aircraft stands after the legs
that it has flown, from `domain`.
"""
