"""The study as people read it: its page, its tables and the fleet file."""
