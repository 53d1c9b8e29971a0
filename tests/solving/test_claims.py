"""A status is printed where it is true of the user's model, and withheld where a solver's range or gap may matter."""

import subprocess

import pytest

import mznflat
from tests.support.command import run
from tests.support.gecode import GIVE_UP_SECONDS

JOBS = """array[1..3] of var int: s; var int: end;
    constraint forall(i in 1..3)(s[i] >= 0 /\\ s[i] + 1000 * i <= end);"""
APART = "constraint forall(i, j in 1..3 where i < j)(s[i] + 1000 * i <= s[j] \\/ s[j] + 1000 * j <= s[i]);"
XY = "var int: x; var int: y;"


def search(variables, choice):
    return f"solve :: int_search({variables}, input_order, indomain_{choice})"


# Each with its status, and its objective or its number of solutions.
ORDINARY = [
    (f"{JOBS} {APART} solve minimize end;", "complete", 6000),
    (
        f'include "globals.mzn"; {JOBS} constraint disjunctive(s, [1000, 2000, 3000]); solve minimize end;',
        "complete",
        6000,
    ),
    (f"{XY} constraint x >= 2 /\\ y >= x; solve minimize 50 * x + 20 * y;", "complete", 140),
    (f"{XY} constraint x >= 1 /\\ y >= 1 /\\ x * y >= 20; solve minimize x + y;", "complete", 9),
    (f"{XY} constraint x <= -3 /\\ y <= x - 1; {search('[x, y]', 'max')} maximize x + y;", "complete", -7),
    (f"{XY} constraint x + 3 * y = 14 /\\ 3 * x - y = 2; {search('[x]', 'split')} satisfy;", "complete", 1),
    (f"var int: x; constraint x * x - 5 * x + 6 = 0; {search('[x]', 'split')} satisfy;", "complete", 2),
    ("var int: x; var bool: b; constraint (b xor x <= 4) /\\ (b -> x <= 6) /\\ (b \\/ x >= 3);", "complete", 4),
    (
        f"{XY} array[1..3] of var 1..2: p; constraint x > y + p[1] /\\ p[1] != p[2] /\\ p[1] != p[3] /\\ p[2] != p[3];"
        f"{search('p', 'min')} satisfy;",
        "unsatisfiable",
        0,
    ),
]
# Each has a solution, a better one or one more beyond 32 bits.
BEYOND = [
    f"{XY} constraint x + y = 400000000 /\\ 10 * x + 11 * y = 0;",
    "var int: x; constraint x >= 0; solve :: int_search([x], input_order, indomain_max) maximize x;",
    "var int: x; constraint x <= 0; solve :: int_search([x], input_order, indomain_min) minimize x;",
    f"{XY} var 0..9: k; constraint y >= 100000 * k /\\ x >= 4000 * y; solve maximize k;",
    f"{XY} var 1..2: k; constraint k = 1 -> y = 1; constraint k = 2 -> y = 60000; constraint x = y * y;",
    f"var int: x; constraint x * x = 90000 * x; {search('[x]', 'split')} satisfy;",
    f"{XY} var bool: b; constraint b -> y >= 90000; constraint x div 70000 >= y /\\ y >= 0; solve maximize b;",
]
SOLVERS = [("std", "gecode"), ("std", "chuffed"), ("gecode", "gecode"), ("chuffed", "chuffed")]


def piped(model, target, solver, request, tmp_path):
    request.getfixturevalue(solver)
    flat = mznflat.compile_string(model, solver=target)
    flat.write(tmp_path / "m.fzn")
    flags = [] if "imize" in model else ["-a"]
    done = subprocess.run(
        [f"fzn-{solver}", *flags, tmp_path / "m.fzn"], capture_output=True, text=True, timeout=GIVE_UP_SECONDS
    )
    return flat.solutions(done.stdout), done.stdout


@pytest.mark.parametrize(("target", "solver"), SOLVERS)
@pytest.mark.parametrize(("model", "status", "result"), ORDINARY)
def test_an_ordinary_model_keeps_its_proof(model, status, result, target, solver, request, tmp_path):
    found, _ = piped(model, target, solver, request, tmp_path)
    solutions = list(found)
    assert (found.status, solutions[-1].objective if "imize" in model else len(solutions)) == (status, result)
    assert found.warnings == []


@pytest.mark.parametrize(("model", "status", "result"), ORDINARY)
def test_an_ordinary_model_keeps_its_proof_on_cpsat(model, status, result, cpsat):
    found = mznflat.compile_string(model, solver="cpsat").solve(all_solutions="imize" not in model)
    solutions = list(found)
    assert (found.status, solutions[-1].objective if "imize" in model else len(solutions)) == (status, result)


@pytest.mark.parametrize("target", ["std", "gecode"])
@pytest.mark.parametrize("model", BEYOND)
def test_a_proof_within_the_range_is_withheld(model, target, request, tmp_path):
    found, printed = piped(model, target, "gecode", request, tmp_path)
    shown = list(found)
    assert printed.rstrip().endswith(("==========", "=====UNSATISFIABLE====="))
    assert found.status == ("satisfied" if shown else "unknown")
    [warning] = found.warnings
    assert "at <string>:1 has no bounds" in warning.message


def test_the_command_withholds_a_proof_and_names_the_variable(tmp_path, gecode):
    (tmp_path / "m.mzn").write_text(
        "var 0..9: k;\nvar int: far; var int: near;\n"
        "constraint near >= 100000 * k /\\ far >= 4000 * near; solve maximize k;"
    )
    solved = run(tmp_path, "m.mzn", "--solve", "--fzn", "m.fzn")
    flatzinc = run(tmp_path, "m.fzn", "--solve")
    printed = run(tmp_path, "--ozn-file", "m.ozn", stdin=gecode((tmp_path / "m.fzn").read_text()))
    for done, place in ((solved, "m.mzn:2"), (printed, "m.mzn:2"), (flatzinc, "m.fzn:")):
        assert done.stdout.endswith("----------\n")
        assert f"it is not proved that this solution is the best: `far` at {place}" in done.stderr


def test_a_proof_may_stand_for_gecodes_range_and_not_for_chuffeds(gecode):
    flat = mznflat.compile_string(f"{XY} constraint y >= 700000000 /\\ x > y; solve minimize x;")
    solved, read = flat.solve(), flat.solutions("=====UNSATISFIABLE=====")
    assert (list(solved)[-1].objective, solved.status) == (700000001, "complete")
    assert (list(read), read.status) == ([], "unknown")


def test_only_a_model_without_any_proof_gets_a_warning():
    assert mznflat.compile_string(ORDINARY[0][0]).warnings == []
    [warning] = mznflat.compile_string("var 1..2: k;\nvar int: x; constraint x * x > x + k;").warnings
    assert (warning.line, "`x` has no bounds" in warning.message) == (2, True)


def test_a_float_objective_bounds_integers(gecode):
    model = f"{XY} constraint x >= 0 /\\ y >= 0 /\\ x + y >= 3; solve minimize 1.5 * x + 2.5 * y;"
    found = mznflat.compile_string(model).solve()
    assert (list(found)[-1].objective, found.status) == (4.5, "complete")


def test_a_search_that_skips_values_proves_nothing(gecode):
    model = """include "gecode.mzn"; var 1..3: x; var 1..3: y; constraint x * y = 6 \\/ x + y = 6;
        solve :: seq_search([int_assign([x], indomain_min)]) satisfy;"""
    found = mznflat.compile_string(model, solver="gecode").solve()
    assert (list(found), found.status) == ([], "unknown")
    assert "`int_assign` at <string>:2" in found.warnings[0].message


def test_a_flatzinc_file_whose_search_skips_values_proves_nothing(tmp_path, gecode):
    (tmp_path / "m.fzn").write_text("var 1..3: x :: output_var;\nsolve :: int_assign([x], indomain_min) maximize x;")
    done = run(tmp_path, "m.fzn", "--solve")
    assert done.stdout == "x = 1;\n----------\n"
    assert "`int_assign` at m.fzn:2" in done.stderr


@pytest.mark.parametrize(("step", "status"), [("0.0", "complete"), ("0.5", "satisfied")])
def test_a_step_between_floats_is_a_gap(step, status, gecode):
    flat = mznflat.compile_string("var 1..3: i; var float: f = 0.125 * i; solve maximize f;", solver="gecode")
    found = flat.solve(flags=["-step", step])
    assert list(found) and found.status == status


@pytest.mark.parametrize(
    ("params", "status"),
    [
        ("symmetry_level:0", "complete"),
        ("enumerate_all_solutions:false", "satisfied"),
        ("keep_all_feasible_solutions_in_presolve:false", "satisfied"),
        ("num_workers:2", "satisfied"),
    ],
)
def test_cpsat_claims_no_complete_list_under_parameters_that_skip_solutions(params, status, cpsat):
    flat = mznflat.compile_string("var 1..3: x; var 1..3: y; constraint x != y;", solver="cpsat")
    found = flat.solve(all_solutions=True, flags=["--params", params])
    assert (len(list(found)) == 6 or status != "complete", found.status) == (True, status)


def test_cpsat_claims_no_optimum_with_the_warm_start_fixed(cpsat):
    flat = mznflat.compile_string("var 1..3: x; solve :: warm_start([x], [1]) maximize x;", solver="cpsat")
    found = flat.solve(flags=["--params", "fix_variables_to_their_hinted_value:true"])
    assert ([each.objective for each in found], found.status) == ([1], "satisfied")
