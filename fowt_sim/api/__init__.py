"""The supported Python functions. Everything else in the package is internal."""
