"""The records of a day as it happened: cancellations and movements."""
