"""Rows of text on A4 pages, in fonts that come with the package."""
