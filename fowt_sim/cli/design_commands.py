"""The commands of the design loop."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import fowt_sim
from fowt_sim.cli.options import (
    RESULTS,
    Jobs,
    ScenarioArgument,
    Settings,
    TableOutput,
    output_option,
    parse_numbers,
    parse_settings,
    require_suffix,
)
from fowt_sim.cli.terminal import print_tables, progress_bar, save_table
from fowt_sim.inputs.errors import InputError

if TYPE_CHECKING:
    from fowt_sim.inputs.scenario import Scenario

Headings = Annotated[str | None, typer.Option(help="Degrees, as in 0,30,90.")]
_RECORDS = (".nc", ".csv", ".tsv", ".txt", ".dat", ".xlsx", ".out", ".outb")
_WATERS = {"fresh": 1000.0, "salt": 1025.0}


def response(
    scenario: ScenarioArgument,
    headings: Headings = None,
    periods: Annotated[str | None, typer.Option(help="Seconds, as in 8,10,12.")] = None,
    output: TableOutput = None,
    settings: Settings = None,
) -> None:
    """RAOs in the frequency domain, with drag linearised for the scenario's sea."""
    from fowt_sim.report.run_tables import rao_table

    loaded = fowt_sim.load_scenario(scenario, parse_settings(settings))
    frequencies = (
        [1 / p if p else 0.0 for p in parse_numbers("--periods", periods)] if periods else None
    )
    raos = fowt_sim.response(
        loaded,
        frequencies=frequencies,
        headings=parse_numbers("--headings", headings) if headings else None,
    )
    each = (
        [raos.isel(heading=index) for index in range(raos.sizes["heading"])] if headings else [raos]
    )
    print_tables(
        rao_table(one)._replace(title=f"RAOs at {float(one['heading']):g} degrees") for one in each
    )
    save_table(raos, output, ["amplitude", "phase", "coherence"])


def extremes(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="A scenario, or time series.")],
    hours: Annotated[str, typer.Option(help="Storm durations, as in 1,3,6.")] = "3",
    heights: Annotated[str | None, typer.Option(help="Significant heights, as in 2,5,8.")] = None,
    headings: Headings = None,
    risk: Annotated[float, typer.Option(help="Of passing the design extreme.")] = 0.01,
    storms: Annotated[int, typer.Option(help="How many such storms the risk is shared over.")] = 1,
    output: TableOutput = None,
    settings: Settings = None,
) -> None:
    """Most probable and design extremes against wave height, duration and heading."""
    from fowt_sim.formats.series import read_series
    from fowt_sim.report.run_tables import grid_table

    is_series = Path(source).suffix.lower() in _RECORDS and not settings
    result = fowt_sim.extremes(
        read_series(Path(source))
        if is_series
        else fowt_sim.load_scenario(source, parse_settings(settings)),
        hours=parse_numbers("--hours", hours),
        heights=parse_numbers("--heights", heights) if heights else None,
        headings=parse_numbers("--headings", headings) if headings else None,
        risk=risk,
        storms=storms,
    )
    moving = result.isel(
        channel=(result["std"] > 1e-9).any([d for d in result["std"].dims if d != "channel"]).values
    )
    print_tables([grid_table("Extremes about the mean", moving)])
    save_table(result, output)


def operability(
    scenario: ScenarioArgument,
    scatter: Annotated[
        Path,
        typer.Argument(
            metavar="SCATTER", help="A CSV of significant_height, peak_period and probability."
        ),
    ],
    limits: Annotated[
        list[str] | None,
        typer.Option("--limit", metavar="CHANNEL=AMPLITUDE", help="As in heave=1.1. Repeatable."),
    ] = None,
    years: Annotated[float, typer.Option(help="For the long-term extremes.")] = 20.0,
    risk: Annotated[float, typer.Option(help="Of passing the design extreme in that time.")] = 0.01,
    output: TableOutput = None,
    settings: Settings = None,
) -> None:
    """Uptime within motion limits, and long-term extremes, over a scatter table."""
    from fowt_sim.report.run_tables import grid_table

    amplitudes = {
        name: parse_numbers("--limit", str(value))[0]
        for name, value in parse_settings(limits, "--limit").items()
    }
    loaded = fowt_sim.load_scenario(scenario, parse_settings(settings))
    result = fowt_sim.operability(loaded, scatter, amplitudes, years=years, risk=risk)
    print_tables(
        [grid_table(f"Over {years:g} years", result[["channel_uptime", "most_probable", "design"]])]
    )
    print(f"Uptime within all limits: {float(result['uptime']):.1%}")
    save_table(result, output)


def scale(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="A scenario, or a result file.")],
    ratio: Annotated[
        str | None, typer.Option(help="New to old: 1:200 makes a model, 200:1 undoes it.")
    ] = None,
    water: Annotated[
        str | None, typer.Option(help="The new water: fresh, salt or a density.")
    ] = None,
    basin: Annotated[
        str | None, typer.Option(help="Find the scales that fit: '{depth: 1.15, width: 2.5}'.")
    ] = None,
    output: Annotated[Path | None, output_option("results/NAME_scaled.yaml or .nc")] = None,
    settings: Settings = None,
) -> None:
    """Froude and Cauchy scaling of a scenario or a result; or the scales that a basin allows."""
    from fowt_sim.formats.results import read_dataset, write_dataset
    from fowt_sim.formats.scenario_file import write_scenario

    if (ratio is None) == (basin is None):
        raise InputError("give either --ratio or --basin")
    if basin:
        _print_basin(fowt_sim.load_scenario(source, parse_settings(settings)), basin)
        return
    new, old, *rest = [*parse_numbers("--ratio", str(ratio).replace(":", ",")), 1.0]
    factor = new / old if old and len(rest) < 2 else 0.0
    density = (_WATERS.get(water) or parse_numbers("--water", water)[0]) if water else None
    suffix = ".nc" if Path(source).suffix.lower() == ".nc" and not settings else ".yaml"
    path = output or RESULTS / f"{Path(source).stem}_scaled{suffix}"
    require_suffix(path, suffix)
    if path.resolve() == Path(source).resolve():
        raise InputError(f"{path}: the copy would replace its original")
    if suffix == ".nc":
        write_dataset(
            fowt_sim.scale(read_dataset(Path(source)), factor, water_density=density), path
        )
    else:
        write_scenario(
            fowt_sim.scale(
                fowt_sim.load_scenario(source, parse_settings(settings)),
                factor,
                water_density=density,
            ),
            path,
        )
    print(f"Wrote {path}")


def _print_basin(scenario: "Scenario", basin: str) -> None:
    import inspect

    from fowt_sim.inputs.files import parse_yaml

    keys, sizes = (
        list(inspect.signature(fowt_sim.basin_scales).parameters)[1:],
        parse_yaml(basin, "--basin"),
    )
    if (
        not isinstance(sizes, dict)
        or "depth" not in sizes
        or not all(k in keys and type(v) in (int, float) for k, v in sizes.items())
    ):
        raise InputError(f"--basin takes numbers for depth and any of {', '.join(keys[1:])}")
    found = fowt_sim.basin_scales(scenario, **sizes)
    print(
        f"The model can be no larger than 1:{found['largest_model']:.4g}, for the "
        f"{found['largest_model_limit']},"
    )
    print(
        f"and no smaller than 1:{found['smallest_model']:.4g}, for the "
        f"{found['smallest_model_limit']}."
    )
    if not found["is_possible"]:
        print("No scale meets both.")


def optimise(
    study: Annotated[
        str,
        typer.Argument(
            metavar="STUDY", help="A YAML file, or a bundled name such as amirkabir_hull."
        ),
    ],
    output: Annotated[Path | None, output_option("results/NAME/")] = None,
    jobs: Jobs = None,
    settings: Settings = None,
) -> None:
    """Search for the designs that best trade several objectives.

    Exits with 1 if none is feasible.
    """
    from fowt_sim.report.optimisation import optimisation_findings, pareto_table

    folder = output or RESULTS / Path(study).stem
    with progress_bar("Searching") as progress:
        result = fowt_sim.optimise(
            study, parse_settings(settings), output=folder, jobs=jobs, progress=progress
        )
    print_tables([pareto_table(result, 15)] if result.sizes["design"] else [])
    print(
        *optimisation_findings(result),
        f"Wrote {folder / 'report.html'}, pareto.csv and optimisation.nc",
        sep="\n",
    )
    raise typer.Exit(bool(result.attrs["reason"]))
