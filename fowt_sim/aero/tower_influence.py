"""The wind slows ahead of the tower and speeds up beside it: potential flow round a cylinder."""

from typing import NamedTuple

from fowt_sim.inputs.machine import Tower
from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.vectors import Vector


class Obstacle(NamedTuple):
    """An upright cone whose `top` is at that height in the rotor's frame. No radius, no effect."""

    top: float
    top_radius: float
    taper: float


NO_OBSTACLE = Obstacle(0.0, 0.0, 0.0)


def build_obstacle(tower: Tower, top_height: float) -> Obstacle:
    base, top = tower.stations[0], tower.stations[-1]
    taper = 0.5 * (base.diameter - top.diameter) / (top.height - base.height)
    return Obstacle(top_height, top.diameter / 2, taper)


@kernel
def past_tower(tower: Obstacle, point: Vector, wind: Vector) -> Vector:
    """The doublet fades out over two radii above the top, so that blades feel no jump there."""
    if tower.top_radius == 0.0:
        return wind
    below = tower.top - point.z
    radius = tower.top_radius + tower.taper * max(below, 0.0)
    fade = min(max(1.0 + 0.5 * below / tower.top_radius, 0.0), 1.0)
    square = max(point.x * point.x + point.y * point.y, radius * radius)
    towards = 2.0 * (wind.x * point.x + wind.y * point.y) / square
    doublet = Vector(wind.x - towards * point.x, wind.y - towards * point.y, 0.0)
    return wind + fade * radius * radius / square * doublet
