import ast
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from helpers import command

from fowt_sim.numerics.compiling import cache_root, kernel_fingerprint

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "fowt_sim"
ROWS = [
    "version numerics inputs",
    "environment geometry formats",
    "aero hydro mooring structure control",
    "solver analysis",
    "studies",
    "report",
    "api",
    "cli __init__ __main__",
]
ROW = {name: row for row, names in enumerate(ROWS) for name in names.split()}
SAME_ROW = {("__main__", "cli")}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield node.module.split(".")
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def test_packages_import_only_from_rows_below():
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for top, *rest in imports(path):
            assert top != "matplotlib" or own == "report", path
            if top == "fowt_sim" and rest and rest[0] != own:
                is_basic = ROW[own] == ROW[rest[0]] == 0
                assert ROW[rest[0]] < ROW[own] or is_basic or (own, rest[0]) in SAME_ROW, (
                    path,
                    rest,
                )


def test_editing_any_kernel_file_changes_the_cache_key(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__"))
    keys = [kernel_fingerprint(copy)]
    for path in copy.rglob("*.py"):
        if "\n@kernel" in (source := path.read_text(encoding="utf-8")):
            path.write_text(source + "# edited\n", encoding="utf-8")
            keys.append(kernel_fingerprint(copy))
    assert len(set(keys)) == len(keys) > 20


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The environment of a wheel unpacked outside the checkout, with an empty cache."""
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder],
        cwd=ROOT,
        check=True,
    )
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    # Panel solutions take minutes and are tested elsewhere, so those are shared.
    if (solutions := cache_root() / "panels").is_dir():
        shutil.copytree(solutions, folder / "cache" / "panels")
    return os.environ | {
        "PYTHONPATH": str(folder / "site"),
        "FOWT_SIM_CACHE": str(folder / "cache"),
    }


def test_a_wheel_runs_the_study_and_verify_and_compiles_once(installed, tmp_path):
    where = "import fowt_sim.inputs.files as files; print(files.BUNDLED)"
    bundled = subprocess.check_output(
        [sys.executable, "-c", where], cwd=tmp_path, env=installed, text=True
    )
    assert bundled.startswith(installed["PYTHONPATH"])

    short = ("--set", "duration=100", "--set", "broadband.duration=600")
    study = command("study", "jask_heave_plates", *short, cwd=tmp_path, env=installed)
    assert study.returncode == 0, study.stderr
    assert study.stderr.count("Compiling the solver (time loop)") == 1
    assert (tmp_path / "results" / "jask_heave_plates" / "report.html").is_file()

    verify = command("verify", cwd=tmp_path, env=installed)
    assert verify.returncode == 0
    assert "Compiling" not in verify.stderr
    assert not list(Path(installed["PYTHONPATH"]).rglob("*.nb[ic]"))
