"""A scatter diagram: wave heights down one side, periods along the other, and counts between."""

import re
from itertools import zip_longest
from pathlib import Path

import numpy as np

from fowt_sim.inputs.errors import InputError
from fowt_sim.inputs.tables.cells import Row, read_rows
from fowt_sim.inputs.tables.columns import Column, Table
from fowt_sim.inputs.tables.names import Heading, split_heading
from fowt_sim.inputs.tables.naming import Naming
from fowt_sim.inputs.tables.numbers import MISSING, decimal_mark, is_number, parse

_AXIS = re.compile(
    r"(?<![a-z])(hs|hm0|significant[ _](?:wave[ _])?height|tp|peak[ _]period|tz|tm?02)(?![a-z])"
    r"(?:\s*[\[(][^\])]*[\])])?",
    re.IGNORECASE,
)
_AS_COLUMNS = Naming(("significant_height", "probability"))
_RANGE = re.compile(r"([\d.,]+)\s*(?:-|\N{EN DASH}|to)\s*([\d.,]+)")
_TOTAL = re.compile(r"sum|total|all|cum|\N{GREEK CAPITAL LETTER SIGMA}", re.IGNORECASE)


def read_matrix(path: Path) -> Table | None:
    """As columns, with a row for each cell; or None if the table is not laid out so."""
    rows = read_rows(path)
    if any(_AS_COLUMNS.is_header(row.cells) for row in rows):
        return None
    lefts = map(_first_class, rows, [*rows[:1], *rows])
    top, left = next(((index, left) for index, left in enumerate(lefts) if left), (0, 0))
    if not left:
        return None
    down, across = _axes(path, rows[: top + 1], left)
    places = [i for i, cell in enumerate(rows[top].cells) if i >= left and _is_class(cell)]
    body = [
        row._replace(cells=row.cells + [""] * (len(rows[top].cells) - len(row.cells)))
        for row in rows[top + 1 :]
        if not row.is_comment
        and any(row.cells[left:])
        and not _TOTAL.match("".join(row.cells[:left]))
    ]
    for row in body:
        classes = zip_longest(rows[top].cells[left:], row.cells[left:], fillvalue="")
        if any(cell and not name for name, cell in classes):
            raise InputError(f"{path}, line {row.line}: a column has a value but no class over it")
    labels = [rows[top].cells[i] for i in places], [row.cells[left - 1] for row in body]
    counts = [row.cells[i].removesuffix("%").strip() for row in body for i in places]
    try:
        mark = decimal_mark(
            [*(part for side in labels for c in side for part in _ends(c)), *counts]
        )
        columns, lines = ([_centre(cell, mark) for cell in side] for side in labels)
        weights = np.nan_to_num([parse(cell, mark) for cell in counts])
    except ValueError as error:
        raise InputError(f"{path}: a cell of the scatter diagram {error}") from None
    found = {
        "probability": Column(weights, "", ""),
        down.name: Column(np.repeat(lines, len(columns)), down.units, down.label),
        across.name: Column(np.tile(columns, len(lines)), across.units, across.label),
    }
    return Table(found, [], [])


def _first_class(row: Row, above: Row) -> int:
    """Where the columns' classes start, after a corner that names an axis. 0 if they do not."""
    corners = (own or over for own, over in zip_longest(row.cells, above.cells, fillvalue=""))
    corner = next((i for i, cell in enumerate(corners) if _AXIS.search(cell)), None)
    if corner is None or any(map(is_number, row.cells[: corner + 1])):
        return 0
    rest = [cell for cell in row.cells[corner + 1 :] if _is_class(cell)]
    is_bins = len(rest) > 1 and all(
        any(map(str.isdigit, cell)) and not _AXIS.search(cell) for cell in rest
    )
    return corner + 1 if is_bins and any(is_number(_ends(cell)[0]) for cell in rest) else 0


def _axes(path: Path, rows: list[Row], left: int) -> tuple[Heading, Heading]:
    """The corner names the rows first. The columns are named there too, or just above."""
    texts = [rows[-1].cells[left - 1], *(" ".join(row.cells) for row in rows[-2::-1])]
    named = [split_heading(match[0]) for text in texts for match in _AXIS.finditer(text)]
    is_height = [axis.name == "significant_height" for axis in named]
    if len(set(is_height)) < 2:
        raise InputError(rf"{path}: the corner should name the rows and the columns, as in Hs\Tp")
    return named[0], named[is_height.index(not is_height[0])]


def _is_class(cell: str) -> bool:
    return bool(cell) and not _TOTAL.match(cell)


def _ends(cell: str) -> tuple[str, ...]:
    return match.groups() if (match := _RANGE.fullmatch(cell)) else (cell,)


def _centre(cell: str, mark: str) -> float:
    if cell.lower() in MISSING:
        raise ValueError("is empty, where a row's class belongs")
    return float(np.mean([parse(end, mark) for end in _ends(cell)]))
