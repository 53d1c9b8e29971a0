"""Which solver `--solve` falls back on, what it says without one, and the pip solvers through `mznflat-driver`."""

import gc
import json
import os
import pickle

import pytest

import mznflat
from mznflat.cli.commands import Command
from mznflat.targets.target import Target
from tests.support.command import run

TOUR = 'include "circuit.mzn"; array [1..4] of var 1..4: x; constraint circuit(x); solve maximize 3 * x[1] + x[2];'
FLOATS = "var 0.0..9.0: f; var 1..3: n; constraint f * n <= 7.0 /\\ n != 1; solve maximize f;"


@pytest.fixture
def installed(shell, monkeypatch):
    """Call it with the only solvers that the machine is to have."""
    shell.write({"tour.mzn": TOUR, "floats.mzn": FLOATS})
    # An installed MiniZinc would bring its own preference.
    monkeypatch.setattr("mznflat.targets.configurations._share_folders", list)
    return lambda *names: monkeypatch.setattr(Target, "is_installed", lambda solver: solver.bundled in names)


@pytest.mark.usefixtures("cpsat", "highs")
@pytest.mark.parametrize(
    ("solvers", "model", "answer", "statistic"),
    [
        (["cpsat", "highs"], "tour.mzn", "x = [4, 3, 1, 2];", "boolVariables"),
        (["cpsat", "highs"], "floats.mzn", "f = 3.5;", "gap"),
        (["highs"], "tour.mzn", "x = [4, 3, 1, 2];", "gap"),
        (["chuffed", "highs"], "floats.mzn", "f = 3.5;", "gap"),
    ],
)
def test_without_a_system_solver_a_pip_solver_runs(solvers, model, answer, statistic, installed, shell):
    installed(*solvers)
    for done in (shell.mznflat(model, "--solve", "-s"), shell.driver(model, "-s")):
        assert (done.status, done.err) == (0, "")
        assert all(part in done.out for part in (answer, "==========", f"{statistic}="))


@pytest.mark.usefixtures("cpsat", "highs")
def test_a_model_with_floats_on_standard_input_falls_back_too(installed, shell):
    installed("cpsat", "highs")
    assert "f = 3.5;" in shell.mznflat("-", "--solve", stdin=FLOATS).out


@pytest.mark.usefixtures("cpsat", "gecode")
def test_gecode_comes_first(installed, shell):
    installed("gecode", "cpsat")
    assert "propagations=" in shell.mznflat("tour.mzn", "--solve", "-s").out


@pytest.mark.usefixtures("cpsat", "highs")
@pytest.mark.parametrize(
    ("solvers", "model", "answer", "statistic"),
    [
        (["cpsat", "highs"], TOUR, {"x": [4, 3, 1, 2]}, "boolVariables"),
        (["highs"], TOUR, {"x": [4, 3, 1, 2]}, "gap"),
        (["cpsat", "highs"], FLOATS, {"f": 3.5, "n": 2}, "gap"),
        (["chuffed", "highs"], FLOATS, {"f": 3.5, "n": 2}, "gap"),
    ],
)
def test_python_compiles_again_for_a_pip_solver(solvers, model, answer, statistic, installed):
    installed(*solvers)
    flat = mznflat.compile_string(model)
    for found in (flat.solve(statistics=True), pickle.loads(pickle.dumps(flat)).solve(statistics=True)):
        assert (dict(list(found)[-1]), found.status, statistic in found.statistics) == (answer, "complete", True)
    assert flat.text == mznflat.compile_string(model, solver="std").text


@pytest.mark.usefixtures("highs")
def test_python_solves_the_inputs_as_they_were_when_it_compiled(installed, shell):
    installed("highs")
    model = 'int: n; array[1..1] of int: k; var 1..9: x; constraint x * x <= trace("!", n + k[1]); solve maximize x;'
    shell.write({"m.mzn": model, "n.dzn": "n = 10;"})
    values, traced = {"k": [6]}, []
    flat = mznflat.compile("m.mzn", ["n.dzn", values], trace=traced.append)
    shell.write({"m.mzn": "nonsense", "n.dzn": "n = 0;"})
    values["k"][0] = 70
    assert ([solution["x"] for solution in flat.solve()], traced) == ([4], ["!"])


@pytest.mark.usefixtures("highs")
def test_a_named_target_is_solved_as_it_is(installed):
    installed("highs")
    with pytest.raises(mznflat.CompileError):
        list(mznflat.compile_string(TOUR, solver="std").solve())


@pytest.mark.usefixtures("highs")
def test_wide_integers_go_to_highs_where_cpsat_is_missing(installed, shell):
    installed("gecode", "highs")
    done = shell.mznflat("-", "--solve", stdin="var 3000000000..3000000009: x; solve maximize x;")
    assert done.out == "x = 3000000009;\n----------\n==========\n"


@pytest.mark.parametrize(
    ("solvers", "words", "extra"),
    [
        ([], ["tour.mzn"], "cpsat"),
        ([], ["floats.mzn"], "highs"),
        (["cpsat"], ["floats.mzn"], "highs"),
        (["gecode"], ["tour.mzn", "--solver", "cpsat"], "cpsat"),
        (["gecode"], ["tour.mzn", "--solver", "highs"], "highs"),
    ],
)
def test_without_a_solver_the_message_has_the_pip_command(solvers, words, extra, installed, shell):
    installed(*solvers)
    done = shell.mznflat(*words, "--solve")
    assert (done.status, done.out) == (1, "")
    assert f'pip install ".[{extra}]"' in done.err


@pytest.mark.parametrize("name", ["cpsat", "highs"])
def test_a_solver_command_without_its_extra_says_how_to_install_it(name, installed, shell):
    from mznflat.cli.flatzinc_solver import _run
    from mznflat.targets.configurations import find_configuration

    installed()
    assert _run(find_configuration(name), ["m.fzn"]) == 1
    assert f'pip install ".[{name}]"' in shell.capsys.readouterr().err


@pytest.mark.parametrize("name", ["cpsat", "highs"])
def test_the_driver_lists_and_runs_it(name, shell, request):
    request.getfixturevalue(name)
    shell.write({"tour.mzn": TOUR})
    identity = f"org.mznflat.{name}"
    assert f"\n  {name} " in shell.mznflat("--solvers").out
    assert identity in [solver["id"] for solver in json.loads(shell.driver("--solvers-json").out)]
    done = shell.driver("--solver", identity, "--json-stream", "--output-mode", "json", "tour.mzn")
    assert done.of_type("solution")[-1]["output"]["json"] == {"x": [4, 3, 1, 2]}
    assert done.of_type("status")[-1]["status"] == "OPTIMAL_SOLUTION"


@pytest.mark.parametrize("target", ["std", "cpsat"])
def test_compiling_imports_no_solver(target, tmp_path):
    result = run(tmp_path, "-", "--solver", target, stdin="var 1..3: x;", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "solve satisfy" in result.stdout
    assert [name in result.stderr for name in ("mznflat.cli", "ortools", "highspy")] == [True, False, False]


@pytest.mark.parametrize("name", ["cpsat", "highs"])
def test_a_solver_in_this_process_needs_no_flatzinc_text(name, installed, shell, request):
    request.getfixturevalue(name)
    installed(name)
    flat = mznflat.compile_string(TOUR, solver=name)
    assert ([solution["x"] for solution in flat.solve()], flat._pieces) == ([[4, 3, 1, 2]], [])
    assert flat.text == shell.mznflat("tour.mzn", "--solver", name, "-o", "-").out
    for words in (["--solver", name], []):
        command = Command(["tour.mzn", "--solve", *words], False)
        assert (command.execute(), command.work.compiled.flatzinc) == (0, [])
        gc.unfreeze()


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="needs a path for a pipe")
@pytest.mark.usefixtures("cpsat")
def test_a_model_and_data_from_pipes_are_still_there_for_the_second_solver(installed, shell):
    installed("gecode", "cpsat")
    pipes = [os.pipe(), os.pipe()]
    for (_, end), text in zip(pipes, [b"int: n; var n..n + 5: x; solve maximize x;", b"n = 3000000000;"], strict=True):
        os.write(end, text)
        os.close(end)
    done = shell.mznflat("-m", f"/dev/fd/{pipes[0][0]}", "-d", f"/dev/fd/{pipes[1][0]}", "--solve")
    for start, _ in pipes:
        os.close(start)
    assert (done.out, done.err) == ("x = 3000000005;\n----------\n==========\n", "")
