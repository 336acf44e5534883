"""Loads along the axis of each heave plate: added mass on its two faces, and drag.

The bare end of a member is a plate with one face. The side of a plate and the pressure on its
faces are loaded as any other member's are.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fowt_sim.environment.sea import WaveField
from fowt_sim.geometry.hull import HullShape, Plate
from fowt_sim.geometry.motion import (
    Motion,
    acceleration_of,
    force_moments,
    lever,
    to_body,
    velocity_of,
)
from fowt_sim.geometry.solid import Solid
from fowt_sim.hydro.plate_added_mass import face_added_masses
from fowt_sim.numerics.arrays import Complexes, Floats
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.vectors import NO_LOAD, Load, Vector, as_columns, column, dot, force_at


@dataclass(frozen=True, eq=False)
class Disc:
    """`faces` is (face, 3), keel first. `drag` is density x Cd x area / 2."""

    faces: Floats
    face_added_masses: Floats
    axis: Floats
    drag: float

    @property
    def centre(self) -> Floats:
        """Where the added mass acts."""
        total = self.face_added_masses.sum()
        return np.asarray(self.face_added_masses @ self.faces / total if total else self.faces[0])


class HeavePlates(NamedTuple):
    """Vectors are (3, n)."""

    keel: Floats
    centre: Floats
    axis: Floats
    drag: Floats
    added_mass: Floats


def find_discs(shape: HullShape, depth: float, density: float) -> list[Disc]:
    """The plates, then the bare ends."""
    return [*(_plate_disc(p, density) for p in shape.plates), *_bare_ends(shape, depth, density)]


def _equal_area_radius(solid: Solid, fraction: float) -> float:
    return math.sqrt(solid.area(fraction) / math.pi)


def _plate_disc(plate: Plate, density: float) -> Disc:
    settings, drum = plate.settings, plate.drum.solid
    radius = settings.diameter / 2
    column_radius = min(_equal_area_radius(plate.column_above.solid, 0.0), radius)
    volumes = face_added_masses(settings.added_mass, radius, settings.height, column_radius)
    drag = 0.5 * density * settings.drag * math.pi * radius**2
    return Disc(np.array([drum.start, drum.end]), density * np.array(volumes), drum.axes[2], drag)


def _bare_ends(shape: HullShape, depth: float, density: float) -> Iterator[Disc]:
    parts = shape.parts
    for part in shape.bare:
        solid, member = part.solid, part.member
        if member.trim or (member.end_drag == 0 and member.end_added_mass == 0):
            continue
        for end, beyond in ((0.0, -1e-6), (1.0, 1.0 + 1e-6)):
            outside = solid.point(beyond)
            if not -depth < outside[2] < 0 or any(p.solid.contains(outside) for p in parts):
                continue
            radius = _equal_area_radius(solid, end)
            volume, _ = face_added_masses(member.end_added_mass, radius, 0.0, radius)
            drag = 0.5 * density * member.end_drag * float(solid.area(end))
            yield Disc(
                solid.point(np.array([end])), np.array([density * volume]), solid.axes[2], drag
            )


def build_plates(discs: Sequence[Disc]) -> HeavePlates:
    return HeavePlates(
        as_columns(disc.faces[0] for disc in discs),
        as_columns(disc.centre for disc in discs),
        as_columns(disc.axis for disc in discs),
        np.array([disc.drag for disc in discs], dtype=float),
        np.array([disc.face_added_masses.sum() for disc in discs], dtype=float),
    )


def added_mass(plates: HeavePlates) -> Floats:
    """The 6 x 6 matrix. Each plate's lever arm brings it into roll and pitch."""
    arms = lever(plates.keel.T, plates.axis.T)
    return np.asarray((arms.T * plates.added_mass) @ arms)


def wave_excitation(discs: Sequence[Disc], field: WaveField) -> tuple[Complexes, Complexes]:
    """Each face's added mass times the water's acceleration there.

    Returns the sum as `force_moments` (4, 3, frequency), and the forces as (plate, frequency).
    """
    load = np.zeros((4, 3, field.wave_number.size), complex)
    forces = np.zeros((len(discs), field.wave_number.size), complex)
    for force, disc in zip(forces, discs, strict=True):
        _, velocity = field.kinematics(disc.faces)
        force[:] = 1j * field.angular_frequency * (disc.face_added_masses @ (disc.axis @ velocity))
        load += force_moments(disc.centre[None], disc.axis) * force
    return load, forces


@kernel
def drag_force(plates: HeavePlates, index: int, motion: Motion, water_velocity: Floats) -> float:
    """Along the axis, from the velocity at the keel. `water_velocity` is (3, n) in earth axes."""
    water = to_body(motion.frame, column(water_velocity, index))
    relative = water - velocity_of(motion, column(plates.keel, index))
    through = dot(relative, _axis(plates, index, motion))
    return float(plates.drag[index]) * abs(through) * through


@kernel
def inertia_force(plates: HeavePlates, index: int, motion: Motion) -> float:
    """Along the axis: the added mass resisting the plate's own acceleration."""
    acceleration = acceleration_of(motion, column(plates.centre, index))
    return -float(plates.added_mass[index]) * dot(acceleration, _axis(plates, index, motion))


@kernel
def plate_load(plates: HeavePlates, motion: Motion, water_velocity: Floats) -> Load:
    load = NO_LOAD
    for index in range(plates.drag.size):
        axis = _axis(plates, index, motion)
        drag = drag_force(plates, index, motion, water_velocity) * axis
        inertia = inertia_force(plates, index, motion) * axis
        load = load + force_at(column(plates.keel, index), drag)
        load = load + force_at(column(plates.centre, index), inertia)
    return load


@kernel
def _axis(plates: HeavePlates, index: int, motion: Motion) -> Vector:
    return to_body(motion.level, column(plates.axis, index))
