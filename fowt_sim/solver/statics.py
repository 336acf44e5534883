"""The starting point: equilibrium under the mean loads, with the rotor trimmed."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, least_squares

from fowt_sim.aero.bem import settle_wake
from fowt_sim.aero.element import RotorMotion
from fowt_sim.control.baseline import Command, steady_command
from fowt_sim.control.operation import Operation, accept_command, scheduled_pitch
from fowt_sim.geometry.motion import platform_motion
from fowt_sim.inputs.errors import SimulationError
from fowt_sim.inputs.fields import DEGREES_OF_FREEDOM
from fowt_sim.inputs.scenario import MAX_TILT, Initial
from fowt_sim.numerics.arrays import Floats
from fowt_sim.numerics.compiling import entry_point
from fowt_sim.solver.coupled import AZIMUTH, System, residual
from fowt_sim.solver.floater import Floater
from fowt_sim.solver.hht import State

# Positions of the rotor, within one blade's passage, that its mean load is taken over.
_AZIMUTHS = 2


class Balance(NamedTuple):
    """Static loads as a function of the six coordinates and the rotor's operating point.

    A controlled rotor's steady states lie on one path, `point`: from 0 to 1 the speed rises to
    rated at the least pitch, and from 1 to 2 the blades feather at rated speed.
    """

    system: System
    time: float

    def settle(self, coordinates: Floats, point: float, azimuth: float) -> tuple[State, Floats]:
        """Put the models in their steady state, and return it with the loads left over."""
        operation = self.system.operation
        command = _command_at(operation, point, self.time)
        accept_command(operation, command)
        speed = command.speed / operation.gear_ratio
        state = State(np.append(coordinates, azimuth), np.append(np.zeros(6), speed), np.zeros(7))
        unbalanced = np.zeros(7)
        steady_loads(self.system._replace(time_step=0.0), self.time, state, unbalanced)
        return state, unbalanced

    def mean(self, coordinates: Floats, point: float) -> Floats:
        air = self.system.air
        count = _AZIMUTHS if air.rotor.induction and air.is_present else 1
        azimuths = np.arange(count) * 2 * np.pi / (count * air.rotor.disc.blades)
        return np.asarray(
            np.mean([self.settle(coordinates, point, a)[1] for a in azimuths], axis=0)
        )


@entry_point
def steady_loads(system: System, time: float, state: State, unbalanced: Floats) -> None:
    if system.air.is_present:
        motion = platform_motion(state.position, state.velocity, state.acceleration)
        pitch = system.operation.last[1]
        turning = RotorMotion(state.position[AZIMUTH], state.velocity[AZIMUTH], pitch)
        settle_wake(system.air.rotor, system.air.wind, motion, turning)
    residual(system, time, state, unbalanced)


def starting_state(floater: Floater, system: System, time: float) -> State:
    """Also leaves the wake and the controller steady in that state."""
    scenario = floater.scenario
    initial = scenario.initial or Initial()
    is_given = [value is not None for value in initial.model_dump().values()]
    released = np.array(initial.coordinates)

    balance = Balance(system, time)
    coordinates, point = _equilibrium(floater, balance, np.where(floater.is_free, 0.0, released))
    return balance.settle(np.where(is_given, released, coordinates), point, 0.0)[0]


def _command_at(operation: Operation, point: float, time: float) -> Command:
    if not operation.is_controlled:
        speed = operation.speed * operation.gear_ratio
        return Command(0.0, scheduled_pitch(operation, time), speed, speed, 0.0)
    law = operation.controller.pitch
    speed = law.set_point * min(point, 1.0)
    pitch = law.min_pitch + (law.max_pitch - law.min_pitch) * max(point - 1.0, 0.0)
    return steady_command(operation.controller, speed, pitch)


def _trim(balance: Balance, coordinates: Floats) -> float:
    """The highest point at which the torques balance. Lower ones have stalled blades."""
    if not balance.system.operation.is_controlled:
        return 0.0

    def torque(point: float) -> float:
        return float(balance.mean(coordinates, point)[AZIMUTH])

    above = None
    for point in (2.0, 1.5, 1.25, 1.0, 0.8, 0.6, 0.4, 0.2, 0.1, 0.0):
        if torque(point) > 0:
            return point if above is None else float(brentq(torque, point, above, xtol=1e-4))
        above = point
    return 0.0


def _equilibrium(floater: Floater, balance: Balance, start: Floats) -> tuple[Floats, float]:
    """Coordinates that are held keep their values in `start`."""
    point = _trim(balance, start)
    is_unknown = np.append(floater.is_free, 0.0 < point < 2.0)
    values = np.append(start, point)
    system, size = balance.system, floater.shape.size
    # Unknowns are in hull sizes and radians; loads are shares of the weight or of rated torque.
    unit = np.append(size / floater.scale, 1.0)
    weight = floater.masses.system.total * floater.scenario.site.gravity
    rated = system.operation.gear_ratio * system.operation.controller.torque.rated_torque
    load_unit = np.append(0.01 * weight * floater.scale, rated)

    def excess(unknowns: Floats) -> Floats:
        values[is_unknown] = unknowns * unit[is_unknown]
        return np.compress(is_unknown, balance.mean(values[:6], values[6]) / load_unit)

    if is_unknown.any():
        # Offset by 1, so that the first steps and the differences have a sensible size.
        solution = least_squares(
            lambda shifted: excess(shifted - 1.0),
            (values / unit)[is_unknown] + 1.0,
            diff_step=1e-6,
            x_scale=0.05,
            gtol=1e-10,
            max_nfev=60,
        )
        left_over = np.zeros(7)
        left_over[is_unknown] = excess(solution.x - 1.0)
        _check_equilibrium(values, left_over)
    return values[:6], float(values[6])


def _check_equilibrium(values: Floats, left_over: Floats) -> None:
    """The rotor's torque may stay unbalanced, at a jump in the torque law: the run settles it."""
    worst = int(np.argmax(np.abs(left_over[:6])))
    if np.abs(values[3:5]).max() > math.radians(MAX_TILT):
        raise SimulationError("the mean wind and current capsize the platform")
    if not abs(left_over[worst]) < 1e-4:
        raise SimulationError(
            f"there is no static equilibrium: nothing balances the mean load in "
            f"{DEGREES_OF_FREEDOM[worst]}; check the moorings, or add it to `hold`"
        )
