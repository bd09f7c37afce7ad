"""Checks of routes and plans against the rules.

Nothing here comes from the search or the MILP, not even the geometry or the sun, so that a mistake
in them cannot hide itself. Both sides do take from `domain` where an aircraft stands after the legs
that it has flown.
"""
