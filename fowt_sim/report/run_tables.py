"""One hull, run or RAO as tables."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import xarray as xr

from fowt_sim.analysis.series import named_channels
from fowt_sim.report.tables import Table, number
from fowt_sim.solver.description import QUANTITIES

_STATISTICS = ("mean", "std", "min", "max")


def description_tables(description: Mapping[str, Any]) -> Iterator[Table]:
    rows = [
        (
            quantity.long_name,
            quantity.units,
            "  ".join(map(number, np.atleast_1d(description[name]))),
        )
        for name, quantity in QUANTITIES.items()
    ]
    yield Table("Hull, upright in still water", [("", ""), ("", ""), ("", "")], rows, 2)
    periods = description["natural_periods"]
    cells = [number(period or np.nan) for period in periods.values()]
    yield Table("Natural periods", [(name, "s") for name in periods], [cells], 0)


def statistics_table(result: xr.Dataset) -> Table:
    rows = [
        (name, variable.attrs["units"], *(_statistic(variable, s) for s in _STATISTICS))
        for name, variable in named_channels(result).items()
    ]
    headers = [(name, "") for name in ("channel", "units", *_STATISTICS)]
    return Table(f"{float(result['time'][-1]):g} s simulated", headers, rows, 2)


def _statistic(variable: xr.DataArray, name: str) -> str:
    return number(round(float(getattr(variable.values, name)()), 6))


def rao_table(raos: xr.Dataset) -> Table:
    """Each channel at its peak, which in a regular wave is the only frequency."""
    rows = []
    for name in raos["channel"].values.tolist():
        channel = raos.sel(channel=name)
        peak = channel.sel(frequency=float(channel["peak_frequency"]))
        figures = ("peak", "peak_frequency", "phase", "coherence", "area")
        units = f"{channel['channel_units'].item() or '1'}/m"
        rows.append((name, units, *(number(float(peak[figure]), 3) for figure in figures)))
    headers = [
        ("channel", ""),
        ("units", ""),
        ("peak", ""),
        ("at", "Hz"),
        ("phase", "degree"),
        ("coherence", ""),
        ("area", "x Hz"),
    ]
    return Table("RAOs", headers, rows, 2)
