"""The hull's shape and where it is."""
