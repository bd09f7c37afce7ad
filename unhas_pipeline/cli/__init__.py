"""The `unhas` command. Each subcommand imports Dagster, Numba or the charts only if it runs."""
