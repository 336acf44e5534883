"""The equations of motion: the one place where the models' loads are summed.

The coordinates are the platform's six, then the rotor's azimuth.
"""

from typing import NamedTuple

import numpy as np

from fowt_sim.aero.air_drag import air_drag_load, freeboard_strips, topside_strips
from fowt_sim.aero.bem import RotorAero, advance_wake, build_rotor, rotor_load, shaft_loads
from fowt_sim.aero.element import RotorMotion
from fowt_sim.control.operation import Operation, accept_command, build_operation, trial_command
from fowt_sim.environment.wind import WindField, build_wind
from fowt_sim.geometry.motion import Motion, generalised, platform_motion
from fowt_sim.geometry.strips import Strips
from fowt_sim.hydro.buoyancy import Buoyancy, buoyancy_load
from fowt_sim.hydro.hydrodynamics import (
    Hydrodynamics,
    advance_water,
    members_load,
    plates_load,
    wave_load,
)
from fowt_sim.hydro.radiation import radiation_load
from fowt_sim.mooring.lines import Mooring, mooring_load
from fowt_sim.numerics.arrays import Floats
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.vectors import NO_LOAD, Load, Vector
from fowt_sim.solver.floater import Floater
from fowt_sim.solver.hht import State
from fowt_sim.solver.water import build_water
from fowt_sim.structure.damping import ExtraDamping, build_damping, damping_force
from fowt_sim.structure.rigid_body import (
    RigidBody,
    Shaft,
    body_load,
    build_body,
    build_shaft,
    shaft_inertia_torque,
    shaft_load,
)
from fowt_sim.structure.topside import rotor_inertia

AZIMUTH = 6
# The rows of `System.loads`, under the names that an error gives them.
MODELS = (
    "inertia",
    "buoyancy",
    "wave",
    "radiation",
    "Morison",
    "heave plate",
    "mooring",
    "rotor aerodynamics",
    "tower drag",
    "freeboard drag",
)
INERTIA, BUOYANCY, WAVES, RADIATION, MEMBERS, PLATES = range(6)
MOORING, ROTOR, TOWER_DRAG, FREEBOARD = range(6, len(MODELS))


class Air(NamedTuple):
    is_present: bool
    wind: WindField
    rotor: RotorAero
    topside: Strips
    freeboard: Strips


class System(NamedTuple):
    """`loads` (model, 6) keeps the latest load of each model, for the results and for errors."""

    body: RigidBody
    shaft: Shaft
    damping: ExtraDamping
    buoyancy: Buoyancy
    hydro: Hydrodynamics
    mooring: Mooring
    air: Air
    operation: Operation
    loads: Floats
    time_step: float


def build_system(floater: Floater) -> System:
    scenario, layout = floater.scenario, floater.layout
    turbine, site = scenario.turbine, scenario.site
    air = Air(
        site.wind is not None,
        build_wind(site.wind, turbine.hub_height),
        build_rotor(scenario, layout),
        topside_strips(turbine, layout, site.air_density),
        freeboard_strips(floater.shape, site.air_density),
    )
    return System(
        build_body(floater.masses.system, site.gravity),
        build_shaft(layout.shaft, rotor_inertia(turbine.rotor), turbine.drivetrain),
        build_damping(turbine.damping, floater.mass_matrix, floater.stiffness),
        floater.buoyancy,
        build_water(floater, scenario),
        floater.mooring,
        air,
        build_operation(scenario),
        np.zeros((len(MODELS), 6)),
        scenario.time_step,
    )


@kernel
def residual(system: System, time: float, trial: State, unbalanced: Floats) -> None:
    """Fill `unbalanced` with the generalised forces, inertia included. A solution has none."""
    motion = platform_motion(trial.position, trial.velocity, trial.acceleration)
    speed, spin_up = trial.velocity[AZIMUTH], trial.acceleration[AZIMUTH]
    command = trial_command(system.operation, time, speed, system.time_step)
    turning = RotorMotion(trial.position[AZIMUTH], speed, command.pitch)
    load = total_load(system, motion, turning, spin_up)
    for index, force in enumerate(generalised(motion, load)):
        unbalanced[index] = force + damping_force(system.damping, trial.velocity, index)
    _, torque = shaft_loads(system.air.rotor.disc, kept_load(system.loads, ROTOR))
    braking = system.operation.gear_ratio * command.torque
    unbalanced[AZIMUTH] = torque - braking - shaft_inertia_torque(system.shaft, motion, spin_up)


@kernel
def total_load(system: System, motion: Motion, turning: RotorMotion, spin_up: float) -> Load:
    hydro, air, loads = system.hydro, system.air, system.loads
    inertia = body_load(system.body, motion) + shaft_load(
        system.shaft, motion, turning.speed, spin_up
    )
    _keep(loads[INERTIA], inertia)
    _keep(loads[BUOYANCY], buoyancy_load(system.buoyancy, motion))
    _keep(loads[WAVES], wave_load(hydro, motion))
    _keep(loads[RADIATION], radiation_load(hydro.radiation, motion))
    _keep(loads[MEMBERS], members_load(hydro, motion))
    _keep(loads[PLATES], plates_load(hydro, motion))
    _keep(loads[MOORING], mooring_load(system.mooring, motion))
    if air.is_present:
        _keep(loads[ROTOR], rotor_load(air.rotor, air.wind, motion, turning, system.time_step))
        _keep(loads[TOWER_DRAG], air_drag_load(air.topside, air.wind, motion))
        _keep(loads[FREEBOARD], air_drag_load(air.freeboard, air.wind, motion))
    total = NO_LOAD
    for model in range(loads.shape[0]):
        total = total + kept_load(loads, model)
    return total


@kernel
def _keep(row: Floats, load: Load) -> None:
    row[0], row[1], row[2] = load.force
    row[3], row[4], row[5] = load.moment


@kernel
def kept_load(loads: Floats, model: int) -> Load:
    row = loads[model]
    return Load(Vector(row[0], row[1], row[2]), Vector(row[3], row[4], row[5]))


@kernel
def advance_states(system: System, time: float, state: State) -> None:
    """Move the models' memories on, once a step has been accepted."""
    operation, step = system.operation, system.time_step
    accept_command(operation, trial_command(operation, time, state.velocity[AZIMUTH], step))
    advance_water(system.hydro, platform_motion(*state), step)
    if system.air.is_present:
        advance_wake(system.air.rotor, step)
