"""Response amplitude operators from time series."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from fowt_sim.analysis.series import as_series
from fowt_sim.analysis.transfer import (
    broadband_transfer,
    regular_frequency,
    regular_transfer,
)
from fowt_sim.formats.raos import rao_dataset
from fowt_sim.inputs.errors import InputError

_MIN_CYCLES = 2
# A resonance with 2 % damping is then two spectral lines wide.
_RESOLVING_CYCLES = 50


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
    raos = rao_dataset(*transfer, responses.names, responses.units)
    doubts = _unresolved_peaks(raos, wave.size * series.step) if frequency is None else []
    return raos.assign_attrs(warnings="\n".join(doubts))


def _unresolved_peaks(raos: xr.Dataset, duration: float) -> Iterator[str]:
    for name in ("heave", "roll", "pitch"):
        if name in raos["channel"]:
            cycles = duration * float(raos["peak_frequency"].sel(channel=name))
            if cycles < _RESOLVING_CYCLES and raos["peak"].sel(channel=name) > 0.05:
                yield (
                    f"the record is too short for the peak of the {name} RAO: it holds "
                    f"{cycles:.0f} of its periods, and {_RESOLVING_CYCLES} are needed"
                )
