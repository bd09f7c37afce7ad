"""The study that designs a weekly schedule."""
