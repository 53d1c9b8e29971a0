"""Solvers in this process hand over values, and make text only for someone who asks for it."""

import json
from pathlib import Path

import pytest

import mznflat
from mznflat.output.reader import read_literal
from mznflat.values.sets import int_range, int_set

MODEL = """
var bool: b; array [0..1] of var -2..2: x; var set of 1..3: s;
constraint b /\\ x[0] = x[1] - 4 /\\ card(s) = 2 /\\ not (2 in s);
"""
SHOWN = "b = true;\nx = [0: -2, 1: 2];\ns = {1,3};\n----------\n==========\n"


@pytest.fixture(params=["cpsat", "highs"])
def solver(request):
    request.getfixturevalue(request.param)
    return request.param


def test_answers_statuses_and_statistics_are_never_text(solver, shell, monkeypatch):
    for name in ("Reader.read", "_literal_text"):
        monkeypatch.setattr(f"mznflat.output.reader.{name}", None)
    shell.write({"m.mzn": MODEL})
    assert shell.mznflat("m.mzn", "--solve", "-a", "--solver", solver).out == SHOWN
    lines = shell.mznflat("m.mzn", "--solve", "-a", "-s", "--json-stream", "--solver", solver).out.splitlines()
    figures = [message["statistics"] for message in map(json.loads, lines) if message["type"] == "statistics"]
    assert [each["nSolutions"] for each in figures if "solveTime" in each] == [1]
    found = mznflat.compile_string(MODEL, solver=solver).solve(all_solutions=True, statistics=True)
    assert [dict(solution) for solution in found] == [{"b": True, "x": [-2, 2], "s": {1, 3}}]
    assert (found.status, found.statistics["nSolutions"]) == ("complete", 1)
    assert "%%%mzn-stat: nSolutions=1" in found.comments


def test_the_raw_output_is_that_of_a_flatzinc_solver(solver, shell):
    shell.write({"m.mzn": "array [0..1] of var 1..2: x; constraint x[0] < x[1];"})
    done = shell.mznflat("m.mzn", "--solve", "-a", "--solver", solver, "--output-raw", "raw.txt")
    assert done.out == "x = [0: 1, 1: 2];\n----------\n==========\n"
    assert Path("raw.txt").read_text() == "x = array1d(0..1, [1, 2]);\n----------\n==========\n"


@pytest.mark.usefixtures("cpsat")
@pytest.mark.parametrize("declared", ["var bool: x;", "array [1..2] of var 1..9: x;"])
def test_the_output_model_of_another_file_is_refused(declared, shell):
    shell.write({"other.mzn": declared, "m.fzn": "var 3..3: x :: output_var;\nsolve satisfy;\n"})
    shell.mznflat("other.mzn")
    done = shell.mznflat("m.fzn", "--solve", "--ozn-file", "other.ozn", "--solver", "cpsat")
    assert (done.status, done.out) == (1, "")
    assert "the solver printed `3` for `x`, which is not" in done.err


def test_a_count_from_python_is_checked(solver):
    with pytest.raises(mznflat.CompileError, match="-p takes a whole number, 0 or more"):
        list(mznflat.compile_string(MODEL, solver=solver).solve(threads=-1))


def test_literals_are_read_as_flatzinc_spells_them():
    texts = ["true", "-7", "0x1F", "-0o17", "1e3", " 1 .. 3", "{1, 3}"]
    expected = [True, -7, 31, -15, 1000.0, int_range(1, 3), int_set([1, 3])]
    assert [(type(each), each) for each in map(read_literal, texts)] == [(type(each), each) for each in expected]
    for text in ("", "x", "1_000", ".5", "5.", "inf", "--1", "1..2..3", "\N{ARABIC-INDIC DIGIT ONE}"):
        with pytest.raises(ValueError):
            read_literal(text)
