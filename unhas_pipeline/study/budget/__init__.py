"""The study for a budget: the fleet and the strips' weekdays together."""
