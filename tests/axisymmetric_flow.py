"""Axisymmetric potential flow by ring sources: an independent check on plate added mass."""

from itertools import pairwise

import numpy as np
from scipy.special import ellipe, ellipkm1


def _panels(corners, count):
    """Cosine-spaced panel edges along a polyline of (radius, z), and each panel's side."""
    spacing = 0.5 * (1 - np.cos(np.linspace(0, np.pi, count + 1)))[:, None]
    edges = [a + spacing * (b - a) for a, b in pairwise(corners)]
    side = np.repeat(np.arange(len(edges)), count)
    return np.vstack([e[:-1] for e in edges]), np.vstack([e[1:] for e in edges]), side


def face_added_masses(corners, count=40):
    """Heave added mass over density of each side of a body of revolution, listed keel first."""
    start, end, side = _panels(np.array(corners, dtype=float), count)
    length = np.hypot(*(end - start).T)
    normal = np.stack([(end - start)[:, 1], -(end - start)[:, 0]], axis=1) / length[:, None]
    centre = 0.5 * (start + end)
    points, weights = np.polynomial.legendre.leggauss(12)
    # Points crowd towards each panel's middle, where its own kernel is singular.
    half = 0.5 * (points + 1)
    offset = np.concatenate([-(half**3), half**3]) / 2
    weight = np.tile(0.75 * half**2 * weights, 2)
    ring = centre[:, None] + offset[None, :, None] * (end - start)[:, None]
    r, a = centre[:, 0, None, None], ring[None, ..., 0]
    dz = ring[None, ..., 1] - centre[:, 1, None, None]
    far, near = (r + a) ** 2 + dz**2, (r - a) ** 2 + dz**2
    first, second = ellipkm1(near / far), ellipe(1 - near / far)
    scale = weight * length[:, None] / (np.pi * np.sqrt(far))
    source = (scale * a * first).sum(axis=2)
    radial = 0.5 * (second * (r**2 - a**2 + dz**2) / near - first)
    axial = -a * dz * second / near
    dipole = (scale * (radial * normal[:, 0, None] + axial * normal[:, 1, None])).sum(axis=2)
    potential = np.linalg.solve(0.5 * np.eye(len(side)) - dipole, -source @ normal[:, 1])
    share = -potential * normal[:, 1] * 2 * np.pi * centre[:, 0] * length
    return np.bincount(side, share)


def plate_faces(column, height):
    """Keel and top face of a plate of radius 1 under a column too long to feel its far end."""
    if column == 0:
        sides = face_added_masses([(0, 0), (1, 0), (1, height), (0, height)])
    else:
        top = height + 200
        sides = face_added_masses(
            [
                (0, 0),
                (1, 0),
                (1, height),
                (column, height),
                (column, height + 3),
                (column, top),
                (0, top),
            ]
        )
    return sides[0], sides[2]
