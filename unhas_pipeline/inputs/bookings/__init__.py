"""Requests as booking desks write them. `ledger.py` is the way in."""
