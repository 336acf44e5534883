"""What floats: members, heave plates, ballast and mooring lines."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fowt_sim.inputs.errors import BadValueError
from fowt_sim.inputs.fields import (
    DEGREES_OF_FREEDOM,
    AutoOrCoefficient,
    AutoOrTwoCoefficients,
    Fraction,
    Headings,
    Named,
    NonNegative,
    Number,
    OneOrTwoCoefficients,
    OneOrTwoSizes,
    Point,
    Positive,
    Record,
    Switch,
    as_pair,
    require_increasing,
    require_known,
)

_Row = tuple[Number, Number, Number, Number, Number, Number]
_Matrix = tuple[_Row, _Row, _Row, _Row, _Row, _Row]


class Member(Record):
    """A straight tube, round or rectangular, repeated at each heading."""

    start: Point
    end: Point
    headings: Headings = (0.0,)
    diameter: OneOrTwoSizes | None = None
    sides: tuple[Positive, Positive] | None = None
    rounded_ends: Switch = False
    wall: NonNegative = 0.0
    caps: tuple[Switch, Switch] = (False, False)
    trim: Switch = False
    drag: OneOrTwoCoefficients
    added_mass: AutoOrTwoCoefficients
    end_drag: NonNegative = 0.0
    end_added_mass: AutoOrCoefficient = "auto"
    diffraction: Switch = True
    air_drag: NonNegative = 0.0
    panels: Switch = True

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        section = self.sides or self.diameter
        if section is None or (self.sides and self.diameter):
            raise BadValueError("diameter", "give either diameter (round) or sides (rectangular)")
        if math.dist(self.start, self.end) == 0:
            raise BadValueError("end", "is the same point as start")
        if 2 * self.wall > min(as_pair(section)):
            raise BadValueError("wall", f"{self.wall:g} m is over half the member's width")
        if self.rounded_ends and (
            not self.sides or math.dist(self.start, self.end) <= self.sides[0]
        ):
            raise BadValueError(
                "rounded_ends", "needs a rectangular member that is longer than it is wide"
            )
        if len({heading % 360 for heading in self.headings}) < len(self.headings):
            raise BadValueError("headings", "the same heading is given twice")
        return self


class LumpedMass(Record):
    mass: Positive
    position: Point
    inertia: tuple[NonNegative, NonNegative, NonNegative] = (0.0, 0.0, 0.0)


class Ballast(Record):
    members: tuple[str, ...] = Field(min_length=1)
    density: Positive | None = None


class AddedMass(Record):
    """Measured values for the six motions of the point `about`."""

    values: _Row
    about: Point = (0.0, 0.0, 0.0)


class Hull(Record):
    steel_density: Positive = 7850.0
    steel_per_volume: NonNegative = 0.0
    mass_matrix: _Matrix | None = None
    added_mass: AddedMass | None = None
    members: Named[Member] = Field(default_factory=dict)
    masses: Named[LumpedMass] = Field(default_factory=dict)
    ballast: Ballast | None = None

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        for name in self.ballast.members if self.ballast else ():
            require_known("ballast.members", "member", name, self.members)
        return self


class PowerLaw(Record):
    """Coefficients as powers of KC, with their constant values at `kc`."""

    kind: Literal["power_law"]
    kc: Positive = 0.5
    drag_exponent: Annotated[Number, Field(ge=-1, le=1)] = -1 / 3
    added_mass_exponent: Annotated[Number, Field(ge=-1, le=1)] = 0.0


class AmplitudeTable(Record):
    kind: Literal["table"]
    kc: tuple[NonNegative, ...] = Field(min_length=2)
    drag: tuple[NonNegative, ...] | None = None
    added_mass_factor: tuple[NonNegative, ...] | None = None

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        require_increasing("kc", "kc", self.kc)
        if self.drag is None and self.added_mass_factor is None:
            raise BadValueError("drag", "a table needs drag, added_mass_factor, or both")
        for key in ("drag", "added_mass_factor"):
            values = getattr(self, key)
            if values is not None and len(values) != len(self.kc):
                raise BadValueError(key, f"has {len(values)} values for {len(self.kc)} of kc")
        return self


class HeavePlates(Record):
    """A round plate in place of the lowest `height` metres of each copy of a column."""

    column: str
    diameter: Positive
    height: Positive
    wall: NonNegative | None = None
    fill: Fraction = 0.0
    drag: NonNegative
    side_drag: NonNegative | None = None
    added_mass: AutoOrCoefficient = "auto"
    amplitude: Annotated[PowerLaw | AmplitudeTable, Field(discriminator="kind")] | None = None
    porosity: Annotated[Number, Field(ge=0, le=0.6)] = 0.0
    discharge_coefficient: Annotated[Number, Field(gt=0, le=1)] = 0.6

    @property
    def depends_on_amplitude(self) -> bool:
        return self.amplitude is not None or self.porosity > 0


class LineSection(Record):
    """The coefficients of drag, added mass and damping apply to dynamic lines."""

    length: Positive
    diameter: NonNegative
    mass_per_length: Positive
    axial_stiffness: Positive
    seabed_friction: NonNegative = 0.0
    drag: NonNegative = 1.2
    added_mass: NonNegative = 1.0
    axial_drag: NonNegative = 0.0
    axial_added_mass: NonNegative = 0.0
    internal_damping: Annotated[Number, Field(gt=0, le=2)] = 0.5


class MooringLine(LineSection):
    """A line from an anchor on the seabed to a fairlead, repeated at each heading.

    Its own properties are those of the section at the anchor.
    """

    headings: Headings = (0.0,)
    fairlead: Point
    anchor: tuple[Number, Number]
    design_depth: Positive | None = None
    upper_sections: tuple[LineSection, ...] = ()
    segments: Annotated[int, Field(strict=True, ge=4, le=1000)] = 20
    max_strain: Positive = 0.01

    @property
    def sections(self) -> list[LineSection]:
        """From the anchor up."""
        return [self, *self.upper_sections]


class Tendon(Record):
    """`count` straight, weightless springs to the seabed, each with these properties."""

    headings: Headings = (0.0,)
    count: Annotated[int, Field(strict=True, ge=1)] = 1
    fairlead: Point
    anchor: tuple[Number, Number] | None = None
    axial_stiffness: Positive
    pretension: NonNegative


class Damping(Record):
    """Damping on top of the modelled drag, in SI units and radians."""

    linear: _Matrix | None = None
    quadratic: _Matrix | None = None
    rayleigh_mass: NonNegative = 0.0
    rayleigh_stiffness: NonNegative = 0.0
    ratios: Named[NonNegative] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        for name in self.ratios:
            require_known(f"ratios.{name}", "motion", name, DEGREES_OF_FREEDOM)
        return self
