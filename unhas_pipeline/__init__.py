"""Daily flight planning for a humanitarian air service."""
