"""Drafts, approval, versions, staleness and alerts. `steps.Pipeline` is the way in."""
