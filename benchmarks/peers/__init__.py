"""The same days solved by general routing engines, which the `benchmark` extra installs."""
