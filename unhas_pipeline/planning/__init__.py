"""A day's inputs and handover in, a checked draft out. `day.plan` is the way in.

Nothing here reads a file, opens a store or holds a lock.
"""
