"""Loads from the water."""
