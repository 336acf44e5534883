import re
import shlex
from pathlib import Path

import pytest
from helpers import ROOT, code_blocks, command

import fowt_sim
from fowt_sim.analysis.statistics import differences
from fowt_sim.api.records import write_record
from fowt_sim.inputs.fields import Record
from fowt_sim.inputs.scatter import read_scatter
from fowt_sim.inputs.scenario import Scenario
from fowt_sim.inputs.study import Study


def test_the_tutorial_runs_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, language, text in code_blocks("docs/tutorial.md"):
        if language == "yaml":
            Path(name).write_text(text)
        elif language == "python":
            exec(text, {})
        else:
            for line in text.splitlines():
                outcome = command(*shlex.split(line)[1:], cwd=tmp_path)
                assert outcome.returncode == 0, outcome.stderr
    assert re.search(
        r"diameter=28, height=\d ranks first", Path("plates/report.html").read_text("utf-8")
    )


def test_the_readmes_python_runs_and_ci_has_its_test_command(capsys):
    """Its first block is run in test_install.py."""
    _, tests, python = code_blocks("README.md")
    exec(python.text, {})
    assert len(capsys.readouterr().out.split()) == 2
    assert tests.text.strip() in (ROOT / ".ci" / "run").read_text()


def test_a_tank_test_is_compared_as_the_manual_says(tmp_path):
    """The tank's record is a 1:50 copy of a simulation, so the comparison must find it again."""
    sea = fowt_sim.load_scenario("oc4_irregular_strip", {"duration": 600})
    tank = fowt_sim.scale(fowt_sim.simulate(sea), 1 / 50, water_density=1000)
    write_record(tank[["wave_elevation", "heave", "fairlead_tension"]], tmp_path / "tank.csv")
    commands, diagram = code_blocks("docs/records.md")
    for line in commands.text.splitlines():
        outcome = command(*shlex.split(line)[1:], cwd=tmp_path)
        assert outcome.returncode == 0, outcome.stderr
    both = differences(
        *(fowt_sim.read_record(tmp_path / n, start=200, end=550) for n in ("full.csv", "model.nc"))
    )
    # Tension follows surge, which rings for longest after the join.
    for channel, share in (("heave", 0.01), ("fairlead_tension_1", 0.03)):
        measured, simulated = both["std"].sel(channel=channel).values
        assert simulated == pytest.approx(measured, rel=share)

    (tmp_path / "seas.csv").write_text(diagram.text)
    last = read_scatter(tmp_path / "seas.csv")[-1]
    assert last == (15 / 65, {"significant_height": 3, "peak_period": 10})


def records(base):
    for record in base.__subclasses__():
        yield record
        yield from records(record)


def test_every_input_key_is_documented():
    pages = ((ROOT / "docs" / name).read_text("utf-8") for name in ("inputs.md", "turbine.md"))
    words = set(re.findall(r"\w+", " ".join(pages)))
    keys = {key for record in {Scenario, Study, *records(Record)} for key in record.model_fields}
    assert keys - words == set()
