"""Planning a day that is already published: the rest of it, or one of its alternatives."""
