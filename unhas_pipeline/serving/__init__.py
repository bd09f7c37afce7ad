"""What `unhas ui` runs: Dagster's services, and the published files on the same port."""
