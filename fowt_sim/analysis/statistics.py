"""Plain statistics of a record, and the differences between two."""

import numpy as np
import xarray as xr

from fowt_sim.analysis.series import as_series
from fowt_sim.formats.raos import OWN_UNITS, channel_coordinates
from fowt_sim.formats.results import Quantity, provenance
from fowt_sim.inputs.errors import InputError
from fowt_sim.inputs.fields import DEGREES_OF_FREEDOM

_FIGURES = {"mean": "mean", "std": "standard deviation", "min": "least", "max": "greatest"}


def statistics(dataset: xr.Dataset) -> xr.Dataset:
    series = as_series(dataset)
    figures = {
        name: (
            "channel",
            getattr(series.values, name)(axis=1),
            Quantity.mixed(OWN_UNITS, what).attrs,
        )
        for name, what in _FIGURES.items()
    }
    return xr.Dataset(figures, channel_coordinates(series.names, series.units), provenance())


def differences(first: xr.Dataset, second: xr.Dataset) -> xr.Dataset:
    """Both records' `statistics` over `record`, and `rms_difference` where their times overlap."""
    a, b = as_series(first), as_series(second)
    units = dict(zip(b.names, b.units, strict=True))
    shared = [name for name, own in zip(a.names, a.units, strict=True) if units.get(name) == own]
    if not shared:
        raise InputError("the records share no channel with the same name and units")
    time, other = first["time"].values, second["time"].values
    is_shared = (time >= other[0]) & (time <= other[-1])
    gaps = [
        (a.channel(name) - np.interp(time, other, b.channel(name)))[is_shared] for name in shared
    ]
    both = [statistics(record).sel(channel=shared) for record in (first, second)]
    return xr.concat(both, "record", data_vars="all", coords="minimal", compat="override").assign(
        rms_difference=("channel", [np.sqrt(np.mean(g**2)) if g.size else np.nan for g in gaps])
    )


def released_motion(dataset: xr.Dataset) -> str:
    """The record's only channel; or the one motion that starts far from its mean."""
    series = as_series(dataset)
    if len(series.names) == 1:
        return series.names[0]
    offsets = {
        name: abs(series.channel(name)[0] - series.channel(name).mean())
        for name in DEGREES_OF_FREEDOM
        if name in series.names
    }
    large = [name for name, offset in offsets.items() if offset > 0.3 * max(offsets.values())]
    if len(large) != 1:
        raise InputError(
            f"say which channel decays, with --channel: {', '.join(large or series.names)}"
        )
    return large[0]
