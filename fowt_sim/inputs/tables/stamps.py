"""Clock times in a time column."""

import re
from datetime import datetime

import numpy as np

from fowt_sim.numerics.arrays import Floats

# Other orders of day and month cannot be told apart.
_STAMP = re.compile(r"(\d{4}[-/]\d\d[-/]\d\d[T ])?\d\d?:\d\d(:\d\d([.,]\d+)?)?(Z|[+-]\d\d:?\d\d)?")
_ANY_STAMP = re.compile(r"([\d./-]{6,10}[T ])?\d\d?:\d\d[\d:.,]*( ?[AP]M|Z|[+-][\d:]+)?")


def is_stamp(cell: str) -> bool:
    return ":" in cell and bool(_ANY_STAMP.fullmatch(cell))


def elapsed_seconds(cells: list[str]) -> Floats:
    """From the first. NaN where a cell is empty."""
    times = [_parse(cell) if cell else None for cell in cells]
    first = next(filter(None, times))
    try:
        return np.array([(time - first).total_seconds() if time else np.nan for time in times])
    except TypeError:
        raise ValueError("has a time zone in some rows, and none in others") from None


def _parse(cell: str) -> datetime:
    match = _STAMP.fullmatch(cell)
    # With no date, 10:30 might be minutes and seconds.
    if match and (match[1] or match[2]):
        date = (match[1] or "2000-01-01 ").replace("/", "-")
        clock = cell.removeprefix(match[1] or "")
        try:
            return datetime.fromisoformat(date + "0" * (clock[1] == ":") + clock)
        except ValueError:
            pass
    raise ValueError(f"is '{cell}'; give seconds, or times as in 2026-03-01 14:30:00.25")
