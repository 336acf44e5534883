"""Steady wind that grows with height as a power law."""

from typing import NamedTuple

import numpy as np

from fowt_sim.geometry.motion import Motion, height_of, to_body
from fowt_sim.geometry.solid import turn
from fowt_sim.inputs.site import Wind
from fowt_sim.numerics.arrays import Floats
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.scalars import look_up
from fowt_sim.numerics.vectors import Vector, as_vector

_LEVELS_TO_HUB = 256


class WindField(NamedTuple):
    """The profile is a table, because a power costs more than the rest of a blade element."""

    speeds: Floats
    levels_per_metre: float
    heading: Vector


def build_wind(wind: Wind | None, hub_height: float) -> WindField:
    wind = wind or Wind(speed=0.0)
    relative_height = np.arange(3 * _LEVELS_TO_HUB) / _LEVELS_TO_HUB
    return WindField(
        wind.speed * relative_height**wind.shear,
        _LEVELS_TO_HUB / hub_height,
        as_vector(turn(wind.direction)[:, 0]),
    )


@kernel
def wind_at(wind: WindField, motion: Motion, point: Vector) -> Vector:
    """The undisturbed wind at a point of the body, in body axes."""
    speed = look_up(wind.speeds, height_of(motion, point) * wind.levels_per_metre)
    return speed * to_body(motion.frame, wind.heading)


@kernel
def hub_wind_speed(wind: WindField) -> float:
    """At the undisplaced hub."""
    return float(wind.speeds[_LEVELS_TO_HUB])
