"""Named columns from any table, in our units."""

import logging
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fowt_sim.inputs.errors import InputError, suggest
from fowt_sim.inputs.key_units import key_units
from fowt_sim.inputs.tables.cells import Row, read_rows
from fowt_sim.inputs.tables.names import split_heading, unit_size
from fowt_sim.inputs.tables.numbers import MISSING, decimal_mark, is_number, parse
from fowt_sim.inputs.tables.openfast_binary import read_outb
from fowt_sim.inputs.tables.sampling import evenly_sampled
from fowt_sim.numerics.arrays import Floats

logger = logging.getLogger(__name__)

_DEEPEST_HEADER = 1000


class Column(NamedTuple):
    values: Floats
    units: str


def read_columns(
    path: Path, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, list[float]]:
    """For input files. Only a table over `time` may have gaps, and its repairs are logged."""
    table = read_table(path, required, optional, {})
    columns = {
        name: in_units(path, name, column, None if name == "probability" else key_units(name))
        for name, column in table.items()
    }
    if "wave_elevation" in columns:
        columns, notes = evenly_sampled(path, columns)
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


def read_table(
    path: Path,
    required: Collection[str],
    optional: Collection[str] | None,
    headings: Mapping[str, str],
) -> dict[str, Column]:
    """With `optional` None, every column of numbers. `headings` maps our names to the file's."""
    renamed = {
        split_heading(theirs)[0]: split_heading(ours)[0] for ours, theirs in headings.items()
    }
    if path.suffix.lower() == ".outb":
        header, units, values = read_outb(path)
        places = _places(path, header, renamed, required, optional)
        return {name: Column(values[:, i], units[i].strip("[]()")) for name, i in places.items()}

    header, units, data = _sections(path, read_rows(path), renamed, required)
    places = _places(path, header, renamed, required, optional)
    for name, index in list(places.items()):
        is_text = optional is None and not any(is_number(row.cells[index]) for row in data)
        is_empty = all(row.cells[index].lower() in MISSING for row in data)
        if name not in required and (is_text or is_empty):
            del places[name]
    try:
        mark = decimal_mark(row.cells[index] for row in data for index in places.values())
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    return {
        name: Column(_parsed(path, name, data, index, mark), units[index])
        for name, index in places.items()
    }


def _names(header: list[str], renamed: Mapping[str, str]) -> list[str]:
    """A column gives up its name to one that the user has mapped to it."""
    own = [split_heading(heading)[0] for heading in header]
    return [renamed.get(name, "" if name in renamed.values() else name) for name in own]


def _sections(
    path: Path, rows: list[Row], renamed: Mapping[str, str], required: Collection[str]
) -> tuple[list[str], list[str], list[Row]]:
    """The headings, their units and the data. The header is the last row to name what is needed."""
    top = rows[:_DEEPEST_HEADER]
    found = [
        index
        for index, row in enumerate(top)
        if sum(map(bool, row.cells)) > 1
        and not is_number(row.cells[0])
        and set(required) <= set(_names(row.cells, renamed))
    ]
    first_data = next(
        (i for i, row in enumerate(top) if _is_data(row) and (not found or i > found[0])), 0
    )
    if not first_data:
        raise InputError(f"{path}: needs a row of column names and rows of numbers")
    # With no such row, the one over the numbers is the best to name in the error.
    start = max((index for index in found if index < first_data), default=first_data - 1)
    while not found and start and all(c[:1] in "[(" for c in rows[start].cells):
        start -= 1
    header, data = rows[start].cells, [row for row in rows[start + 1 :] if not row.is_comment]
    units = [split_heading(heading)[1] for heading in header]
    below = rows[start + 1]
    if start + 1 < first_data and _is_units(below, len(header)):
        data = [row for row in data if row is not below]
        for index, cell in enumerate(below.cells[: len(header)]):
            given = cell.strip("[]() ")
            if given and units[index] and given.lower() != units[index].lower():
                raise InputError(f"{path}: {header[index]} has other units in the row below it")
            units[index] = given or units[index]
    width = max(index for index, heading in enumerate(header) if heading) + 1
    for row in data:
        if len(row.cells) < width or any(row.cells[len(header) :]):
            raise InputError(
                f"{path}, line {row.line}: {len(row.cells)} values for {width} columns"
            )
    return header, units, data


def _is_data(row: Row) -> bool:
    return not row.is_comment and sum(map(is_number, row.cells)) > 1 and not _is_all_ones(row)


def _is_all_ones(row: Row) -> bool:
    """A row of units may give `1` for those columns that have none."""
    words = [cell for cell in row.cells if cell and cell != "1"]
    return bool(words) and not any(is_number(word) or word.lower() in MISSING for word in words)


def _is_units(row: Row, width: int) -> bool:
    is_plain = all(cell == "1" or not is_number(cell) for cell in row.cells)
    is_short = all(len(cell) <= 12 for cell in row.cells)
    return is_plain and (not row.is_comment or (is_short and len(row.cells) == width))


def _places(
    path: Path,
    header: list[str],
    renamed: Mapping[str, str],
    required: Collection[str],
    optional: Collection[str] | None,
) -> dict[str, int]:
    names, own = _names(header, renamed), _names(header, {})
    absent = [name for name in renamed if name not in own]
    for name in [*absent, *(name for name in required if name not in names)]:
        raise InputError(f"{path}: no column named '{name}'; {suggest(name, filter(None, own))}")
    places: dict[str, int] = {}
    for index, name in enumerate(names):
        if name and (optional is None or name in (*required, *optional)):
            if name in places:
                both = f"'{header[places[name]]}' and '{header[index]}'"
                raise InputError(f"{path}: two columns are named '{name}': {both}")
            places[name] = index
    return places


def _parsed(path: Path, name: str, data: list[Row], index: int, mark: str) -> Floats:
    values = np.empty(len(data))
    for place, row in enumerate(data):
        try:
            values[place] = parse(row.cells[index], mark)
        except ValueError as error:
            raise InputError(f"{path}, line {row.line}: {name} {error}") from None
    return values
