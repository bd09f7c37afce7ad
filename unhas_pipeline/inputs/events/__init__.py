"""What changes from day to day: outages, closures, overrides and the flying day's records."""
