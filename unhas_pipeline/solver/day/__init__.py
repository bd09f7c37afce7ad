"""A day as numbers: groups, the leg table, start states and capacity. A rule stands here once."""
