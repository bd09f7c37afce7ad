"""One MILP for routes, passengers and times together (after Yang 2022, Appendix B)."""
