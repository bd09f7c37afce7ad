"""The DuckDB warehouse: a private store that runs write to, and a published copy for everyone."""
