"""Warnings that a run has left the range in which its models hold."""

from collections.abc import Iterator, Mapping

import numpy as np

from fowt_sim.numerics.arrays import Floats
from fowt_sim.solver.floater import Floater


def run_warnings(floater: Floater, time: Floats, series: Mapping[str, Floats]) -> Iterator[str]:
    turbine, broken = floater.scenario.turbine, floater.scenario.line_break
    first_tendon = sum(len(group.headings) for group in turbine.mooring.values())
    for line in range(first_tendon, turbine.line_count):
        is_slack = series["fairlead_tension"][:, line] <= 0
        if broken and broken.line == line + 1:
            is_slack &= time < broken.time
        if is_slack.any():
            yield (
                f"the tendon that is line {line + 1} goes slack, first at "
                f"{time[np.argmax(is_slack)]:g} s"
            )
