"""The compiled part of the tabu search. Its one entry point is `tabu.walk`.

Everything here works in place on the records of `records/` and allocates nothing.
"""
