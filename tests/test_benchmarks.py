"""The benchmarks at a tiny size, the instances that `--challenge` finds, and its picture. No time is asserted."""

import importlib
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import mznflat

BENCHMARKS = Path(__file__).parents[1] / "benchmarks"
pytestmark = pytest.mark.skipif(not BENCHMARKS.is_dir(), reason="the tests were copied without benchmarks/")


@pytest.fixture
def load(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    return importlib.import_module


@pytest.mark.parametrize("name", ["projects", "workshop", "dispatch", "roster"])
def test_a_model_compiles_and_is_not_refuted(tmp_path, load, name):
    benchmark = load("rows").BENCHMARKS[name]
    flat = mznflat.compile(BENCHMARKS / "models" / benchmark.model, benchmark.write_data(tmp_path, 0.01))
    assert flat.warnings == []
    assert flat.statistics["flatConstraints"] > 20


@pytest.mark.parametrize(("solver", "package"), [("cpsat", "ortools"), ("highs", "highspy")])
def test_building_a_solver_s_model_stops_before_the_search(tmp_path, load, solver, package):
    pytest.importorskip(package)
    (tmp_path / "data.dzn").write_text("n = 4;")
    model = mznflat.Model(BENCHMARKS / "models" / "reified.mzn")
    assert getattr(load("steps"), f"build_{solver}")(model, tmp_path / "data.dzn")() == []


@pytest.mark.skipif(shutil.which("time") is None, reason="GNU time is not installed")
def test_a_row_has_the_columns_that_apply_and_a_failure_is_reported():
    ours = shlex.join([sys.executable, "-m", "mznflat"])
    flags = ["--mznflat", ours, "--peer", ours, "--shrink", "100", "--runs", "1", "--thorough"]
    # The data of `output` is a solver's answers, which cannot be compiled.
    names = ["output:std", "startup:python", "startup:std"]
    done = subprocess.run([sys.executable, BENCHMARKS / "run.py", *flags, *names], capture_output=True, text=True)
    titles, _, *rows = ([cell.strip() for cell in line[1:-1].split("|")] for line in done.stdout.splitlines()[2:])
    step, command, means = ({title: cell for title, cell in zip(titles, row, strict=True) if cell} for row in rows)
    own = {"row", "s", "MB", "s, 10", "MB, 10", "time growth", "memory growth"}
    assert set(step) == {*own, "s / base's", "MB / base's", "base"}
    assert set(command) == {*own, *means} > {*own, "speed-up, 10"}
    assert (command["row"], command["constraints / peer's"]) == ("startup:std", "1.00")
    assert (done.returncode, done.stderr.partition(": ")[0]) == (1, "output:std")


def test_each_layout_of_a_problem_is_read(tmp_path, load):
    files = {
        "2011/beside": ["m.mzn", "a.dzn", "b.json", "m.mzc.mzn", "metadata.json", "LICENSE"],
        "2012/below": ["m.mzn", "data/a.dzn"],
        "2013/whole": ["one.mzn", "two.mzn", "shared.mzn"],
        "probs/2014/variants": ["cp.mzn", "mip.mzn", "a.dzn"],
    }
    for folder, names in files.items():
        for name in names:
            path = tmp_path / folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text('include "shared.mzn";' if name == "one.mzn" else "")
    found = load("challenge").find_instances(tmp_path)
    assert [(each.name, each.model.name, each.data and each.data.name) for each in found] == [
        ("2011/beside/a", "m.mzn", "a.dzn"),
        ("2011/beside/b", "m.mzn", "b.json"),
        ("2012/below/a", "m.mzn", "a.dzn"),
        ("2013/whole/one", "one.mzn", None),
        ("2013/whole/two", "two.mzn", None),
        ("2014/variants/cp/a", "cp.mzn", "a.dzn"),
        ("2014/variants/mip/a", "mip.mzn", "a.dzn"),
    ]


def test_a_dot_lies_on_the_line_of_its_gain(load):
    picture = load("picture")
    dots = [picture.Dot("a<b", 0.5, 1.0), picture.Dot("c", 1.0, 50.0)]
    svg = ElementTree.fromstring(picture.draw(dots, dots, "peer"))
    labels = {each.text: float(each.get("y")) for each in svg.findall("{*}text")}
    heights = [float(each.get("cy")) + 4 for each in svg.findall("{*}circle")[:2]]
    assert heights == pytest.approx([labels["2×"], labels["50×"]])
    assert "10.0 times as fast" in labels
