"""Requests as booking desks write them. `requests.py` is the way in."""
