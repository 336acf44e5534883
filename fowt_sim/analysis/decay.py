"""Period and damping from a free decay."""

import numpy as np
import xarray as xr
from scipy import optimize, signal, special

from fowt_sim.analysis.series import as_series
from fowt_sim.formats.results import Quantity, provenance
from fowt_sim.inputs.errors import InputError
from fowt_sim.numerics.arrays import Floats

# Swings smaller than this share of the first are ripple or noise.
_SMALLEST_SWING = 0.02
_MIN_EXTREMES = 4


def decay(dataset: xr.Dataset, channel: str) -> xr.Dataset:
    """Fit x'' + 2 zeta w x' + b |x'| x' + w^2 x = 0 to the swings from the largest one on.

    A half cycle of amplitude a loses pi zeta + 4 b a / 3 of its logarithm. The envelope that this
    gives is fitted to the turning points, together with the rest position.
    """
    series = as_series(dataset)
    places, extremes = _extremes(series.channel(channel))
    if extremes.size < _MIN_EXTREMES:
        raise InputError(
            f"{channel} has {extremes.size} turning points; a decay needs {_MIN_EXTREMES} or more"
        )
    times = float(dataset["time"][0]) + series.step * places
    rest, decrement, drag = _fit_envelope(extremes)
    units = series.units[series.names.index(channel)] or "1"
    ratio = decrement / np.hypot(np.pi, decrement)
    return xr.Dataset(
        {
            "period": ((), np.median(times[2:] - times[:-2]), Quantity("s", "damped period").attrs),
            "linear_damping": ((), ratio, Quantity("1", "linear damping ratio").attrs),
            "quadratic_damping": (
                (),
                0.75 * drag,
                Quantity(f"1/{units}", "quadratic damping over mass").attrs,
            ),
            "rest": ((), rest, Quantity(units, f"{channel} at rest").attrs),
            "extreme": ("time", extremes, Quantity(units, f"turning points of {channel}").attrs),
        },
        {"time": ("time", times, Quantity("s", "time").attrs)},
        provenance(),
    )


def _fit_envelope(extremes: Floats) -> tuple[float, float, float]:
    """The rest position, and a half cycle's decrement: linear, and for each unit of amplitude."""
    count = np.arange(extremes.size)
    swing = 0.5 * (extremes[0] - extremes[1])
    scaled = (extremes - extremes[-2:].mean()) / swing

    def misfit(parameters: Floats) -> Floats:
        rest, first, decrement, drag = parameters
        dragged = 1.0 + drag * first * count * special.exprel(-decrement * count)
        return np.asarray(
            rest + (-1.0) ** count * first * np.exp(-decrement * count) / dragged - scaled
        )

    # The bounds allow a swing to grow, but not to overflow.
    least = [-np.inf, 0.0, -5.0 / count.size, -0.5 / count.size]
    best = optimize.least_squares(
        misfit, [0.0, 1.0, 0.01, 0.01], bounds=(least, np.inf), gtol=1e-12
    )
    rest, _, decrement, drag = best.x
    return float(extremes[-2:].mean() + rest * swing), float(decrement), float(drag / abs(swing))


def _extremes(values: Floats) -> tuple[Floats, Floats]:
    """Fractional sample numbers and values of the alternating crests and troughs."""
    start = int(np.argmax(np.abs(values - np.median(values))))
    swinging = values[start:]
    prominence = _SMALLEST_SWING * np.ptp(swinging)
    turns = [signal.find_peaks(sign * swinging, prominence=prominence)[0] for sign in (1, -1)]
    places = start + np.sort(np.concatenate(turns))
    before, at, after = values[places - 1], values[places], values[places + 1]
    # The vertex of the parabola through three samples.
    curvature = before - 2 * at + after
    shift = np.divide(before - after, 2 * curvature, out=np.zeros_like(at), where=curvature != 0)
    extremes = at - 0.25 * (before - after) * shift
    # A release from rest is a turning point too. A record that starts in mid-swing has none there.
    is_release = swinging.size > 2 and abs(swinging[1] - swinging[0]) <= 0.6 * abs(
        swinging[2] - swinging[1]
    )
    if start > 0 or is_release:
        return np.append(start, places + shift), np.append(values[start], extremes)
    return places + shift, extremes
