"""Statics and the coupled time loop."""
