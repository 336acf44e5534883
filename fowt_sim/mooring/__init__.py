"""Loads from the mooring lines."""
