"""Records drawn over each other: series, spectra and RAOs."""

import contextlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import xarray as xr
from matplotlib.axes import Axes

from fowt_sim.analysis.rao import rao
from fowt_sim.analysis.series import as_series, named_channels
from fowt_sim.analysis.spectra import spectrum
from fowt_sim.inputs.errors import InputError
from fowt_sim.report.page import COLOURS, literal, panels, write_figure

_USUAL = ("wave_elevation", "surge", "heave", "pitch", "rotor_speed", "tower_base_moment")


def write_overlay(
    records: Mapping[str, xr.Dataset], channels: Sequence[str] | None, path: Path
) -> None:
    """By default, the usual channels that all the records share."""
    every = [as_series(record) for record in records.values()]
    shared = [name for name in every[0].names if all(name in other.names for other in every)]
    names = channels or [name for name in _USUAL if name in shared] or shared[: len(_USUAL)]
    for series in every:
        for name in names:
            series.channel(name)
    columns = 2 + ("wave_elevation" in shared)
    figure, axes = panels(len(names), columns, 1.9, sharex="col", width_ratios=[2, 1, 1][:columns])
    rows = {name: axes[columns * row : columns * (row + 1)] for row, name in enumerate(names)}
    for (label, record), colour in zip(records.items(), (COLOURS[0], COLOURS[6]), strict=False):
        _draw(record, rows, {"color": colour, "linewidth": 0.9, "label": literal(label)})
    for panel, label in zip(axes[-columns:], ("time (s)", *["frequency (Hz)"] * 2), strict=False):
        panel.set_xlabel(label)
    figure.legend(
        *axes[0].get_legend_handles_labels(), loc="outside upper right", ncols=2, frameon=False
    )
    write_figure(figure, path)


def _draw(record: xr.Dataset, rows: Mapping[str, list[Axes]], style: dict[str, Any]) -> None:
    channels, density = named_channels(record), spectrum(record)["density"]
    # Up to where the drawn channels have nearly all their variance.
    share = density.sel(channel=list(rows)).cumsum("frequency")
    highest = 1.3 * density["frequency"].where(share <= 0.998 * share.max("frequency")).max()
    gains = None
    with contextlib.suppress(InputError):  # A record in still water has none.
        gains = rao(record)["amplitude"]
    for name, (series, spectra, *raos) in rows.items():
        units = channels[name].attrs.get("units") or "1"
        series.plot(record["time"], channels[name], **style)
        series.set_ylabel(literal(f"{name.replace('_', ' ')}\n({units})"))
        shown = density.sel(channel=name).where(~(density["frequency"] > highest), drop=True)
        spectra.plot(shown["frequency"], shown, **style)
        spectra.set_ylabel(literal(f"spectrum\n(({units})²/Hz)"))
        for panel in raos:
            panel.set_visible(name != "wave_elevation")
            if gains is not None and name != "wave_elevation":
                gain = gains.sel(channel=name)
                panel.plot(gain["frequency"], gain, "o" if gain.size == 1 else "-", **style)
                panel.set_ylabel(literal(f"RAO ({units}/m)"))
