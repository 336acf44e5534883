"""Frozen, validated records of what the user asked for, in the units of the files."""
