"""Which rows of a table are its header, its units and its data."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from fowt_sim.inputs.errors import InputError
from fowt_sim.inputs.tables.cells import Row
from fowt_sim.inputs.tables.numbers import MISSING, is_number
from fowt_sim.inputs.tables.stamps import is_stamp
from fowt_sim.inputs.tables.units import is_unit

_DEEPEST_HEADER, _LONGEST_FOOTER = 1000, 10
# A preamble may hold a few rows of numbers, but not this many in a run.
_RUN_OF_DATA = 4
_REMARKS = ("comment", "comments", "note", "notes", "remark", "remarks")


class Layout(NamedTuple):
    """`units` are those in a row of their own. `notes` say which rows were left out."""

    header: list[str]
    units: list[str]
    data: list[Row]
    notes: list[str]


def find_layout(path: Path, rows: list[Row], is_header: Callable[[list[str]], bool]) -> Layout:
    """The header is the last row over the data to name what is needed."""
    top = rows[:_DEEPEST_HEADER]
    least = min(2, max((len(row.cells) for row in top), default=2))
    named = [
        index
        for index, row in enumerate(top)
        if _is_words(row) and sum(map(bool, row.cells)) >= least and is_header(row.cells)
    ]
    first = _first_data(top, named[0] if named else -1, least)
    if first is None:
        raise InputError(f"{path}: needs a row of column names and rows of numbers")
    # With no such row, the one over the numbers is the best to name in the error.
    start = max(
        [index for index in named if index < first]
        or [index for index in range(first) if _is_words(top[index])],
        default=-1,
    )
    header = rows[start].cells if start >= 0 else [""] * len(rows[first].cells)
    below = rows[start + 1] if start + 1 < first and _is_units(rows[start + 1], header) else None
    units = below or next((row for row in top[:start][::-1] if _is_units_above(row, header)), None)
    data = [row for row in rows[start + 1 :] if not row.is_comment and row is not below]
    cells = [cell.strip("[]() ") for cell in units.cells] if units else []
    cells = [cell if below or is_unit(cell) else "" for cell in [*cells, *[""] * len(header)]]
    return Layout(header, cells[: len(header)], *_whole_rows(path, header, data))


def _first_data(rows: list[Row], after: int, least: int) -> int | None:
    places = [index for index, row in enumerate(rows) if index > after and not row.is_comment]
    for length in (_RUN_OF_DATA, 1):
        for start, place in enumerate(places):
            if all(_is_data(rows[index], least) for index in places[start : start + length]):
                return place
    return None


def _whole_rows(path: Path, header: list[str], data: list[Row]) -> tuple[list[Row], list[str]]:
    """Without a footer such as `Mean`, or a last line that a logger left unfinished."""
    needed = [i for i, heading in enumerate(header) if heading and heading.lower() not in _REMARKS]
    width, end = max(needed, default=len(header) - 1) + 1, len(data)
    label = next(i for i, cell in enumerate([*data[0].cells, "0"]) if _is_value(cell))
    while end > max(2, len(data) - _LONGEST_FOOTER) and _is_footer(data[end - 1], label):
        end -= 1
    end -= end == len(data) > _RUN_OF_DATA and len(data[-1].cells) < width
    for row in data[:end]:
        if len(row.cells) < width or any(row.cells[len(header) :]):
            raise InputError(
                f"{path}, line {row.line}: {len(row.cells)} values for {width} columns"
            )
        row.cells.extend([""] * (len(header) - len(row.cells)))
    notes = [f"{path}: the rows from line {row.line} on are not data" for row in data[end:][:1]]
    return data[:end], notes


def _is_footer(row: Row, label: int) -> bool:
    """It starts with a word, at or before the place where the data start with a number."""
    words = [cell for cell in row.cells[: label + 1] if cell[:1].isalpha()]
    has_number = any(map(_is_value, row.cells[label : label + 1]))
    return not has_number and any(word.lower() not in MISSING for word in words)


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_stamp(cell)


def _is_words(row: Row) -> bool:
    """Neither numbers nor units."""
    return not _is_value(row.cells[0]) and not all(
        cell[:1] in "[(" or cell in ("-", "1") or is_unit(cell) for cell in row.cells
    )


def _is_data(row: Row, least: int) -> bool:
    return sum(map(_is_value, row.cells)) >= least and not _is_all_ones(row)


def _is_all_ones(row: Row) -> bool:
    """A row of units may give `1` for those columns that have none."""
    words = [cell for cell in row.cells if cell and cell != "1"]
    return bool(words) and not any(_is_value(word) or word.lower() in MISSING for word in words)


def _is_units(row: Row, header: list[str]) -> bool:
    is_plain = all(cell == "1" or not is_number(cell) for cell in row.cells)
    is_short = all(len(cell) <= 12 for cell in row.cells)
    return is_plain and (not row.is_comment or (is_short and len(row.cells) == len(header)))


def _is_units_above(row: Row, header: list[str]) -> bool:
    """Its first cell may be a label, as LabVIEW's is."""
    given = [cell for cell in row.cells[1:] if cell and cell != "-"]
    return (
        len(row.cells) == len(header) and bool(given) and 2 * sum(map(is_unit, given)) > len(given)
    )
