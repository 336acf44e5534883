"""Members cut into strips, and the quadratic drag of the flow across them, in water or air."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fowt_sim.geometry.motion import Motion, velocity_of
from fowt_sim.geometry.solid import Solid
from fowt_sim.numerics.arrays import Floats
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.quadrature import gauss_rule
from fowt_sim.numerics.vectors import Load, Vector, column, dot, force_at


class Strips(NamedTuple):
    """Vectors are (3, n). `drag` is (2, n): density x Cd x area / 2 along each of the two axes."""

    position: Floats
    first_axis: Floats
    second_axis: Floats
    drag: Floats


NO_STRIPS = Strips(np.zeros((3, 0)), np.zeros((3, 0)), np.zeros((3, 0)), np.zeros((2, 0)))


def cut_strips(solid: Solid, drag: tuple[float, float], density: float, count: int) -> Strips:
    """Strips at Gauss points, which need far fewer than equal strips for the same accuracy."""
    fractions, weights = gauss_rule(count)
    # Flow along the width meets the height, and the other way round.
    frontal_area = solid.size(fractions).T[::-1] * weights * solid.length
    return Strips(
        solid.point(fractions).T,
        np.tile(solid.axes[0][:, None], count),
        np.tile(solid.axes[1][:, None], count),
        0.5 * density * np.array(drag)[:, None] * frontal_area,
    )


def join_strips(groups: Iterable[Strips]) -> Strips:
    fields = zip(NO_STRIPS, *groups, strict=True)
    return Strips(*(np.ascontiguousarray(np.hstack(field)) for field in fields))


@kernel
def strip_drag(strips: Strips, index: int, motion: Motion, fluid_velocity: Vector) -> Load:
    """The cross-flow principle: only the relative velocity normal to the member counts."""
    position = column(strips.position, index)
    first_axis, second_axis = column(strips.first_axis, index), column(strips.second_axis, index)
    relative = fluid_velocity - velocity_of(motion, position)
    first, second = dot(relative, first_axis), dot(relative, second_axis)
    speed = math.sqrt(first * first + second * second)
    along_first = float(strips.drag[0, index]) * speed * first
    along_second = float(strips.drag[1, index]) * speed * second
    return force_at(position, along_first * first_axis + along_second * second_axis)
