"""One record, saved in many ways, and the commands that read it."""

import struct

import numpy as np
import openpyxl
import pytest
import xarray as xr
from helpers import command

import fowt_sim
from fowt_sim.inputs.scatter import read_scatter
from fowt_sim.inputs.tables.numbers import parse

TIME = np.arange(4000) * 0.25
PERSIAN = str.maketrans("0123456789.", "".join(map(chr, [*range(0x6F0, 0x6FA), 0x66B])))
TITLE = "".join(map(chr, (0x622, 0x632, 0x645, 0x648, 0x646)))


def sea(time, seed=0, gain=1.0, delay=0.0):
    random = np.random.default_rng(seed)
    frequency, phase = random.uniform(0.05, 0.2, 300), random.uniform(0, 7, 300)
    return 0.05 * gain * np.cos(2 * np.pi * np.outer(time - delay, frequency) + phase).sum(axis=1)


def columns(time=TIME):
    return np.column_stack([time, sea(time), sea(time, 0, 0.5, 1), sea(time, 0, 2, 0)])


def text(header="time,wave_elevation,heave,pitch", delimiter=",", scale=1, values=None):
    rows = (columns() if values is None else values) * scale
    return "\n".join([header, *(delimiter.join(f"{v:.7f}" for v in row) for row in rows)]) + "\n"


def with_gaps():
    values = columns()
    values[100:102, 2] = np.nan
    return text(values=np.delete(values, [500, 501, 900], axis=0)).replace("nan", "")


UNITS = [1, 100, 1000, np.pi / 180]
FORMS = {
    "tabs": lambda: text("time\twave_elevation\theave\tpitch", "\t"),
    "spaces": lambda: text("Time [s] Wave elevation [m] Heave [m] Pitch [deg]", "   "),
    "numpy": lambda: text("# time wave_elevation heave pitch", " "),
    "mark": lambda: text().encode("utf-8-sig"),
    "utf16": lambda: text().replace("\n", "\r\n").encode("utf-16"),
    "utf16 unmarked": lambda: text().encode("utf-16-be"),
    "western": lambda: text("time,wave_elevation,heave,Pitch (°)").encode("cp1252"),
    "arabic": lambda: f"{TITLE}\n{text()}".encode("cp1256"),
    "semicolons": lambda: text("TIME;Wave_Elevation;HEAVE;Pitch", ";").replace(".", ","),
    "spaced commas": lambda: text("time wave_elevation heave pitch", " ").replace(".", ","),
    "persian": lambda: text().translate(PERSIAN),
    "title": lambda: "Run 12, basin B\nScale,50\n1,2\n\n# note\n" + text() + "\n,,,\n# end\n",
    "units": lambda: text("t (s),Wave [cm],Heave [mm],Pitch (rad)", scale=UNITS),
    "unit row": lambda: text("time,wave_elevation,heave,pitch\ns,cm,mm,rad", scale=UNITS),
    "trailing": lambda: text().replace("\n", ",\n"),
    "openfast": lambda: text(
        "\nA run\n\nTime\tWave1Elev\tPtfmHeave\tPtfmPitch\tT_a[1]\tH[2]\n"
        "(s)\t(m)\t(m)\t(deg)\t(N)\t(N)",
        "\t",
        values=columns()[:, [0, 1, 2, 3, 1, 1]],
    ),
    "uneven": lambda: text(values=columns(TIME + 0.08 * np.sin(np.arange(TIME.size)))),
    "gaps": with_gaps,
}


def saved(folder, content, name="record.csv"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def assert_known_rao(record):
    raos = fowt_sim.rao(record).sel(frequency=slice(0.07, 0.18))
    assert raos["amplitude"].sel(channel="heave").values == pytest.approx(0.5, rel=0.01)
    assert raos["amplitude"].sel(channel="pitch").values == pytest.approx(2, rel=0.01)
    lag = raos["phase"].sel(channel="heave") + 360 * raos["frequency"]
    assert abs(lag).max() < 1


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_rao(tmp_path, form):
    record = fowt_sim.read_record(saved(tmp_path, FORMS[form]()))
    assert_known_rao(record)
    assert bool(record.attrs["repairs"]) == (form in ("uneven", "gaps"))


def test_a_workbook_gives_the_same_rao(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Tank test"], [], ["Time", "Wave", "Heave", "Pitch"], *columns().tolist()]:
        book.active.append(row)
    book.save(tmp_path / "record.xlsx")
    assert_known_rao(fowt_sim.read_record(tmp_path / "record.xlsx"))


def test_openfasts_packed_binary_gives_the_same_rao(tmp_path):
    labels = ["Time", "Wave1Elev", "PtfmHeave", "PtfmPitch", "(s)", "(m)", "(m)", "(deg)"]
    content = struct.pack("<hhiidd6fi", 4, 12, 3, TIME.size, 0, 0.25, *[4000] * 3, *[9] * 3, 0)
    content += "".join(label.ljust(12) for label in labels).encode()
    content += np.round(columns()[:, 1:] * 4000 + 9).astype("<i2").tobytes()
    assert_known_rao(fowt_sim.read_record(saved(tmp_path, content, "case.outb")))
    with pytest.raises(fowt_sim.InputError, match="cut short"):
        fowt_sim.read_record(saved(tmp_path, content[:-9], "case.outb"))


def test_a_column_can_be_mapped(tmp_path):
    path = saved(tmp_path, text("clock,probe 2,Z [mm],pitch", scale=[1, 1, 1000, 1]))
    mapped = {"time": "clock", "wave_elevation": "Probe 2", "heave": "z"}
    assert_known_rao(fowt_sim.read_record(path, mapped))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("time;heave\n1;1,234\n2;2,345\n", "decimals or thousands"),
        ("time;heave\n0,5;1\n1.5;2\n", "line 3.*decimal mark"),
        ("time,heave [furlong]\n0,1\n1,2\n", "furlong"),
        ("time,heave [mm]\ns,m\n0,1\n1,2\n", "other units"),
        ("time,heave,Heave\n0,1,1\n1,2,2\n", "two columns"),
        ("time,heave\n0,1\n2,1\n1,2\n", "must increase"),
        ("time,heave\n0,1\n1,1\n2,2\n3,1\n50,1\n", "gap of 47 s"),
        ("time,heave\n0,1\n1,x\n", "line 3.*'x'"),
        ("time,heave\n0,1\n0,5,1,5\n", "line 3"),
        ("0,1\n1,2\n", "column names"),
        (b"\x89PNG\0\0\1", "not a text file|column names"),
    ],
)
def test_an_ambiguous_record_names_its_cause(tmp_path, content, cause):
    with pytest.raises(fowt_sim.InputError, match=cause):
        fowt_sim.read_record(saved(tmp_path, content))


def test_a_scatter_table_from_a_spreadsheet(tmp_path):
    content = "Jask\nHs [cm];Tp (s);Probability [%];Note\n150;8,5;75;calm\n400;11;25;storm\n"
    states = read_scatter(saved(tmp_path, content.encode("utf-16")))
    assert states[0] == (0.75, {"significant_height": 1.5, "peak_period": 8.5})


@pytest.mark.parametrize("seed", range(5))
def test_any_printed_number_reads_back(seed):
    random = np.random.default_rng(seed)
    for value in random.normal(size=200) * 10.0 ** random.integers(-9, 9, 200):
        for form in (f"{value:.9e}", f"{value:.20f}", f"{value:,.20f}"):
            assert parse(form, ".") == pytest.approx(value)
            assert parse(form.translate(str.maketrans(".,", ",.")), ",") == pytest.approx(value)


@pytest.mark.parametrize("seed", range(5))
def test_a_damaged_table_is_read_or_refused_but_never_crashes(tmp_path, seed):
    random, read = np.random.default_rng(seed), 0
    for _ in range(150):
        content = list(text("time,Heave [mm],pitch\ns,mm,deg", values=columns()[:5, :3]))
        for place in random.integers(0, len(content), random.integers(1, 6)):
            content[place] = random.choice(["", *',;"\t \n#[](.-e9'])
        try:
            record = fowt_sim.read_record(saved(tmp_path, "".join(content)))
        except fowt_sim.InputError:
            continue
        read += 1
        assert np.isfinite(record.to_dataarray()).all()
    assert 0 < read < 150


@pytest.mark.parametrize("seed", range(5))
def test_the_rao_of_any_gain_and_delay_is_found(seed):
    gain, delay = np.random.default_rng(seed).uniform(0.1, 2, 2)
    series = {"wave_elevation": sea(TIME, seed), "heave": 3 + sea(TIME, seed, gain, delay)}
    record = xr.Dataset({name: ("time", v) for name, v in series.items()}, {"time": TIME})
    found = fowt_sim.rao(record).sel(channel="heave", frequency=slice(0.07, 0.18))
    assert found["amplitude"].values == pytest.approx(gain, rel=0.02)
    assert found["phase"].values == pytest.approx(-360 * delay * found["frequency"].values, abs=1.5)


def test_a_short_record_doubts_its_peak(tmp_path):
    record = fowt_sim.read_record(saved(tmp_path, text()))
    assert "too short" in fowt_sim.rao(record.sel(time=slice(0, 200))).attrs["warnings"]


def test_the_commands_work_on_a_result_and_its_exports(tmp_path):
    def printed(*arguments):
        done = command(*arguments, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        return done.stdout

    result = fowt_sim.simulate(fowt_sim.load_scenario("jask", {"duration": 300}))
    result.to_netcdf(tmp_path / "a.nc")
    for name in ("a.csv", "a.out"):
        printed("export", "a.nc", "-o", name)
        back = fowt_sim.read_record(tmp_path / name)
        for channel in ("pitch", "generator_power", "tower_base_moment", "nacelle_acceleration"):
            assert back[channel].values == pytest.approx(result[channel].values, rel=1e-7)
    assert "(kN-m)" in (tmp_path / "a.out").read_text()
    assert "fairlead_tension_1" in printed("compare", "a.nc", "a.out")
    assert (tmp_path / "results" / "a_vs_a.png").stat().st_size > 10_000
    assert "peak period" in printed("spectrum", "a.csv", "-o", "spectra.csv")
    assert "From 100 to 300 s" in printed("stats", "a.out", "--start", 100)
    printed("plot", "a.csv", "--channels", "heave", "-o", "heave.svg")
    assert (tmp_path / "heave.svg").exists()


def test_the_decay_command_finds_the_period(tmp_path):
    time = TIME[:600]
    values = np.column_stack([time, np.exp(-0.01 * time) * np.cos(2 * np.pi * time / 17)])
    saved(tmp_path, text("time,z", values=values))
    done = command("decay", "record.csv", "--column", "heave=z", cwd=tmp_path)
    assert "17.00" in done.stdout, done.stderr
