"""Searching for the best designs, in the frequency domain."""
