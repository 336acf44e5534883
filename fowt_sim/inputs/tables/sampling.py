"""Uneven times and short gaps, made into an even record."""

from pathlib import Path

import numpy as np

from fowt_sim.inputs.errors import InputError
from fowt_sim.numerics.arrays import Floats

_LONGEST_GAP = 10
# Times within this share of a step of even ones were only rounded when they were printed.
_ROUNDING = 0.05


def evenly_sampled(path: Path, columns: dict[str, Floats]) -> tuple[dict[str, Floats], list[str]]:
    """The columns, of which `time` is one, and a note of each repair."""
    is_whole = np.asarray(np.isfinite(list(columns.values())).all(axis=0))
    if is_whole.sum() < 2:
        raise InputError(f"{path}: fewer than two rows have all their values")
    rows = np.flatnonzero(is_whole)
    notes = [f"{path}: rows with missing values at the ends were dropped"] * (
        not (is_whole[0] and is_whole[-1])
    )
    kept = np.flatnonzero(np.isfinite(columns["time"][: rows[-1] + 1]))
    columns = {name: values[kept[kept >= rows[0]]] for name, values in columns.items()}
    time = columns.pop("time")
    steps = np.diff(time)
    if steps.min() <= 0:
        at = int(np.argmax(steps <= 0))
        raise InputError(f"{path}: time must increase, but {time[at + 1]:g} follows {time[at]:g}")
    even = np.linspace(time[0], time[-1], time.size)
    if abs(time - even).max() <= _ROUNDING * (even[1] - even[0]):
        time = even
    else:
        step = float(np.median(steps))
        _check_gaps(path, "time", time, step)
        even = np.linspace(time[0], time[-1], round((time[-1] - time[0]) / step) + 1)
        notes.append(f"{path}: the times are uneven, and were resampled every {step:.4g} s")
    for name, values in columns.items():
        is_known = np.isfinite(values)
        if not is_known.all():
            _check_gaps(path, name, time[is_known], even[1] - even[0])
            notes.append(f"{path}: {(~is_known).sum()} missing values of {name} were interpolated")
        if time is not even or not is_known.all():
            from scipy.interpolate import CubicSpline

            columns[name] = CubicSpline(time[is_known], values[is_known])(even)
    return {"time": even} | columns, notes


def _check_gaps(path: Path, name: str, time: Floats, step: float) -> None:
    gaps = np.diff(time)
    if gaps.max() > (_LONGEST_GAP + 1.5) * step:
        raise InputError(
            f"{path}: {name} has a gap of {gaps.max():g} s after {time[gaps.argmax()]:g} s; "
            f"up to {_LONGEST_GAP} samples can be filled"
        )
