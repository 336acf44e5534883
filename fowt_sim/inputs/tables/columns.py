"""Named columns from any table, in our units."""

import logging
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fowt_sim.inputs.errors import InputError
from fowt_sim.inputs.key_units import key_units
from fowt_sim.inputs.tables.cells import Row, read_rows
from fowt_sim.inputs.tables.layout import find_layout
from fowt_sim.inputs.tables.naming import Naming
from fowt_sim.inputs.tables.numbers import MISSING, decimal_mark, is_number, parse, parse_plain
from fowt_sim.inputs.tables.openfast_binary import read_outb
from fowt_sim.inputs.tables.sampling import evenly_sampled
from fowt_sim.inputs.tables.stamps import elapsed_seconds, is_stamp
from fowt_sim.inputs.tables.units import unit_size
from fowt_sim.numerics.arrays import Floats

logger = logging.getLogger(__name__)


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
    """For input files. Only a wave record may have gaps. Whatever is repaired is logged."""
    return checked_columns(path, read_table(path, Naming(required, optional)))


def checked_columns(path: Path, table: Table) -> dict[str, list[float]]:
    columns, notes = (
        {
            name: in_units(path, name, column, None if name == "probability" else key_units(name))
            for name, column in table.columns.items()
        },
        table.notes,
    )
    if "wave_elevation" in columns:
        columns, repairs = evenly_sampled(path, columns)
        notes = notes + repairs
    for note in notes:
        logger.warning("Warning: %s", note)
    for name, values in columns.items():
        if np.isnan(values).any():
            raise InputError(
                f"{path}: {name} is missing in data row {np.isnan(values).argmax() + 1}"
            )
    return {name: values.tolist() for name, values in columns.items()}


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
    places = {
        name: (index, own)
        for name, (index, own) in naming.places(path, header, units).items()
        if name in naming.required or _is_wanted(data, index, naming.optional is None)
    }
    taken = [index for index, _ in places.values()]
    try:
        mark = decimal_mark(row.cells[index] for row in data for index in taken)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    columns = {
        name: Column(_parsed(path, name, data, index, mark), own, header[index])
        for name, (index, own) in places.items()
    }
    if "time" in places and is_stamp(data[0].cells[places["time"][0]]):
        columns["time"] = columns["time"]._replace(units="s")
    unused = [
        h for i, h in enumerate(header) if h and i not in taken and is_number(data[0].cells[i])
    ]
    return Table(columns, notes, unused)


def _is_wanted(data: list[Row], index: int, may_be_text: bool) -> bool:
    cells = (row.cells[index] for row in data)
    return (
        any(map(is_number, cells)) if may_be_text else any(c.lower() not in MISSING for c in cells)
    )


def _parsed(path: Path, name: str, data: list[Row], index: int, mark: str) -> Floats:
    if name == "time" and is_stamp(data[0].cells[index]):
        try:
            return elapsed_seconds([row.cells[index] for row in data])
        except ValueError as error:
            raise InputError(f"{path}: time {error}") from None
    if mark == "." and (values := parse_plain([row.cells[index] for row in data])) is not None:
        return values
    values = np.empty(len(data))
    for place, row in enumerate(data):
        try:
            values[place] = parse(row.cells[index], mark)
        except ValueError as error:
            raise InputError(f"{path}, line {row.line}: {name} {error}") from None
    return values
