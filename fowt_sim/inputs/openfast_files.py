"""A turbine's blades, tower and lines, from OpenFAST's input files."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from fowt_sim.inputs.errors import BadValueError, InputError, suggest
from fowt_sim.inputs.files import read_text
from fowt_sim.inputs.mooring_files import read_lines
from fowt_sim.numerics.arrays import Floats

Section = dict[str, Any]


class _Deck:
    """A file of `value label` lines, and of tables whose length such a line gives."""

    def __init__(self, path: str) -> None:
        lines = (
            line.split("!")[0].replace(",", " ") for line in read_text(Path(path)).splitlines()
        )
        self.rows = [words for line in lines if (words := line.split())]

    def places(self, label: str) -> list[int]:
        found = [i for i, row in enumerate(self.rows) if label.lower() == "".join(row[1:2]).lower()]
        if not found:
            raise ValueError(f"has no {label}")
        return found

    def value(self, label: str, which: int = 0) -> float:
        return float(self.rows[self.places(label)[which]][0])

    def table(self, count_label: str, *headings: str) -> Floats:
        """As (column, row)."""
        names = [[word.lower() for word in row] for row in self.rows]
        top = next((i for i, row in enumerate(names) if headings[0].lower() in row[:1]), None)
        if top is None or not {name.lower() for name in headings} <= set(names[top]):
            raise ValueError(f"has no table of {', '.join(headings)}")
        columns = [names[top].index(name.lower()) for name in headings]
        return self.numbers(top + 2, round(self.value(count_label)), columns)

    def numbers(self, first: int, count: int, columns: list[int]) -> Floats:
        rows = self.rows[first : first + count]
        if len(rows) < max(count, 2) or any(len(row) <= max(columns) for row in rows):
            raise ValueError(f"has a table that is short of its {count} rows")
        return np.array([[float(re.sub("[dD]", "e", row[i])) for row in rows] for i in columns])


def with_openfast_files(turbine: Any) -> Any:
    """`turbine` without its `openfast` section, whose files replace what they describe."""
    if not isinstance(turbine, Mapping) or "openfast" not in turbine:
        return turbine
    turbine, files = dict(turbine), turbine["openfast"] or {}
    del turbine["openfast"]
    if not isinstance(files, Mapping):
        raise BadValueError("turbine.openfast", "should be a mapping of files")
    for key, path in files.items():
        place = f"turbine.openfast.{key}"
        if key not in _READERS:
            raise BadValueError(place, f"unknown key; {suggest(str(key), _READERS)}")
        name, read = _READERS[key]
        if path is None:
            continue
        if not isinstance(path, list if key == "airfoils" else str):
            raise BadValueError(
                place, "should be a list of paths" if key == "airfoils" else "should be a path"
            )
        try:
            turbine[name] = read(path, dict(turbine.get(name) or {}))
        except InputError as error:
            raise BadValueError(place, str(error)) from None
        except KeyError as error:
            raise BadValueError(place, f"also needs the {name}'s {error.args[0]}") from None
        except (IndexError, TypeError, ValueError) as error:
            raise BadValueError(
                place, f"{path if key != 'airfoils' else 'a file'} {error}"
            ) from None
    return turbine


def _blade(path: str, rotor: Section) -> Section:
    """Sweep and prebend are left out."""
    columns = _Deck(path).table("NumBlNds", "BlSpn", "BlChord", "BlTwist", "BlAFID")
    stations = [
        {
            "radius": rotor["hub_radius"] + span,
            "chord": chord,
            "twist": twist,
            "airfoil": f"airfoil_{number:g}",
        }
        for span, chord, twist, number in columns.T.tolist()
    ]
    return rotor | {"stations": stations}


def _airfoils(paths: list[str], rotor: Section) -> Section:
    return rotor | {"airfoils": {f"airfoil_{n}": _polar(path) for n, path in enumerate(paths, 1)}}


def _polar(path: str) -> Section:
    deck, tables = _Deck(path), []
    try:
        for which, place in enumerate(deck.places("NumAlf")[: round(deck.value("NumTabs"))]):
            table = deck.numbers(place + 1, round(deck.value("NumAlf", which)), [0, 1, 2])
            tables.append(
                np.vstack([table, np.full(table.shape[1], 1e6 * deck.value("Re", which))])
            )
    except ValueError as error:
        raise InputError(f"{path} {error}") from None
    names = ("angle", "lift", "drag", "reynolds")[: 3 + (len(tables) > 1)]
    return dict(zip(names, np.hstack(tables).tolist(), strict=False))


def _blade_structure(path: str, rotor: Section) -> Section:
    deck = _Deck(path)
    table = deck.table("NBlInpSt", "BlFract", "StrcTwst", "BMassDen", "FlpStff", "EdgStff")
    table[2:] *= [[deck.value(factor)] for factor in ("AdjBlMs", "AdjFlSt", "AdjEdSt")]
    names = ("fraction", "twist", "mass_per_length", "flap_stiffness", "edge_stiffness")
    structure = dict(zip(names, table.tolist(), strict=True))
    length, middles = rotor["tip_radius"] - rotor["hub_radius"], (np.arange(1000) + 0.5) / 1000
    masses = np.interp(middles, table[0], table[2]) * length / middles.size
    moments = {
        f"blade_{name}": float(masses @ (length * middles) ** power)
        for power, name in enumerate(("mass", "first_moment", "second_moment"))
    }
    return rotor | moments | {"structure": structure | {"damping": deck.value("BldFlDmp(1)") / 100}}


def _tower(path: str, tower: Section) -> Section:
    """The file has no heights or diameters, so they come from the stations that it replaces."""
    deck = _Deck(path)
    fractions, masses, stiffness = deck.table("NTwInpSt", "HtFract", "TMassDen", "TwFAStif")
    given = np.array([(station["height"], station["diameter"]) for station in tower["stations"]]).T
    heights = given[0, 0] + fractions * np.ptp(given[0])
    columns = {
        "height": heights,
        "diameter": np.interp(heights, *given),
        "mass_per_length": masses * deck.value("AdjTwMa"),
        "bending_stiffness": stiffness * deck.value("AdjFASt"),
    }
    stations = [
        dict(zip(columns, row, strict=True)) for row in np.transpose([*columns.values()]).tolist()
    ]
    return tower | {"stations": stations, "damping": deck.value("TwrFADmp(1)") / 100}


# Each key, the section that it changes, and how.
_READERS: dict[str, tuple[str, Callable[[Any, Section], Section]]] = {
    "blade": ("rotor", _blade),
    "airfoils": ("rotor", _airfoils),
    "blade_structure": ("rotor", _blade_structure),
    "tower": ("tower", _tower),
    "mooring": ("mooring", lambda path, _: read_lines(Path(path))),
}
