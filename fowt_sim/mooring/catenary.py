"""One elastic catenary: from the span and rise between its ends to the tension at the fairlead."""

import math
from typing import NamedTuple

from fowt_sim.numerics.compiling import kernel
from fowt_sim.numerics.scalars import bracketed_root

# Horizontal tension is kept above this share of the line's weight, so that slack and vertical
# lines are limits of the same formulas.
_SLACK = 1e-12


class Line(NamedTuple):
    """`weight` is in water, for each metre. The seabed, if any, is level with the anchor."""

    length: float
    weight: float
    stiffness: float
    friction: float
    has_seabed: bool


class Tension(NamedTuple):
    """At the fairlead: the line pulls it towards the anchor, and down."""

    horizontal: float
    vertical: float


class Shape(NamedTuple):
    """The ends' span and rise, and their derivatives with respect to the tension."""

    span: float
    rise: float
    span_by_horizontal: float
    span_by_vertical: float
    rise_by_vertical: float


NO_GUESS = Tension(0.0, 0.0)


@kernel
def line_shape(line: Line, tension: Tension) -> Shape:
    horizontal, top = tension
    weight, stiffness = line.weight, line.stiffness
    hanging = min(top / weight, line.length) if line.has_seabed else line.length
    bottom = top - weight * hanging
    top_tension = math.sqrt(horizontal * horizontal + top * top)
    bottom_tension = math.sqrt(horizontal * horizontal + bottom * bottom)
    bend = math.log(
        _lifted(horizontal, top, top_tension) / _lifted(horizontal, bottom, bottom_tension)
    )
    sines = top / top_tension - bottom / bottom_tension
    return Shape(
        _laid_span(line, horizontal, line.length - hanging)
        + horizontal * (bend / weight + hanging / stiffness),
        hanging * (top + bottom) * (1.0 / (top_tension + bottom_tension) + 0.5 / stiffness),
        (bend - sines) / weight + line.length / stiffness,
        horizontal * (1.0 / top_tension - 1.0 / bottom_tension) / weight,
        sines / weight + hanging / stiffness,
    )


@kernel
def _lifted(horizontal: float, vertical: float, tension: float) -> float:
    """tension + vertical, without the cancellation where the line points steeply down."""
    return tension + vertical if vertical >= 0.0 else horizontal * horizontal / (tension - vertical)


@kernel
def _laid_span(line: Line, horizontal: float, laid: float) -> float:
    """The stretched length on the seabed, where friction takes up the tension."""
    drop = line.friction * line.weight
    taut = laid if drop * laid <= horizontal else horizontal / drop
    return laid + taut * (horizontal - 0.5 * drop * taut) / line.stiffness


@kernel
def solve_line(line: Line, span: float, rise: float, guess: Tension) -> Tension:
    """Newton's method from a nearby `guess`; if that fails, a bracketed search, which cannot."""
    if not math.isfinite(span + rise):
        return Tension(math.nan, math.nan)
    horizontal, vertical = guess
    for _ in range(8):
        if not horizontal > 0.0 or (line.has_seabed and not vertical > 0.0):
            break
        shape = line_shape(line, Tension(horizontal, vertical))
        step = _newton_step(shape, span - shape.span, rise - shape.rise)
        horizontal, vertical = horizontal + step.horizontal, vertical + step.vertical
        if abs(step.horizontal) + abs(step.vertical) < 1e-7 * horizontal:
            return Tension(horizontal, vertical)
    return _search(line, span, rise)


@kernel
def _newton_step(shape: Shape, span_error: float, rise_error: float) -> Tension:
    coupling = shape.span_by_vertical
    determinant = shape.span_by_horizontal * shape.rise_by_vertical - coupling * coupling
    return Tension(
        (shape.rise_by_vertical * span_error - coupling * rise_error) / determinant,
        (shape.span_by_horizontal * rise_error - coupling * span_error) / determinant,
    )


@kernel
def _search(line: Line, span: float, rise: float) -> Tension:
    """The span grows with the horizontal tension, and the rise with the vertical one."""
    total_weight = line.weight * line.length
    least = _SLACK * total_weight
    most = line.stiffness * span / line.length + (1.0 + line.friction) * total_weight
    # Searching in the logarithm keeps the relative precision over so many decades.
    exponent = bracketed_root(
        _span_error, (line, span, rise), math.log(least), math.log(most), 1e-12
    )
    horizontal = math.exp(exponent)
    vertical = _vertical_tension(line, horizontal, rise)
    return Tension(horizontal if horizontal > 2.0 * least else 0.0, vertical)


@kernel
def _span_error(exponent: float, problem: tuple[Line, float, float]) -> float:
    line, span, rise = problem
    horizontal = math.exp(exponent)
    tension = Tension(horizontal, _vertical_tension(line, horizontal, rise))
    return line_shape(line, tension).span - span


@kernel
def _vertical_tension(line: Line, horizontal: float, rise: float) -> float:
    total_weight = line.weight * line.length
    most = total_weight + line.stiffness * abs(rise) / line.length
    least = 0.0 if line.has_seabed else -most
    return bracketed_root(_rise_error, (line, horizontal, rise), least, most, 1e-13 * total_weight)


@kernel
def _rise_error(vertical: float, problem: tuple[Line, float, float]) -> float:
    line, horizontal, rise = problem
    return line_shape(line, Tension(horizontal, vertical)).rise - rise
