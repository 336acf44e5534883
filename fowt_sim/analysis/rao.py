"""Response amplitude operators from time series."""

import numpy as np
import xarray as xr

from fowt_sim.analysis.series import as_series
from fowt_sim.analysis.transfer import (
    Transfer,
    broadband_transfer,
    regular_frequency,
    regular_transfer,
)
from fowt_sim.formats.results import FREQUENCY, Quantity, provenance
from fowt_sim.inputs.errors import InputError
from fowt_sim.numerics.arrays import Floats

_MIN_CYCLES = 2
_PER_METRE = "channel units/m"


def rao(dataset: xr.Dataset) -> xr.Dataset:
    """Every channel's response to `wave_elevation`. A regular wave gives one frequency."""
    series = as_series(dataset)
    wave, responses = series.channel("wave_elevation"), series.without("wave_elevation")
    if np.ptp(wave) == 0:
        raise InputError("wave_elevation is constant: an RAO needs waves")
    if not responses.names:
        raise InputError("there is no response channel beside wave_elevation")
    frequency = regular_frequency(wave, series.step)
    if frequency is None:
        transfer = broadband_transfer(wave, responses.values, series.step)
    elif frequency * wave.size * series.step < _MIN_CYCLES:
        raise InputError(f"the record is too short: an RAO needs {_MIN_CYCLES} waves or more")
    else:
        transfer = regular_transfer(wave, responses.values, series.step, frequency)
    return _as_dataset(transfer).assign_coords(responses.coordinates())


def _as_dataset(transfer: Transfer) -> xr.Dataset:
    amplitude = np.abs(transfer.gain)
    highest = np.nan_to_num(amplitude, nan=-1.0).argmax(axis=1)
    curves = {
        "amplitude": (amplitude, Quantity(_PER_METRE, "response for each metre of wave amplitude")),
        "phase": (
            np.angle(transfer.gain, deg=True),
            Quantity("degree", "lead over the wave at the origin"),
        ),
        "coherence": (
            transfer.coherence,
            Quantity("1", "share of the response that is linear in the wave"),
        ),
    }
    figures = {
        "peak": (
            amplitude[np.arange(len(amplitude)), highest],
            Quantity(_PER_METRE, "largest amplitude"),
        ),
        "peak_frequency": (transfer.frequency[highest], Quantity("Hz", "frequency of the peak")),
        "area": (
            _area(transfer.frequency, amplitude),
            Quantity(f"{_PER_METRE} Hz", "area under the amplitude"),
        ),
    }
    return xr.Dataset(
        {name: (("channel", "frequency"), v, what.attrs) for name, (v, what) in curves.items()}
        | {name: (("channel",), v, what.attrs) for name, (v, what) in figures.items()},
        {"frequency": ("frequency", transfer.frequency, FREQUENCY.attrs)},
        provenance(),
    )


def _area(frequency: Floats, amplitude: Floats) -> Floats:
    """Over the frequencies where the sea has energy. One frequency has no area."""
    if frequency.size == 1:
        return np.full(len(amplitude), np.nan)
    strips = 0.5 * (amplitude[:, 1:] + amplitude[:, :-1]) * np.diff(frequency)
    return np.asarray(np.nansum(strips, axis=1))
