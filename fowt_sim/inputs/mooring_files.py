"""Lines from a MoorDyn or MAP++ file. Each must run from one anchor to one fairlead."""

import re
from pathlib import Path
from typing import Any

from fowt_sim.inputs.files import read_text

_TITLES = {
    "types": "LINE TYPES|LINE DICTIONARY",
    "points": "POINT|CONNECTION|NODE PROPERTIES",
    "lines": "LINES|LINE PROPERTIES|LINE LIST",
    "options": "OPTIONS",
}
# For each of our keys, the headings that the two programs and their versions give it.
_TYPE_COLUMNS = {
    "diameter": "diam",
    "mass_per_length": "massden massdeninair mass/m",
    "axial_stiffness": "ea",
    "seabed_friction": "cb",
    "drag": "cd cdn",
    "added_mass": "ca can",
    "axial_drag": "cdax cdt",
    "axial_added_mass": "caax cat",
}
_FOR_DYNAMICS = ("drag", "added_mass", "axial_drag", "axial_added_mass")

Row = dict[str, str]


def read_lines(path: Path) -> dict[str, Any]:
    sections = _sections(read_text(path))
    types, points = (
        {next(iter(row.values())): row for row in _table(sections, name)}
        for name in ("types", "points")
    )
    repeats = [row[1:] for row in sections.get("options", []) if row[0].lower() == "repeat"]
    lines = {}
    for number, row in enumerate(_table(sections, "lines"), start=1):
        ends = [
            points.get(_cell(row, names), {}) for names in ("attacha nodeanch", "attachb nodefair")
        ]
        kinds = [_cell(end, "attachment type")[:3].lower() if end else "" for end in ends]
        if sorted(kind == "fix" or kind == "anc" for kind in kinds) != [False, True] or not {
            "ves",
            "cou",
            "fai",
        } & {*kinds}:
            raise ValueError(
                f"has a line, number {number}, that is not from an anchor to the vessel"
            )
        anchor, fairlead = ends if kinds[0] in ("fix", "anc") else ends[::-1]
        lines[f"line_{number}"] = _properties(types, _cell(row, "linetype")) | {
            "headings": [0.0, *(float(angle) for angles in repeats for angle in angles)],
            "fairlead": [float(_cell(fairlead, axis)) for axis in "xyz"],
            "anchor": [float(_cell(anchor, axis)) for axis in "xy"],
            "length": float(_cell(row, "unstrlen")),
            "segments": max(int(row.get("numsegs", 20)), 4),
        }
    return lines


def _properties(types: dict[str, Row], name: str) -> dict[str, Any]:
    """MAP++ does not use its drag and added mass, so ours keep their defaults."""
    if name not in types:
        raise ValueError(f"has no line type '{name}'")
    unused = _FOR_DYNAMICS if "cb" in types[name] else ("seabed_friction",)
    return {
        key: float(_cell(types[name], headings))
        for key, headings in _TYPE_COLUMNS.items()
        if key not in unused
    }


def _sections(text: str) -> dict[str, list[list[str]]]:
    sections: dict[str, list[list[str]]] = {}
    rows: list[list[str]] = []
    for line in text.splitlines():
        if line.lstrip().startswith("---"):
            names = (name for name, title in _TITLES.items() if re.search(title, line.upper()))
            rows = sections[next(names, "")] = []
        # MoorDyn's first version has a count before each table.
        elif (words := line.split()) and not re.match(r"\s*\d+\s+N(Types|Connects|Lines)\b", line):
            rows.append(words)
    return sections


def _table(sections: dict[str, list[list[str]]], name: str) -> list[Row]:
    if len(rows := sections.get(name, [])) < 3:
        raise ValueError(f"has no table of {name}")
    headings = [word.lower() for word in rows[0]]
    return [
        dict(zip(headings, row, strict=False)) for row in rows[2:] if not row[0].startswith("#")
    ]


def _cell(row: Row, headings: str) -> str:
    for heading in headings.split():
        if heading in row:
            return row[heading]
    raise ValueError(f"has no column {' or '.join(headings.split())}")
