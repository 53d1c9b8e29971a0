"""A plain compile of .mzn and .dzn files imports nothing slow; `mznflat/base/lean.py` has the way.

A run that reads or writes JSON imports `json`, and one that starts a solver imports `subprocess` and `tempfile`.
"""

import os
import re
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest

import mznflat
from mznflat.preloading import is_compiled
from mznflat.syntax.library import standard_library
from tests.support.driver import install_driver

FIXTURES = Path(__file__).parents[1] / "fixtures"
FOR_JSON = {"json", "re", "enum", "functools", "collections"}
SLOW = {"subprocess", "tempfile", "shutil", "contextlib", "signal", "threading", "typing", "click", "lark"}


def imported(folder, *arguments):
    standard_library()  # A checkout builds its index once, with Lark.
    # Without `site`, which may load anything.
    command = [sys.executable, "-S", "-X", "importtime", install_driver(folder), *arguments]
    environment = {**os.environ, "PYTHONPATH": str(Path(mznflat.__file__).parents[1])}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, cwd=FIXTURES, input="")
    modules = set(re.findall(r"\| +(\S+)$", done.stderr, re.M))
    assert (done.returncode, "mznflat.cli.launcher" in modules) == (0, True), done.stderr[-500:]
    return modules


@pytest.mark.parametrize(
    "files", [["sudoku.mzn", "sudoku.dzn", "--solver", "std"], ["seating.mzn", "--solver", "gecode"]]
)
def test_a_plain_compile_and_printing_import_nothing_slow(tmp_path, files):
    """The target is named, since the driver's default may be in a Preferences.json."""
    assert imported(tmp_path, "-c", *files, "--output-base", tmp_path / "out") & (FOR_JSON | SLOW) == set()
    (tmp_path / "printing").mkdir()
    assert imported(tmp_path / "printing", "--ozn-file", tmp_path / "out.ozn") & SLOW == set()


@pytest.mark.parametrize("solver", ["std", "chuffed"])
def test_python_loads_only_the_first_compiled_module(tmp_path, solver):
    """Compiled code imports the others, which `-X importtime` does not list. Add a new pass to `preloading.py`."""
    modules = imported(tmp_path, "-c", "queens.mzn", "--solver", solver, "--output-base", tmp_path / "out")
    root, suffix = Path(mznflat.__file__).parents[1], EXTENSION_SUFFIXES[0]
    files = {name: [root / (name.replace(".", "/") + end + suffix) for end in ("", "/__init__")] for name in modules}
    extensions = {name for name in modules if any(map(Path.exists, files[name]))}
    assert extensions == ({"mznflat.cli.commands", "mznflat_native__mypyc"} if is_compiled() else set())


@pytest.mark.parametrize(
    "arguments",
    [["-c", "tour.mzn", "tour.json", "-o", "-", "-O-"], ["--solvers-json"], ["--model-interface-only", "queens.mzn"]],
)
def test_a_run_that_reads_or_writes_json_imports_only_that(tmp_path, arguments):
    assert imported(tmp_path, *arguments) & {"json", *SLOW} == {"json"}


def test_a_run_that_starts_a_solver_imports_only_what_that_takes(tmp_path, gecode):
    modules = imported(tmp_path, "--json-stream", "--solver", "gecode", "--statistics", "queens.mzn")
    assert modules & {"subprocess", "typing", "click", "lark"} == {"subprocess"}
