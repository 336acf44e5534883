"""Named columns from any table, in our units."""

import logging
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fowt_sim.inputs.errors import InputError
from fowt_sim.inputs.key_units import key_units
from fowt_sim.inputs.tables.cells import read_rows
from fowt_sim.inputs.tables.layout import find_layout
from fowt_sim.inputs.tables.names import is_known
from fowt_sim.inputs.tables.naming import Naming
from fowt_sim.inputs.tables.numbers import (
    MISSING,
    check_points,
    class_ends,
    class_middle,
    decimal_mark,
    is_number,
    parse,
    parse_plain,
    without_unit,
)
from fowt_sim.inputs.tables.openfast_binary import read_outb
from fowt_sim.inputs.tables.sampling import evenly_sampled, whole_rows
from fowt_sim.inputs.tables.sensors import mended, without_stand_ins
from fowt_sim.inputs.tables.stamps import elapsed_seconds, is_stamp
from fowt_sim.inputs.tables.units import unit_size
from fowt_sim.numerics.arrays import Floats

logger = logging.getLogger(__name__)

_IN_CLASSES = ("significant_height", "peak_period", "zero_crossing_period")


class Column(NamedTuple):
    values: Floats
    units: str
    heading: str


class Table(NamedTuple):
    """`notes` say which rows were left out; `unused` has the other headings over numbers."""

    columns: dict[str, Column]
    notes: list[str]
    unused: list[str]


def read_columns(
    path: Path, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, list[float]]:
    """For input files. Whatever is repaired is logged."""
    table = read_table(path, Naming(required, optional))
    if "wind_direction" in optional and "wind_direction" not in table.columns and table.unused:
        unused = ", ".join(table.unused)
        table.notes.append(f"{path}: the columns {unused} are not used; wind_direction would be")
    return checked_columns(path, table)


def checked_columns(path: Path, table: Table) -> dict[str, list[float]]:
    """Only a series in time may have gaps."""
    notes = list(table.notes)
    columns = {
        name: in_units(path, name, column, None if name == "probability" else key_units(name))
        for name, column in table.columns.items()
    }
    if "time" in columns:
        columns = {n: as_logged(path, n, c, key_units(n), notes) for n, c in table.columns.items()}
        is_wind = "wind_speed" in columns
        columns, repairs = (whole_rows if is_wind else evenly_sampled)(path, columns)
        notes += repairs
    if "angle" in columns and (np.diff(columns["angle"]) < 0).all():
        columns = {name: values[::-1] for name, values in columns.items()}
    for note in notes:
        logger.warning("Warning: %s", note)
    for name, values in columns.items():
        if np.isnan(values).any():
            raise InputError(
                f"{path}: {name} is missing in data row {np.isnan(values).argmax() + 1}"
            )
    return {name: values.tolist() for name, values in columns.items()}


def as_logged(
    path: Path, name: str, column: Column, units: str | None, repairs: list[str]
) -> Floats:
    """A column of a series, in `units` and free of its logger's habits. Adds to `repairs`."""
    column = column._replace(values=without_stand_ins(name, column.values))
    return mended(path, name, in_units(path, name, column, units), column.units, repairs)


def in_units(path: Path, name: str, column: Column, units: str | None) -> Floats:
    try:
        return column.values * (unit_size(column.units, units) if units else 1.0)
    except ValueError as error:
        raise InputError(f"{path}: {name} {error}") from None


def read_table(path: Path, naming: Naming, sheet: str | None = None) -> Table:
    if path.suffix.lower() == ".outb":
        header, units, values = read_outb(path)
        places = naming.places(path, header, [own.strip("[]()") for own in units])
        return Table(
            {n: Column(values[:, i], own, header[i]) for n, (i, own) in places.items()}, [], []
        )

    header, units, data, notes = find_layout(path, read_rows(path, sheet), naming.is_header)
    texts: dict[str, tuple[list[str], str, str]] = {}
    places = naming.places(path, header, units)
    for name, (index, own) in places.items():
        cells, in_cells = without_unit([row.cells[index] for row in data])
        if name in naming.required or _is_wanted(cells, naming.optional is None):
            texts[name] = cells, own or in_cells, header[index]
        elif is_known(header[index]) and name != "time":
            notes.append(f"{path}: the column {header[index]} holds no numbers, and is left out")
    try:
        mark = decimal_mark(part for cells, _, _ in texts.values() for part in _parts(cells))
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    lines, taken = [row.line for row in data], {index for index, _ in places.values()}
    columns = {name: _column(path, name, lines, mark, *text) for name, text in texts.items()}
    unused = [
        h for i, h in enumerate(header) if h and i not in taken and is_number(data[0].cells[i])
    ]
    return Table(columns, notes, unused)


def _is_wanted(cells: list[str], may_be_text: bool) -> bool:
    return (
        any(map(is_number, cells)) if may_be_text else any(c.lower() not in MISSING for c in cells)
    )


def _parts(cells: list[str]) -> Iterator[str]:
    return (end for cell in cells for end in class_ends(cell))


def _column(
    path: Path, name: str, lines: list[int], mark: str, cells: list[str], units: str, heading: str
) -> Column:
    try:
        if name == "time" and is_stamp(cells[0]):
            return Column(elapsed_seconds(cells), "s", heading)
        if mark == ".":
            check_points(cells)
    except ValueError as error:
        raise InputError(f"{path}: {name}: {error}") from None
    if mark != "." or (values := parse_plain(cells)) is None:
        read, values = class_middle if name in _IN_CLASSES else parse, np.empty(len(cells))
        for place, cell in enumerate(cells):
            try:
                values[place] = read(cell, mark)
            except ValueError as error:
                raise InputError(f"{path}, line {lines[place]}: {name} {error}") from None
    return Column(values, units, heading)
