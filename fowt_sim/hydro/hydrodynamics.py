"""The members and the plates together, in waves and current.

As in linear theory, the water's motion is that at the undisplaced hull, and the loads keep the
directions that they have on the upright hull. They act at the displaced points.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fowt_sim.environment.current import current_velocity
from fowt_sim.environment.sea import Sea, WaveField
from fowt_sim.environment.wave_table import Ramp, WaveTable, build_wave_table, look_up_waves
from fowt_sim.formats.coefficients import Coefficients
from fowt_sim.geometry.hull import HullShape, Part
from fowt_sim.geometry.motion import BODY_AXES, Motion, to_body
from fowt_sim.geometry.strips import Strips
from fowt_sim.hydro import heave_plate, morison
from fowt_sim.hydro.heave_plate import Disc, HeavePlates
from fowt_sim.hydro.radiation import (
    NO_MEMORY,
    MemoryFit,
    Radiation,
    advance_radiation,
    build_radiation,
)
from fowt_sim.inputs.site import Site
from fowt_sim.numerics.arrays import Complexes, Floats
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.vectors import Load, Vector, cross

# Columns of the table of wave signals: twelve `force_moments`, then a pure moment, then the plates.
ELEVATION, EXCITATION, PLATE_FORCES = 0, 1, 16
_PURE_MOMENT = 4
_STRIPS_IN_HULL_SIZE = 12
_POINTS_PER_BATCH = 8


@dataclass(frozen=True, eq=False)
class WettedHull:
    """The hull as strip theory sees it, in any sea."""

    parts: list[Part]
    discs: list[Disc]
    strips: Strips
    plates: HeavePlates
    added_mass: Floats


@dataclass(frozen=True, eq=False)
class PotentialFlow:
    coefficients: Coefficients
    memory: MemoryFit


class Flow(NamedTuple):
    """The water's velocity at fixed points, as (3, n) in earth axes.

    `waves` holds the velocities along `heading` at all points, then the upward ones.
    """

    velocity: Floats
    current: Floats
    waves: WaveTable
    heading: Vector


class Hydrodynamics(NamedTuple):
    waves: WaveTable
    strips: Strips
    strip_flow: Flow
    plates: HeavePlates
    plate_flow: Flow
    radiation: Radiation


def wet_hull(shape: HullShape, site: Site) -> WettedHull:
    parts, depth, density = shape.parts, site.depth, site.water_density
    discs = heave_plate.find_discs(shape, depth, density)
    plates = heave_plate.build_plates(shape, discs, density)
    strips = morison.build_strips(parts, depth, density, shape.size / _STRIPS_IN_HULL_SIZE)
    added_mass = morison.added_mass(strips) + heave_plate.added_mass(plates)
    return WettedHull(parts, discs, strips, plates, added_mass)


def build_hydrodynamics(
    hull: WettedHull, site: Site, sea: Sea, ramp: Ramp, potential: PotentialFlow | None, step: float
) -> Hydrodynamics:
    """`potential` replaces every inertia load, and the strips then keep only their drag."""
    excitation = np.zeros((5, 3, sea.harmonics.size), complex)
    strips, plates = hull.strips, hull.plates
    if potential is None:
        excitation[:_PURE_MOMENT] = morison.wave_excitation(hull.parts, sea.field)
    else:
        strips = strips._replace(added_mass=np.zeros_like(strips.added_mass))
        plates = plates._replace(share_elsewhere=1.0)
        if sea.harmonics.size:
            frequency, heading = sea.field.angular_frequency, np.degrees(sea.field.direction)
            excitation[0], excitation[_PURE_MOMENT] = np.split(
                potential.coefficients.excitation_at(frequency, heading).T, 2
            )
    elevation = np.ones((1, sea.harmonics.size), complex)
    transfers = [
        elevation,
        np.vstack(list(excitation)),
        heave_plate.wave_forces(hull.discs, sea.field),
    ]
    return Hydrodynamics(
        build_wave_table(sea, ramp, transfers),
        strips,
        _build_flow(strips.position, site, sea, ramp),
        plates,
        _build_flow(plates.keel, site, sea, ramp),
        build_radiation(potential.memory if potential else NO_MEMORY, step),
    )


def add_wave_loads(hydro: Hydrodynamics, loads: Floats) -> None:
    """Add forces and moments (6, time), at the table's own times, to the waves' linear ones."""
    for row, part in ((0, loads[:3]), (_PURE_MOMENT, loads[3:])):
        hydro.waves.samples[:, EXCITATION + 3 * row :][:, :3] += part.T


def _build_flow(points: Floats, site: Site, sea: Sea, ramp: Ramp) -> Flow:
    current = current_velocity(site, points[2])
    waves = build_wave_table(sea, ramp, _velocity_transfers(points.T, sea.field))
    return Flow(current.copy(), current, waves, Vector(*sea.field.heading.tolist()))


def _velocity_transfers(points: Floats, field: WaveField) -> Iterator[Complexes]:
    """A few points at a time, because a long run has very many frequencies."""
    upward = []
    for start in range(0, len(points), _POINTS_PER_BATCH):
        _, velocity = field.kinematics(points[start : start + _POINTS_PER_BATCH])
        upward.append(velocity[:, 2].copy())
        yield field.heading @ velocity
    yield from upward


@kernel
def move_water(hydro: Hydrodynamics, time: float) -> None:
    """Bring the waves to `time`. They do not depend on the motion, so once a step is enough."""
    look_up_waves(hydro.waves, time)
    _move_flow(hydro.strip_flow, time)
    _move_flow(hydro.plate_flow, time)


@kernel
def _move_flow(flow: Flow, time: float) -> None:
    look_up_waves(flow.waves, time)
    count = flow.velocity.shape[1]
    forward, upward = flow.waves.now[:count], flow.waves.now[count:]
    for index in range(count):
        flow.velocity[0, index] = flow.current[0, index] + flow.heading.x * forward[index]
        flow.velocity[1, index] = flow.current[1, index] + flow.heading.y * forward[index]
        flow.velocity[2, index] = upward[index]


@kernel
def wave_load(hydro: Hydrodynamics, motion: Motion) -> Load:
    """Each force keeps its direction, and acts where its point of the hull has turned to."""
    moment = _excitation(hydro.waves.now, motion, _PURE_MOMENT)
    for index, axis in enumerate(BODY_AXES):
        moment = moment + cross(axis, _excitation(hydro.waves.now, motion, 1 + index))
    return Load(_excitation(hydro.waves.now, motion, 0), moment)


@kernel
def _excitation(signals: Floats, motion: Motion, row: int) -> Vector:
    first = EXCITATION + 3 * row
    return to_body(motion.frame, Vector(signals[first], signals[first + 1], signals[first + 2]))


@kernel
def plates_load(hydro: Hydrodynamics, motion: Motion) -> Load:
    from_waves = hydro.waves.now[PLATE_FORCES:]
    return heave_plate.plate_load(hydro.plates, motion, hydro.plate_flow.velocity, from_waves)


@kernel
def members_load(hydro: Hydrodynamics, motion: Motion) -> Load:
    return morison.member_load(hydro.strips, motion, hydro.strip_flow.velocity)


@kernel
def advance_water(hydro: Hydrodynamics, motion: Motion, step: float) -> None:
    advance_radiation(hydro.radiation, motion)
    heave_plate.advance_plates(hydro.plates, motion, hydro.plate_flow.velocity, step)
