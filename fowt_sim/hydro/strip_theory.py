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
from fowt_sim.geometry.hull import HullShape, Part
from fowt_sim.geometry.motion import BODY_AXES, Motion, to_body
from fowt_sim.geometry.strips import Strips
from fowt_sim.hydro import heave_plate, morison
from fowt_sim.hydro.heave_plate import Disc, HeavePlates
from fowt_sim.inputs.site import Site
from fowt_sim.numerics.arrays import Complexes, Floats
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.vectors import ZERO, Load, Vector, cross

# Columns of the table of linear signals. The excitation is twelve `force_moments`.
ELEVATION, EXCITATION, PLATE_FORCES = 0, 1, 13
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


class Flow(NamedTuple):
    """The water's velocity at fixed points, as (3, n) in earth axes.

    `waves` holds the velocities along `heading` at all points, then the upward ones.
    """

    velocity: Floats
    current: Floats
    waves: WaveTable
    heading: Vector


class Hydrodynamics(NamedTuple):
    linear: WaveTable
    strips: Strips
    strip_flow: Flow
    plates: HeavePlates
    plate_flow: Flow


def wet_hull(shape: HullShape, site: Site) -> WettedHull:
    parts, depth, density = shape.parts, site.depth, site.water_density
    discs = heave_plate.find_discs(shape, depth, density)
    plates = heave_plate.build_plates(discs)
    strips = morison.build_strips(parts, depth, density, shape.size / _STRIPS_IN_HULL_SIZE)
    added_mass = morison.added_mass(strips) + heave_plate.added_mass(plates)
    return WettedHull(parts, discs, strips, plates, added_mass)


def build_hydrodynamics(hull: WettedHull, site: Site, sea: Sea, ramp: Ramp) -> Hydrodynamics:
    on_plates, plate_forces = heave_plate.wave_excitation(hull.discs, sea.field)
    excitation = np.vstack(list(morison.wave_excitation(hull.parts, sea.field) + on_plates))
    elevation = np.ones((1, sea.harmonics.size), complex)
    return Hydrodynamics(
        build_wave_table(sea, ramp, [elevation, excitation, plate_forces]),
        hull.strips,
        _build_flow(hull.strips.position, site, sea, ramp),
        hull.plates,
        _build_flow(hull.plates.keel, site, sea, ramp),
    )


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
    look_up_waves(hydro.linear, time)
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
    moment = ZERO
    for index, axis in enumerate(BODY_AXES):
        moment = moment + cross(axis, _excitation(hydro.linear.now, motion, 1 + index))
    return Load(_excitation(hydro.linear.now, motion, 0), moment)


@kernel
def _excitation(signals: Floats, motion: Motion, row: int) -> Vector:
    first = EXCITATION + 3 * row
    return to_body(motion.frame, Vector(signals[first], signals[first + 1], signals[first + 2]))
