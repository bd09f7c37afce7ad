"""A day under the weekly schedule: who flies each rotation and where it stops, and the offers."""
