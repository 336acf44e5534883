"""The commands that work on any record: ours, a tank's or OpenFAST's."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import fowt_sim
from fowt_sim.cli.options import (
    PICTURES,
    RESULTS,
    Columns,
    TableOutput,
    output_option,
    require_suffix,
)
from fowt_sim.cli.terminal import print_tables, save_table, warn
from fowt_sim.inputs.errors import InputError

if TYPE_CHECKING:
    import xarray as xr

_HELP = "Time series: .nc, .csv, .tsv, .txt, .xlsx, or OpenFAST's .out or .outb."
Record = Annotated[Path, typer.Argument(metavar="FILE", help=_HELP)]
Channels = Annotated[str | None, typer.Option(help="As in heave,pitch.")]
Start = Annotated[float | None, typer.Option(help="Leave out the seconds before this time.")]


@contextmanager
def opened(
    file: Path, columns: list[str] | None, start: float | None = None, output: Path | None = None
) -> Iterator["xr.Dataset"]:
    """The record. Errors in the context are given its name."""
    if output and output.resolve() == file.resolve():
        raise InputError(f"{output}: the output would replace the series that it comes from")
    pairs = [column.partition("=") for column in columns or []]
    if not all(name and heading for name, _, heading in pairs):
        raise InputError("--column should be NAME=HEADING, as in heave=z")
    record = fowt_sim.read_record(file, {name: heading for name, _, heading in pairs})
    warn(record.attrs.get("repairs", ""))
    try:
        yield record if start is None else record.sel(time=slice(start, None))
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def rao(
    file: Record, output: TableOutput = None, columns: Columns = None, start: Start = None
) -> None:
    """Estimate RAOs from time series."""
    from fowt_sim.report.run_tables import rao_table

    with opened(file, columns, start, output) as record:
        raos = fowt_sim.rao(record)
    print_tables([rao_table(raos)])
    warn(raos.attrs.get("warnings", ""))
    save_table(raos, output, ["amplitude", "phase", "coherence"])


def decay(
    file: Record,
    channel: Annotated[
        str | None, typer.Option(help="Default: the motion that starts furthest out.")
    ] = None,
    columns: Columns = None,
    start: Start = None,
) -> None:
    """The period and the damping of a free decay."""
    from fowt_sim.analysis.statistics import released_motion
    from fowt_sim.report.record_tables import decay_table

    with opened(file, columns, start) as record:
        channel = channel or released_motion(record)
        print_tables([decay_table(channel, fowt_sim.decay(record, channel))])


def spectrum(
    file: Record, output: TableOutput = None, columns: Columns = None, start: Start = None
) -> None:
    """Spectra and their moments."""
    from fowt_sim.report.record_tables import spectrum_table

    with opened(file, columns, start, output) as record:
        spectra = fowt_sim.spectrum(record)
    print_tables([spectrum_table(spectra)])
    save_table(spectra, output, ["density"])


def stats(
    file: Record, output: TableOutput = None, columns: Columns = None, start: Start = None
) -> None:
    """Each channel's mean, standard deviation and range."""
    from fowt_sim.analysis.statistics import statistics
    from fowt_sim.report.run_tables import statistics_table

    with opened(file, columns, start, output) as record:
        figures = statistics(record)
    print_tables([statistics_table(record)])
    save_table(figures, output)


def plot(
    file: Record,
    output: Annotated[Path | None, output_option("results/NAME.png")] = None,
    channels: Channels = None,
    columns: Columns = None,
    start: Start = None,
) -> None:
    """Draw series, spectra and RAOs, as PNG, SVG or PDF."""
    from fowt_sim.report.record_plots import write_overlay

    path = output or RESULTS / f"{file.stem}.png"
    require_suffix(path, *PICTURES)
    with opened(file, columns, start) as record:
        write_overlay({file.name: record}, channels.split(",") if channels else None, path)
    print(f"Wrote {path}")


def compare(
    first: Annotated[Path, typer.Argument(metavar="A", help=_HELP)],
    second: Annotated[Path, typer.Argument(metavar="B")],
    output: Annotated[Path | None, output_option("results/A_vs_B.png")] = None,
    channels: Channels = None,
    columns: Annotated[
        list[str] | None, typer.Option("--column", metavar="NAME=HEADING", help="For A.")
    ] = None,
    second_columns: Annotated[
        list[str] | None, typer.Option("--column-b", metavar="NAME=HEADING", help="For B.")
    ] = None,
    start: Start = None,
) -> None:
    """Overlay two records' series, spectra and RAOs, with a table of their differences."""
    from fowt_sim.analysis.series import as_series
    from fowt_sim.analysis.statistics import differences
    from fowt_sim.report.record_plots import write_overlay
    from fowt_sim.report.record_tables import difference_table

    path = output or RESULTS / f"{first.stem}_vs_{second.stem}.png"
    require_suffix(path, *PICTURES)
    records = {}
    for label, file, mapped in (("A", first, columns), ("B", second, second_columns)):
        with opened(file, mapped, start) as record:
            as_series(record)
            records[f"{label}: {file.name}"] = record
    print_tables([difference_table(differences(*records.values()))])
    write_overlay(records, channels.split(",") if channels else None, path)
    print(f"Wrote {path}")


def export(
    file: Record,
    output: Annotated[Path | None, output_option("results/NAME.csv; or give FILE.out")] = None,
    columns: Columns = None,
    start: Start = None,
) -> None:
    """Write time series as CSV, or as OpenFAST's text output."""
    from fowt_sim.analysis.series import named_channels
    from fowt_sim.formats.series import write_series

    path = output or RESULTS / f"{file.stem}.csv"
    require_suffix(path, ".csv", ".out")
    with opened(file, columns, start, path) as record:
        channels = {"time": record["time"]} | named_channels(record)
    write_series(channels, path)
    print(f"Wrote {path}")
