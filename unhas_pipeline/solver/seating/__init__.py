"""The MILP that seats passengers on fixed routes and sets the timetable."""
