"""The HTML pages. They need no script and no network."""
