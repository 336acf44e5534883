"""Running many simulations on all cores."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import joblib

from fowt_sim.inputs.errors import InputError
from fowt_sim.inputs.scenario import Scenario
from fowt_sim.solver.simulation import Progress, compile_solver

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


def run_batch(
    work: Callable[[Task], Outcome],
    tasks: Sequence[Task],
    scenarios: Sequence[Scenario],
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Outcome]:
    """`work` done on each task, in the tasks' order. `scenarios` says how long each will take."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs should be 1 or more (got {jobs})")
    costs = [(run.lead_in + run.duration) / run.time_step for run in scenarios]
    # The longest first, so that no core is left with one at the end.
    order = sorted(range(len(tasks)), key=lambda index: -costs[index])
    workers = min(jobs or joblib.cpu_count(), len(tasks))
    if workers > 1:
        compile_solver(scenarios[0])  # Once here, and not once in each worker.
    finished: Iterator[tuple[int, Outcome]] = joblib.Parallel(
        workers, return_as="generator_unordered", batch_size=1, max_nbytes=None
    )(joblib.delayed(_numbered)(work, index, tasks[index]) for index in order)

    outcomes, done, total = {}, 0.0, sum(costs)
    for index, outcome in finished:
        outcomes[index], done = outcome, done + costs[index]
        if progress:
            progress(done / total)
    return [outcomes[index] for index in range(len(tasks))]


def _numbered(work: Callable[[Task], Outcome], index: int, task: Task) -> tuple[int, Outcome]:
    return index, work(task)
