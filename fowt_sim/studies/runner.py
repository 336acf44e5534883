"""Running a planned study."""

from pathlib import Path
from typing import NamedTuple

import xarray as xr

from fowt_sim.formats.atomic import prepare_output
from fowt_sim.formats.results import write_dataset, write_partial
from fowt_sim.inputs.errors import SimulationError
from fowt_sim.inputs.scenario import Scenario
from fowt_sim.solver.simulation import Progress, simulate
from fowt_sim.studies.batch import run_batch
from fowt_sim.studies.cases import Plan
from fowt_sim.studies.figures import BROADBAND, MAIN, Findings, hull_findings, run_findings
from fowt_sim.studies.summary import summarise


class Run(NamedTuple):
    case: str
    kind: str
    scenario: Scenario
    wants_rao: bool
    path: Path | None


def run_plan(
    plan: Plan, folder: Path | None, jobs: int | None = None, progress: Progress | None = None
) -> xr.Dataset:
    """With a `folder`, each run's series are written under `cases` as soon as it ends."""
    rao_kind = BROADBAND if plan.study.broadband else MAIN
    runs = []
    for case in plan.cases:
        for kind, scenario in case.runs.items():
            path = None
            if folder:
                # Workers outlive a change of the working folder.
                path = folder.absolute() / "cases" / ("" if kind == MAIN else kind) / case.file_name
                prepare_output(path)
            runs.append(Run(case.name, kind, scenario, kind == rao_kind, path))

    # Any panel solutions are made here, one at a time on all cores, and the runs find them cached.
    findings = {
        case.name: [hull_findings(case.runs[MAIN])] if case.runs else [] for case in plan.cases
    }
    outcomes = run_batch(_execute, runs, [run.scenario for run in runs], jobs, progress)
    for run, outcome in zip(runs, outcomes, strict=True):
        findings[run.case].append(outcome)
    return summarise(plan, findings)


def _execute(run: Run) -> Findings:
    try:
        result = simulate(run.scenario)
    except SimulationError as error:
        if run.path and error.result is not None:
            write_partial(error.result, run.path)
        return Findings(fault=str(error) if run.kind == MAIN else f"{run.kind}: {error}")
    if run.path:
        write_dataset(result, run.path)
    return run_findings(run.kind, result, run.wants_rao)
