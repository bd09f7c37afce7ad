"""Measurements behind the figures in docs/performance.md. Run them from the checkout's root."""
