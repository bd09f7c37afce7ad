"""A lower bound on a day's weighted cost, by branching, cutting and pricing routes.

The relaxation keeps each aircraft's own limits (hub, legs, landings, runways, range, daylight) and
asks only that the seats flown out of every set of airports suffice for the passengers who must
leave or enter it. It drops the timetable and the limit on transfers.
"""
