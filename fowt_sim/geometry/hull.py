"""The hull as a list of parts: members repeated by heading, with plates fitted and braces cut."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from fowt_sim.geometry.solid import Solid
from fowt_sim.geometry.trimming import exposed_spans
from fowt_sim.inputs.errors import BadValueError
from fowt_sim.inputs.fields import as_pair
from fowt_sim.inputs.hull import HeavePlates, Hull, Member


@dataclass(frozen=True)
class Part:
    """One copy of the member `name`. `caps` are at the solid's start and end."""

    name: str
    solid: Solid
    member: Member
    caps: tuple[bool, bool]


@dataclass(frozen=True)
class Plate:
    """One heave plate. `column` is the whole column, with the foot that the plate replaces."""

    drum: Part
    column: Part
    settings: HeavePlates

    @property
    def is_solid(self) -> bool:
        return self.settings.height <= 2 * self.drum.member.wall

    @property
    def column_above(self) -> Part:
        """The plate's top closes the column, which therefore needs no cap there."""
        rest = self.column.solid.piece(self.settings.height / self.column.solid.length, 1.0)
        return replace(self.column, solid=rest, caps=(False, self.column.caps[1]))


@dataclass(frozen=True)
class HullShape:
    """`bare` holds the parts that carry no plate, and `uncut` the trimmed ones as they were."""

    bare: tuple[Part, ...]
    plates: tuple[Plate, ...]
    uncut: tuple[Part, ...] = ()

    @property
    def parts(self) -> list[Part]:
        """Everything that displaces water, with nothing counted twice."""
        return [*self.bare, *(part for p in self.plates for part in (p.drum, p.column_above))]

    @property
    def keel(self) -> float:
        return min(part.solid.lowest_point() for part in self.parts)

    @property
    def size(self) -> float:
        """The distance from the origin to the furthest end of a part."""
        return max(math.hypot(*end) for p in self.parts for end in (p.solid.start, p.solid.end))


def build_hull(hull: Hull, heave_plates: HeavePlates | None) -> HullShape:
    parts = [part for name, member in hull.members.items() for part in _copies(name, member)]
    plates: tuple[Plate, ...] = ()
    if heave_plates:
        plates = tuple(_fit_plate(p, heave_plates) for p in parts if p.name == heave_plates.column)
        parts = [part for part in parts if part.name != heave_plates.column]
    whole = HullShape(tuple(part for part in parts if not part.member.trim), plates)
    _check_clearances(whole)
    solids = [part.solid for part in whole.parts]
    cut = [
        replace(part, solid=part.solid.piece(low, high))
        for part in parts
        if part.member.trim
        for low, high in exposed_spans(part.solid, solids)
    ]
    return HullShape((*whole.bare, *cut), plates, tuple(part for part in parts if part.member.trim))


def _copies(name: str, member: Member) -> Iterator[Part]:
    if member.sides:
        sizes = np.array([member.sides, member.sides])
    else:
        sizes = np.array([(size, size) for size in as_pair(member.diameter or 0.0)])
    ends, caps = np.array([member.start, member.end]), member.caps
    if member.start[2] > member.end[2]:
        ends, sizes, caps = ends[::-1], sizes[::-1], (caps[1], caps[0])
    x, y, z = ends[1] - ends[0]
    is_vertical = math.hypot(x, y) < 1e-9 * z
    across = np.array([0.0, 1.0, 0.0]) if is_vertical else np.array([-y, x, 0]) / math.hypot(x, y)
    solid = Solid(ends[0], ends[1], across, sizes[0], sizes[1], is_round=member.sides is None)
    for heading in member.headings:
        yield Part(name, solid.turned(heading), member, caps)


def _fit_plate(column: Part, settings: HeavePlates) -> Plate:
    _check_fit(column, settings)
    size = np.full(2, settings.diameter)
    foot = column.solid.piece(0.0, settings.height / column.solid.length)
    given = {"wall": settings.wall, "drag": settings.side_drag}
    member = column.member.model_copy(update={k: v for k, v in given.items() if v is not None})
    drum = replace(foot, start_size=size, end_size=size, is_round=True)
    return Plate(Part("heave_plates", drum, member, (True, True)), column, settings)


def _check_fit(column: Part, settings: HeavePlates) -> None:
    solid = column.solid
    if not solid.is_upright:
        raise BadValueError("turbine.heave_plates.column", f"{column.name} is not upright")
    room = min(solid.end[2], 0.0) - solid.start[2]
    if settings.height >= room:
        raise BadValueError(
            "turbine.heave_plates.height",
            f"{settings.height:g} m must be less than the {room:g} m of {column.name} under water",
        )
    width = 2 * max(_reach(solid, 0.0), _reach(solid, settings.height / solid.length))
    if settings.diameter < width:
        raise BadValueError(
            "turbine.heave_plates.diameter",
            f"{settings.diameter:g} m is narrower than {column.name} ({width:g} m)",
        )
    if 2 * (settings.wall or 0.0) >= settings.diameter:
        raise BadValueError("turbine.heave_plates.wall", "is half the plate's diameter or more")


def _reach(solid: Solid, fraction: float) -> float:
    """The radius of the circle round a section."""
    width, height = solid.size(fraction)
    return 0.5 * float(width if solid.is_round else math.hypot(width, height))


def _check_clearances(hull: HullShape) -> None:
    """Volumes add, so a plate that ran into another upright part would count water twice."""
    drums = [plate.drum for plate in hull.plates]
    columns = [part for part in hull.bare if part.solid.is_upright]
    for drum, other in [*combinations(drums, 2), *((d, c) for d in drums for c in columns)]:
        beside = other.solid.between(drum.solid.start[2], drum.solid.end[2])
        if beside is None:
            continue
        distance = math.dist(drum.solid.start[:2], beside.start[:2])
        overlap = _reach(drum.solid, 0.0) + max(_reach(beside, 0), _reach(beside, 1)) - distance
        if overlap > 1e-6 * distance:
            what = "each other" if other.name == drum.name else other.name
            raise BadValueError(
                "turbine.heave_plates.diameter",
                f"plates of {drum.solid.start_size[0]:g} m overlap {what} by {overlap:.3g} m "
                f"(the axes are {distance:.4g} m apart)",
            )
