"""The tasking officer's work, without a browser: changes, enquiries, and where each day stands."""
