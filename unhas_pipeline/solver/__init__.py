"""The optimiser: a compiled tabu search over routes, with MILP subproblems."""
