"""The desk's pages. They turn forms into calls, and have no rules of their own."""
