"""The tabu search: walks of the compiled kernel, grown into a stem and its branches."""
