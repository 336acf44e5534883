"""Time series in from any record, and series and tables out."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from fowt_sim.formats.atomic import write_text
from fowt_sim.formats.results import CHANNELS, TIME, Quantity, read_dataset
from fowt_sim.inputs.errors import InputError
from fowt_sim.inputs.tables.columns import in_units, read_table
from fowt_sim.inputs.tables.names import OPENFAST, unit_size
from fowt_sim.inputs.tables.sampling import evenly_sampled
from fowt_sim.version import __version__

_OPENFAST_UNITS = {"degree": "deg", "W": "kW", "N m": "kN-m", "m/s2": "m/s^2"}


def read_series(path: Path, headings: Mapping[str, str] | None = None) -> xr.Dataset:
    """Channels that we know come in our names and units; `repairs` lists any resampling."""
    if path.suffix.lower() == ".nc":
        return _read_netcdf(path, headings or {})
    table = read_table(path, ["time"], None, headings or {})
    if len(table) < 2:
        raise InputError(f"{path}: has no column of numbers but time")
    known = {name: _quantity(name) for name in table}
    columns, notes = evenly_sampled(
        path,
        {n: in_units(path, n, table[n], what.units if what else None) for n, what in known.items()},
    )
    variables = {
        name: ("time", values, (known[name] or Quantity(table[name].units, name)).attrs)
        for name, values in columns.items()
    }
    return xr.Dataset(variables, attrs={"repairs": "\n".join(notes)})


def _read_netcdf(path: Path, headings: Mapping[str, str]) -> xr.Dataset:
    dataset = read_dataset(path)
    try:
        dataset = dataset.rename({theirs: ours for ours, theirs in headings.items()})
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    if "time" not in dataset.coords:
        raise InputError(f"{path}: holds no time series")
    return dataset


def _quantity(name: str) -> Quantity | None:
    return TIME if name == "time" else CHANNELS.get(re.sub(r"_\d+$", "", name))


def write_series(channels: Mapping[str, xr.DataArray], path: Path) -> None:
    """As CSV, or with `.out` in OpenFAST's layout, names and units."""
    units = [str(channel.attrs.get("units", "")) for channel in channels.values()]
    values = np.column_stack([channel.values for channel in channels.values()]).astype(float)
    text = io.StringIO()
    if path.suffix.lower() == ".out":
        theirs = [
            own
            if name.startswith(("rotor_", "fairlead_", "anchor_"))
            else _OPENFAST_UNITS.get(own, own)
            for name, own in zip(channels, units, strict=True)
        ]
        values /= [unit_size(new, old) for new, old in zip(theirs, units, strict=True)]
        names = [OPENFAST.get(name, name) for name in channels]
        # Readers of this format expect the names on the seventh line.
        text.write(f"\nWritten by fowt-sim {__version__}\n\n\n\n\n" + "\t".join(names) + "\n")
        text.write("\t".join(f"({own.replace(' ', '-') or '-'})" for own in theirs) + "\n")
    else:
        headings = (
            f"{name} [{own}]" if own else name for name, own in zip(channels, units, strict=True)
        )
        csv.writer(text, lineterminator="\n").writerow(map(_cell, headings))
    np.savetxt(text, values, "%.9g", "\t" if path.suffix.lower() == ".out" else ",")
    write_text(path, text.getvalue())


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
