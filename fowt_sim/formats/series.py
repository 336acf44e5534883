"""Time series from our netCDF files or from CSV, and tables out to CSV."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import xarray as xr

from fowt_sim.formats.atomic import write_text
from fowt_sim.formats.results import CHANNELS, TIME, read_dataset
from fowt_sim.inputs.tables import read_columns


def read_series(path: Path) -> xr.Dataset:
    """A CSV file has a `time` column, and channels in the names and units of our results."""
    if path.suffix.lower() == ".nc":
        return read_dataset(path)
    columns = read_columns(path, ["time"])
    time = columns.pop("time")
    variables = {}
    for name, values in columns.items():
        known = CHANNELS.get(name) or CHANNELS.get(name.rstrip("_0123456789"))
        variables[name] = ("time", values, known.attrs if known else {})
    return xr.Dataset(variables, {"time": ("time", time, TIME.attrs)})


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in (header, *rows))
    write_text(path, text.getvalue())


def write_flat_csv(dataset: xr.Dataset, path: Path) -> None:
    """One row for each point of the dataset's grid."""
    table = dataset.to_dataframe(
        list(dict.fromkeys(d for v in dataset.values() for d in v.dims))
    ).reset_index()
    write_csv(path, list(table.columns), table.itertuples(index=False))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.7g}" if math.isfinite(value) else ""
    text = str(value)
    # A spreadsheet would run a name that starts like a formula.
    return f"'{text}" if isinstance(value, str) and text.startswith(tuple("=+-@")) else text
