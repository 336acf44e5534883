"""A newcomer's own turbine, the commands that help to write files, and the limits on them."""

import json

import jsonschema
import numpy as np
import pytest
from helpers import command, member

import fowt_sim
from fowt_sim.inputs.files import BUNDLED, read_yaml
from fowt_sim.inputs.schema import file_schema

BLADE = """title
3 NumBlNds - nodes
BlSpn BlCrvAC BlTwist BlChord BlAFID
(m) (m) (deg) (m) (-)
0 0 10 4 1
30 0 5 3 1
61.5 0 0 1 1
"""
AIRFOIL = "! a plate\n2 NumTabs\n" + "".join(
    f"{re} Re ! millions\n3 NumAlf\n! rows\n-180 0 {cd} 0\n0 0.5 {cd} 0\n180 0 {cd} 0\n"
    for re, cd in ((1, 0.02), (5, 0.01))
)
STRUCTURE = """2 NBlInpSt
2 BldFlDmp(1)
1.5 AdjBlMs
1 AdjFlSt
2 AdjEdSt
BlFract PitchAxis StrcTwst BMassDen FlpStff EdgStff
(-) (-) (deg) (kg/m) (Nm^2) (Nm^2)
0 0.25 10 200 1.0D10 1e10
1 0.25 0 200 1e9 1e9
"""
TOWER = """3 NTwInpSt
1 TwrFADmp(1)
1 AdjTwMa
1 AdjFASt
HtFract TMassDen TwFAStif TwSSStif
(-) (kg/m) (Nm^2) (Nm^2)
0 4000 6e11 6e11
0.5 3000 3e11 3e11
1 2000 1e11 1e11
"""
MOORDYN = """--- MoorDyn Input File ---
A mooring
--- LINE TYPES ---
Name Diam MassDen EA BA/-zeta EI Cd Ca CdAx CaAx
(-) (m) (kg/m) (N) (N-s/-) (-) (-) (-) (-) (-)
main 0.0766 113.35 7.536E8 -1 0 2.0 0.8 0.4 0.25
--- POINTS ---
ID Attachment X Y Z M V CdA CA
(-) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
1 Fixed -837.6 0 -200 0 0 0 0
2 Vessel -40.868 0 -14 0 0 0 0
3 Fixed 837.6 0 -200 0 0 0 0
4 Vessel 40.868 0 -14 0 0 0 0
--- LINES ---
ID LineType AttachA AttachB UnstrLen NumSegs Outputs
(-) (-) (-) (-) (m) (-) (-)
1 main 1 2 835.35 12 -
2 main 4 3 835.35 12 -
--- OUTPUTS ---
"""
FILES = {"blade": BLADE, "blade_structure": STRUCTURE, "tower": TOWER, "mooring": MOORDYN}


def own_turbine(folder, **changed):
    for name, content in (FILES | {"foil": AIRFOIL} | changed).items():
        (folder / f"{name}.dat").write_text(content)
    files = {name: f"{name}.dat" for name in FILES} | {"airfoils": ["foil.dat"]}
    scenario = {"base": "jask", "turbine": {"openfast": files}}
    (folder / "own.yaml").write_text(json.dumps(scenario))
    return fowt_sim.load_scenario(folder / "own.yaml").turbine


def test_a_turbine_from_openfasts_files(tmp_path):
    turbine = own_turbine(tmp_path)
    rotor, middle, line = turbine.rotor, turbine.tower.stations[1], turbine.mooring["line_2"]
    assert (rotor.stations[1].radius, rotor.stations[1].chord) == (31.5, 3)
    assert rotor.airfoils["airfoil_1"].reynolds[::3] == (1e6, 5e6)
    assert rotor.blade_mass == pytest.approx(300 * 61.5)
    assert rotor.blade_second_moment == pytest.approx(100 * 61.5**3, rel=1e-5)
    assert (rotor.structure.edge_stiffness[0], rotor.structure.damping) == (2e10, 0.02)
    assert (middle.height, middle.diameter) == pytest.approx((48.8, 5.185))
    assert (line.fairlead, line.anchor, line.drag) == ((40.868, 0, -14), (837.6, 0), 2)


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"blade": BLADE.replace("3 Num", "4 Num")}, "blade.dat.*4 rows"),
        ({"tower": BLADE}, "tower.dat has no table of HtFract"),
        ({"foil": TOWER}, "foil.dat has no NumAlf"),
        ({"mooring": MOORDYN.replace("2 Vessel", "2 Free")}, "number 1"),
    ],
)
def test_a_bad_openfast_file_names_its_cause(tmp_path, changed, cause):
    with pytest.raises(fowt_sim.InputError, match=cause):
        own_turbine(tmp_path, **changed)


def test_new_copies_a_turbine_that_loads_and_overwrites_nothing(tmp_path):
    assert "oc4_semi" in command("list", cwd=tmp_path).stdout
    assert command("new", "mine.yaml", "--from", "oc4_semi", cwd=tmp_path).returncode == 0
    own, bundled = (
        fowt_sim.load_scenario({"turbine": name, "site": "oc4"}).turbine
        for name in (tmp_path / "mine.yaml", "oc4_semi")
    )
    assert own == bundled
    assert "already exists" in command("new", "mine.yaml", cwd=tmp_path).stderr


def test_the_schemas_pass_the_bundled_files_and_catch_a_slip(tmp_path):
    for folder in ("turbines", "sites", "scenarios"):
        for path in (BUNDLED / folder).rglob("*.yaml"):
            document = read_yaml(path)
            kind = "study" if "scenario" in document else folder[:-1]
            schema = file_schema("optimisation" if "objectives" in document else kind)
            jsonschema.Draft202012Validator(schema).validate(document)
    schema = json.loads(command("schema", cwd=tmp_path).stdout)
    with pytest.raises(jsonschema.ValidationError, match="duraton"):
        jsonschema.validate({"base": "jask", "duraton": 5}, schema)


def test_describe_draws_the_floater(tmp_path):
    assert command("describe", "issc_tlp", "--drawing", "tlp.png", cwd=tmp_path).returncode == 0
    assert (tmp_path / "tlp.png").stat().st_size > 10_000


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_scenario_in_any_encoding(tmp_path, encoding):
    (tmp_path / "a.yaml").write_bytes("# at 30°\r\nbase: jask\r\nduration: 77\r\n".encode(encoding))
    assert fowt_sim.load_scenario(tmp_path / "a.yaml").duration == 77


def test_input_past_a_limit_is_refused(tmp_path):
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]
    (tmp_path / "a.yaml").write_text("\n".join(["a0: &a0 [1]", *levels]))
    with pytest.raises(fowt_sim.InputError, match="aliases"):
        fowt_sim.load_scenario(tmp_path / "a.yaml")
    many = member([9, 0, -5], [9, 0, 5], diameter=1, headings=list(np.arange(2001) / 10))
    with pytest.raises(fowt_sim.InputError, match="limit of 2,000"):
        fowt_sim.load_scenario("jask", {"turbine.hull.members.many": many})
    sweep = dict.fromkeys(("duration", "transient", "site.tide"), tuple(range(1, 99)))
    with pytest.raises(fowt_sim.InputError, match="limit of 20,000 cases"):
        fowt_sim.run_study({"scenario": "jask", "sweep": sweep})


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({}, ""),
        ({"site.waves.peak_period": 6}, "strip theory is outside its range"),
        ({"turbine.mooring.chain.length": 815}, "lifts its anchor"),
        (
            {"turbine.heave_plates": {"height": 18, "diameter": 20, "fill": 0.75}},
            "reaches the surface",
        ),
    ],
)
def test_a_run_outside_its_models_range_says_so(changes, warning):
    found = fowt_sim.simulate(fowt_sim.load_scenario("jask", changes | {"duration": 300}))
    assert warning in found.attrs["warnings"]
    assert bool(warning) == bool(found.attrs["warnings"])
