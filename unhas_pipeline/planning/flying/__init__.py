"""From a plan and a day's records to the day as flown."""
