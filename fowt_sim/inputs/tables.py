"""Columns of numbers from a CSV file."""

import csv
import math
from collections.abc import Collection
from pathlib import Path

from fowt_sim.inputs.errors import InputError
from fowt_sim.inputs.files import read_text


def read_columns(
    path: Path, required: Collection[str], optional: Collection[str] | None = None
) -> dict[str, list[float]]:
    """Read the `required` columns and the `optional` ones (by default, all the others).

    The first row names the columns, in any letter case. Empty rows and # comments are skipped.
    """
    rows = _rows(path)
    if len(rows) < 2:
        raise InputError(f"{path}: needs a row of column names and rows of numbers")
    names = [name.strip().lower() for name in rows[0][1]]
    for name in required:
        if name not in names:
            raise InputError(
                f"{path}: no column named '{name}' in the comma-separated header "
                f"'{','.join(rows[0][1])[:100]}'"
            )
    wanted = [
        name for name in names if name and (optional is None or name in (*required, *optional))
    ]
    for name in wanted:
        if names.count(name) > 1:
            raise InputError(f"{path}: two columns are named '{name}'")
    for line, cells in rows:
        if len(cells) != len(names):
            raise InputError(f"{path}, line {line}: {len(cells)} values for {len(names)} columns")
    return {
        name: [_number(cells[index], path, line, name) for line, cells in rows[1:]]
        for index, name in enumerate(names)
        if name in wanted
    }


def _rows(path: Path) -> list[tuple[int, list[str]]]:
    """Each row that holds something, with its line number."""
    lines = {
        number: line
        for number, line in enumerate(read_text(path).splitlines(), start=1)
        if line.strip(", \t") and not line.lstrip().startswith("#")
    }
    try:
        return list(zip(lines, csv.reader(lines.values(), skipinitialspace=True), strict=True))
    except (csv.Error, ValueError):
        raise InputError(f"{path}: not a CSV file, or a quote in it is left open") from None


def _number(cell: str, path: Path, line: int, name: str) -> float:
    try:
        value = float(cell)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{path}, line {line}: {name} is '{cell}', which is not a finite number")
    return value
