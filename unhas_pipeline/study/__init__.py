"""The fleet study: which aircraft to lease. `course.py` gives its stages in order."""
