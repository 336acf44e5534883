"""How the rotor is run: by the controller, or at a prescribed speed and pitch."""

from typing import NamedTuple

import numpy as np

from fowt_sim.control.baseline import RPM, Baseline, Command, build_baseline, next_command
from fowt_sim.inputs.scenario import Scenario
from fowt_sim.numerics.arrays import Floats
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.scalars import fractional_index, look_up


class Operation(NamedTuple):
    """`speed` and `schedule` (rows: times, pitches) apply when the rotor is not controlled.

    `last` holds the `Command` of the last accepted step.
    """

    is_controlled: bool
    controller: Baseline
    gear_ratio: float
    efficiency: float
    speed: float
    schedule: Floats
    last: Floats


def build_operation(scenario: Scenario) -> Operation:
    turbine, rotor = scenario.turbine, scenario.rotor
    limits = turbine.machine.controller
    usual_pitch = limits.max_pitch if scenario.rotor_mode == "parked" else limits.min_pitch
    rows = rotor.pitch_schedule or [(0.0, usual_pitch if rotor.pitch is None else rotor.pitch)]
    times, pitches = np.array([*rows, (rows[-1][0] + 1.0, rows[-1][1])]).T
    return Operation(
        scenario.rotor_mode == "controlled",
        build_baseline(limits),
        turbine.machine.drivetrain.gear_ratio,
        turbine.machine.drivetrain.generator_efficiency,
        (rotor.speed or 0.0) * RPM,
        np.array([times, np.radians(pitches)]),
        np.zeros(len(Command._fields)),
    )


@kernel
def scheduled_pitch(operation: Operation, time: float) -> float:
    return look_up(operation.schedule[1], fractional_index(operation.schedule[0], time))


@kernel
def last_command(operation: Operation) -> Command:
    last = operation.last
    return Command(last[0], last[1], last[2], last[3], last[4])


@kernel
def trial_command(operation: Operation, time: float, rotor_speed: float, step: float) -> Command:
    """The command at the end of a step. It is part of the implicit step, so it adds no delay."""
    speed = operation.gear_ratio * rotor_speed
    if operation.is_controlled:
        return next_command(operation.controller, last_command(operation), speed, step)
    return Command(0.0, scheduled_pitch(operation, time), speed, speed, 0.0)


@kernel
def accept_command(operation: Operation, command: Command) -> None:
    for index, value in enumerate(command):
        operation.last[index] = value


@kernel
def generator_power(operation: Operation, rotor_torque: float) -> float:
    """At a prescribed speed, the generator takes whatever torque the rotor gives."""
    command = last_command(operation)
    torque = command.torque if operation.is_controlled else rotor_torque / operation.gear_ratio
    return operation.efficiency * torque * command.speed
