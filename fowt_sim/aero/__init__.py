"""Loads from the air."""
