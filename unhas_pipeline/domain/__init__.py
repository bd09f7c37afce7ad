"""The planner's concepts as plain values. Nothing here imports another layer or does I/O."""
