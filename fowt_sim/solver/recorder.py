"""What is stored at each output step."""

import math
from typing import NamedTuple

import numpy as np

from fowt_sim.aero.bem import shaft_loads
from fowt_sim.control.baseline import RPM
from fowt_sim.control.operation import generator_power, last_command
from fowt_sim.environment.wind import hub_wind_speed
from fowt_sim.geometry.motion import Motion, acceleration_of, platform_motion
from fowt_sim.hydro.heave_plate import drag_force, inertia_force
from fowt_sim.hydro.hydrodynamics import ELEVATION, PLATE_FORCES, Hydrodynamics
from fowt_sim.mooring.lines import fairlead_tension
from fowt_sim.numerics.arrays import Floats
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.vectors import Vector, as_vector, cross, dot
from fowt_sim.solver.coupled import AZIMUTH, ROTOR, TOWER_DRAG, System, kept_load
from fowt_sim.solver.floater import Floater
from fowt_sim.solver.hht import State
from fowt_sim.structure.rigid_body import RigidBody, body_load, build_body, shaft_load


class Sample(NamedTuple):
    """The channels that are one number at each time, in the units of the results."""

    wave_elevation: float
    surge: float
    sway: float
    heave: float
    roll: float
    pitch: float
    yaw: float
    wind_speed: float
    rotor_speed: float
    blade_pitch: float
    generator_power: float
    rotor_thrust: float
    rotor_torque: float
    tower_base_moment: float
    nacelle_acceleration: float


class Gauges(NamedTuple):
    """Where the tower is read. Fore-aft is the nacelle's direction."""

    topside: RigidBody
    tower_base: Vector
    tower_top: Vector
    aft: Vector
    sideways: Vector


class PlateSample(NamedTuple):
    """The channels of each plate. All but the forces are kept only if they can vary."""

    heave_plate_drag_force: float
    heave_plate_added_mass_force: float
    heave_plate_kc: float
    heave_plate_drag_coefficient: float
    heave_plate_added_mass_factor: float


class Recorder(NamedTuple):
    """The arrays are (time, channel), (time, line) and (time, plate, channel)."""

    gauges: Gauges
    samples: Floats
    fairlead_tension: Floats
    plate_samples: Floats


def build_recorder(floater: Floater, rows: int) -> Recorder:
    """A hull with no plates records its bare ends in their place."""
    layout = floater.layout
    gauges = Gauges(
        build_body(floater.masses.topside, floater.scenario.site.gravity),
        *map(as_vector, (layout.tower_base, layout.tower_top, *layout.nacelle_axes[:2])),
    )
    plates = len(floater.shape.plates or floater.wetted.discs)
    channels = len(PlateSample._fields) if floater.wetted.plates.kc.size else 2
    shapes = ((len(Sample._fields),), (len(floater.mooring.tension),), (plates, channels))
    return Recorder(gauges, *(np.zeros((rows, *shape)) for shape in shapes))


def recorded_series(recorder: Recorder, rows: slice) -> dict[str, Floats]:
    series = dict(zip(Sample._fields, recorder.samples[rows].T, strict=True))
    series["fairlead_tension"] = recorder.fairlead_tension[rows]
    return series | dict(
        zip(PlateSample._fields, np.moveaxis(recorder.plate_samples[rows], 2, 0), strict=False)
    )


@kernel
def record(recorder: Recorder, row: int, system: System, state: State) -> None:
    motion = platform_motion(state.position, state.velocity, state.acceleration)
    for index, value in enumerate(_sample(recorder.gauges, system, state, motion)):
        recorder.samples[row, index] = value
    for line in range(recorder.fairlead_tension.shape[1]):
        recorder.fairlead_tension[row, line] = fairlead_tension(system.mooring, line)
    for plate in range(recorder.plate_samples.shape[1]):
        values = plate_sample(system.hydro, plate, motion)
        for index in range(recorder.plate_samples.shape[2]):
            recorder.plate_samples[row, plate, index] = values[index]


@kernel
def plate_sample(hydro: Hydrodynamics, index: int, motion: Motion) -> PlateSample:
    plates, factor = hydro.plates, hydro.plates.mass_factor[index]
    return PlateSample(
        drag_force(plates, index, motion, hydro.plate_flow.velocity),
        factor * inertia_force(plates, index, motion, hydro.waves.now[PLATE_FORCES + index]),
        plates.kc[index] if index < plates.kc.size else math.nan,
        plates.drag[index] / plates.drag_per_coefficient,
        factor,
    )


@kernel
def _sample(gauges: Gauges, system: System, state: State, motion: Motion) -> Sample:
    position, disc = state.position, system.air.rotor.disc
    thrust, torque = shaft_loads(disc, kept_load(system.loads, ROTOR))
    return Sample(
        wave_elevation=system.hydro.waves.now[ELEVATION],
        surge=position[0],
        sway=position[1],
        heave=position[2],
        roll=math.degrees(position[3]),
        pitch=math.degrees(position[4]),
        yaw=math.degrees(position[5]),
        wind_speed=hub_wind_speed(system.air.wind),
        rotor_speed=state.velocity[AZIMUTH] / RPM,
        blade_pitch=math.degrees(last_command(system.operation).pitch),
        generator_power=generator_power(system.operation, torque),
        rotor_thrust=thrust,
        rotor_torque=torque,
        tower_base_moment=_tower_base_moment(gauges, system, state, motion),
        nacelle_acceleration=dot(acceleration_of(motion, gauges.tower_top), gauges.aft),
    )


@kernel
def _tower_base_moment(gauges: Gauges, system: System, state: State, motion: Motion) -> float:
    """Of the weight, inertia and air loads of everything above the base."""
    load = (
        body_load(gauges.topside, motion)
        + shaft_load(system.shaft, motion, state.velocity[AZIMUTH], state.acceleration[AZIMUTH])
        + kept_load(system.loads, ROTOR)
        + kept_load(system.loads, TOWER_DRAG)
    )
    return dot(load.moment - cross(gauges.tower_base, load.force), gauges.sideways)
