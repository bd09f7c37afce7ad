"""The memory layout of the compiled search.

Each record reaches compiled code as a single pointer, like a C struct. Arrays have the size of the
largest accepted input, and only their used part is ever read or copied. Aircraft, airports,
request groups and days are indices; times are minutes after midnight; legs count from 0.
"""
