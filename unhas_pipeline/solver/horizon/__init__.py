"""Planning today together with the coming days."""
