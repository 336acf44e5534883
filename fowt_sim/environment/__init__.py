"""Waves, current and wind."""
