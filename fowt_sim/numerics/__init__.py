"""Compilation, vectors, roots and quadrature: tools that know no physics."""
