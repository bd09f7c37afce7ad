"""The fleet study: which aircraft to lease. `stages.py` gives its stages in order."""
