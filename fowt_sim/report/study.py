"""A study's files: the dataset, the table and the report."""

import json
from pathlib import Path

import xarray as xr

from fowt_sim.formats.results import write_dataset
from fowt_sim.formats.series import write_csv
from fowt_sim.report import study_plots
from fowt_sim.report.page import save_picture, write_page
from fowt_sim.report.study_tables import failures, findings, study_tables, summary_rows, warnings

# File name: the variable that the figure needs, how it is drawn, and its caption.
_FIGURES = {
    "ranking": (
        "heave_std",
        study_plots.ranking_plot,
        "Response in the scenario's sea, best first.",
    ),
    "raos": ("heave_rao", study_plots.rao_plot, "Response for each metre of wave amplitude."),
    "plate_forces": (
        "heave_plate_drag_force",
        study_plots.plate_force_plot,
        "Forces on plate 1 in the scenario's sea. A hull with no plates shows its bare keel.",
    ),
}


def write_study(summary: xr.Dataset, folder: Path) -> None:
    write_dataset(summary, folder / "study.nc")
    write_csv(folder / "summary.csv", *summary_rows(summary))
    shown = study_plots.best_cases(summary)
    pictures = {
        name: save_picture(draw(shown), folder / "figures" / f"{name}.png", caption)
        for name, (needed, draw, caption) in _FIGURES.items()
        if needed in shown and shown[needed].notnull().any()
    }
    if "variant_rank" in summary:
        caption, path = "The variants across the sweep.", folder / "figures" / "sweep.png"
        pictures = {
            "sweep": save_picture(study_plots.sweep_plot(summary), path, caption)
        } | pictures
    write_page(
        "study.html",
        folder / "report.html",
        title=summary.attrs["title"],
        findings=findings(summary),
        failures=[*failures(summary), *warnings(summary)],
        pictures=pictures,
        shown=shown.sizes["case"],
        cases=summary.sizes["case"],
        tables=list(study_tables(summary)),
        study=json.loads(summary.attrs["study"]),
        overrides=json.loads(summary.attrs["overrides"]),
    )
