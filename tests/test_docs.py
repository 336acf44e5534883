import re
import shlex
from pathlib import Path

from helpers import ROOT, code_blocks, command

from fowt_sim.inputs.fields import Record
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


def records(base):
    for record in base.__subclasses__():
        yield record
        yield from records(record)


def test_every_input_key_is_documented():
    pages = ((ROOT / "docs" / name).read_text("utf-8") for name in ("inputs.md", "turbine.md"))
    words = set(re.findall(r"\w+", " ".join(pages)))
    keys = {key for record in {Scenario, Study, *records(Record)} for key in record.model_fields}
    assert keys - words == set()
