"""Weight and inertia of a rigid body that carries a spinning rotor and a geared generator."""

from typing import NamedTuple

from fowt_sim.inputs.machine import Drivetrain
from fowt_sim.numerics.arrays import Floats
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.motion import Motion
from fowt_sim.numerics.vectors import (
    ZERO,
    Load,
    Vector,
    as_vector,
    block_product,
    cross,
    dot,
    opposing_load,
)
from fowt_sim.structure.mass import Mass


class RigidBody(NamedTuple):
    """`matrix` is the mass matrix with the rotor locked."""

    matrix: Floats
    first_moment: Vector
    gravity: float


class Shaft(NamedTuple):
    """For a unit rotor speed: the drivetrain's angular momentum, and twice its kinetic energy."""

    axis: Vector
    momentum: float
    inertia: float


def build_body(mass: Mass, gravity: float) -> RigidBody:
    return RigidBody(mass.matrix, as_vector(mass.first_moment), gravity)


def build_shaft(axis: Floats, rotor_inertia: float, drivetrain: Drivetrain) -> Shaft:
    """The generator turns the same way as the rotor."""
    geared = drivetrain.gear_ratio * drivetrain.generator_inertia
    return Shaft(
        as_vector(axis), rotor_inertia + geared, rotor_inertia + drivetrain.gear_ratio * geared
    )


@kernel
def body_load(body: RigidBody, motion: Motion) -> Load:
    """Weight, less the rate of change of momentum: the Newton-Euler equations about the origin."""
    spin = motion.angular_velocity
    felt = motion.acceleration + body.gravity * motion.frame.up
    centrifugal = cross(cross(spin, body.first_moment), spin)
    gyroscopic = cross(block_product(body.matrix, 3, 3, spin), spin)
    return opposing_load(body.matrix, felt, motion.angular_acceleration) + Load(
        centrifugal, gyroscopic
    )


@kernel
def shaft_load(shaft: Shaft, motion: Motion, speed: float, acceleration: float) -> Load:
    """The reaction to spinning the rotor up, and its gyroscopic moment."""
    turning = acceleration * shaft.axis + speed * cross(motion.angular_velocity, shaft.axis)
    return Load(ZERO, -shaft.momentum * turning)


@kernel
def shaft_inertia_torque(shaft: Shaft, motion: Motion, acceleration: float) -> float:
    """The torque that the rotor's acceleration takes, with that of the platform under it."""
    carried = dot(motion.angular_acceleration, shaft.axis)
    return shaft.inertia * acceleration + shaft.momentum * carried
