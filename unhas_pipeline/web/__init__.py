"""Our own pages, which `unhas ui` serves on the port of Dagster's."""
