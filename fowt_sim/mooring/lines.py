"""All the quasi-static lines, as a load on the platform."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fowt_sim.geometry.motion import Motion, to_body, to_earth
from fowt_sim.geometry.solid import turn
from fowt_sim.inputs.errors import BadValueError
from fowt_sim.inputs.hull import MooringLine
from fowt_sim.inputs.site import Site
from fowt_sim.mooring.catenary import Line, Tension, solve_line
from fowt_sim.numerics.arrays import Floats
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.vectors import NO_LOAD, Load, Vector, as_columns, column, force_at


class Mooring(NamedTuple):
    """`properties` is (n, 4): length, weight, stiffness and friction.

    `tension` (n, 2) is the latest solution. It only speeds up the next, and never changes it.
    """

    fairlead: Floats
    anchor: Floats
    properties: Floats
    tension: Floats


def build_mooring(groups: Mapping[str, MooringLine], site: Site, depth: float) -> Mooring:
    fairleads, anchors, properties = [], [], []
    for name, line in groups.items():
        anchor = (*line.anchor, -depth)
        mass = line.mass_per_length - site.water_density * math.pi / 4 * line.diameter**2
        _check_line(f"turbine.mooring.{name}", line, anchor, mass)
        for heading in line.headings:
            fairleads.append(turn(heading) @ line.fairlead)
            anchors.append(turn(heading) @ anchor)
            properties.append(
                (line.length, mass * site.gravity, line.axial_stiffness, line.seabed_friction)
            )
    return Mooring(
        as_columns(fairleads),
        as_columns(anchors),
        np.array(properties, dtype=float).reshape(-1, 4),
        np.zeros((len(properties), 2)),
    )


def _check_line(key: str, line: MooringLine, anchor: tuple[float, ...], wet_mass: float) -> None:
    if wet_mass <= 0:
        raise BadValueError(
            f"{key}.mass_per_length", f"the line floats: it is {-wet_mass:.3g} kg/m too light"
        )
    if line.fairlead[2] <= anchor[2]:
        raise BadValueError(f"{key}.fairlead", f"is not above the seabed at {anchor[2]:g} m")
    distance = math.dist(line.fairlead, anchor)
    if distance > line.length * (1.0 + line.max_strain):
        raise BadValueError(
            f"{key}.length",
            f"the line is too short: {line.length:g} m must stretch by "
            f"{distance / line.length - 1:.1%} to reach an anchor {distance:.1f} m away in "
            f"{-anchor[2]:g} m of water, and max_strain allows {line.max_strain:.1%}",
        )


@kernel
def mooring_load(mooring: Mooring, motion: Motion) -> Load:
    load = NO_LOAD
    for index in range(mooring.tension.shape[0]):
        fairlead = column(mooring.fairlead, index)
        reach = motion.position + to_earth(motion.frame, fairlead) - column(mooring.anchor, index)
        span = math.sqrt(reach.x * reach.x + reach.y * reach.y)
        values, latest = mooring.properties[index], mooring.tension[index]
        line = Line(values[0], values[1], values[2], values[3], True)
        tension = solve_line(line, span, reach.z, Tension(latest[0], latest[1]))
        latest[0], latest[1] = tension
        inward = -tension.horizontal / span if span > 0.0 else 0.0
        pull = Vector(inward * reach.x, inward * reach.y, -tension.vertical)
        load = load + force_at(fairlead, to_body(motion.frame, pull))
    return load


@kernel
def fairlead_tension(mooring: Mooring, index: int) -> float:
    """For the motion last given to `mooring_load`."""
    return math.hypot(mooring.tension[index, 0], mooring.tension[index, 1])
