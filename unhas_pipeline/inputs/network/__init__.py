"""The airports and the aircraft: those that are leased, and those on offer."""
