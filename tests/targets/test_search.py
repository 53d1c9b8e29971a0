"""Search annotations: what each solver is given, and that the real ones follow it without a complaint."""

import re
import subprocess

import pytest

import mznflat
from tests.support.solving import solution_set

VARIABLES = "array[1..3] of var 1..5: x; array[1..3] of var bool: b; var set of 1..2: s;\n"
DOWN = "int_search(x, input_order, indomain_max)"


def first_on(executable, flat, folder):
    (folder / "model.fzn").write_text(flat.text)
    run = subprocess.run([executable, folder / "model.fzn"], capture_output=True, text=True, timeout=60)
    assert (run.returncode, run.stderr) == (0, "")
    return next(iter(flat.solutions(run.stdout)))


def for_chuffed(search, prelude=""):
    model = f'include "chuffed.mzn"; include "gecode.mzn"; {VARIABLES}{prelude}\nsolve :: {search} satisfy;'
    return mznflat.compile_string(model, solver="chuffed")


@pytest.mark.parametrize("target", ["std", "chuffed"])
@pytest.mark.parametrize("fixing", ["b[1]", "b[1] \\/ y > 1; constraint y + z <= 2"])
def test_a_fixed_boolean_does_not_spoil_a_search(target, fixing, chuffed, tmp_path):
    model = f"""array[1..3] of var bool: b; var 1..3: y; var 1..3: z; constraint {fixing};
        solve :: seq_search([bool_search(b, input_order, indomain_max)]) satisfy;"""
    assert first_on("fzn-chuffed", mznflat.compile_string(model, solver=target), tmp_path)["b"] == [True] * 3


@pytest.mark.parametrize(
    ("search", "warning"),
    [
        (f"seq_search([warm_start([x[1]], [5]), {DOWN}])", None),
        (f"seq_search([warm_start_array([warm_start(b, [true, <>, true]), warm_start([x[2]], [9])]), {DOWN}])", None),
        (f"restart_none :: {DOWN}", None),
        (f"restart_luby(100) :: assume([b[1], true]) :: {DOWN}", None),
        (f"seq_search([float_search([1.0], 0.1, input_order, indomain_split), {DOWN}])", None),
        (f"seq_search([set_search([s], input_order, indomain_min), {DOWN}])", None),
        ("priority_search(x, [int_search([v], random, indomain_max) | v in x], smallest_largest, complete)", "random"),
        (f"priority_search([range_size(x[1]), 1, 2], [{DOWN}, seq_search([]), mine], input_order, complete)", "mine"),
        (f"relax_and_reconstruct(x, 50) :: {DOWN}", "relax_and_reconstruct"),
        (f"restart_geometric(0.5, 10) :: {DOWN}", "restart_geometric"),
        (f"seq_search([warm_start([s], [{{1}}]), {DOWN}])", "warm_start"),
        ("int_search(x, afc_size_max, outdomain_min)", "afc_size_max"),
    ],
)
def test_chuffed_follows_what_it_is_given(search, warning, chuffed, tmp_path):
    flat = for_chuffed(search, "annotation mine;")
    assert first_on("fzn-chuffed", flat, tmp_path)["x"] == [5, 5, 5]
    assert [f"`{warning}`" in each.message for each in flat.warnings[:1]] == ([True] if warning else [])


def test_chuffed_takes_a_warm_start(chuffed, tmp_path):
    flat = for_chuffed(f"seq_search([warm_start(x, [2, 3, 4]), {DOWN}])")
    assert first_on("fzn-chuffed", flat, tmp_path)["x"] == [2, 3, 4]


def test_a_priority_search_needs_a_search_for_each_variable():
    with pytest.raises(mznflat.CompileError, match="3 variables and 1 searches"):
        for_chuffed(f"priority_search(x, [{DOWN}], input_order, complete)")


@pytest.mark.parametrize("choice", ["afc_size_max", "action_min", "activity_size_max", "random"])
def test_gecode_reads_its_own_choices(choice, gecode, tmp_path):
    search = f"int_default_search(first_fail, indomain_min) :: int_search(x, {choice}, indomain_max)"
    flat = mznflat.compile_string(f'include "gecode.mzn"; {VARIABLES}solve :: {search} satisfy;', solver="gecode")
    assert first_on("fzn-gecode", flat, tmp_path)["x"] == [5, 5, 5]


def test_the_predicates_of_gecodes_file():
    model = 'include "gecode.mzn"; array[0..2] of var 0..2: x; array[1..3] of var 0..9: step; var 0..99: total;'
    model += "constraint circuit_cost_array([0, 1, 2, 3, 0, 4, 5, 6, 0], x, step, total);"
    assert solution_set(model, ["x", "step", "total"]) == {((1, 2, 0), (1, 4, 5), 10), ((2, 0, 1), (2, 3, 6), 11)}
    model = 'include "gecode.mzn"; array[1..3] of var bool: b; constraint among_seq(b, false, 2, 1, 1);'
    assert solution_set(model, "b") == {((True, False, True),), ((False, True, False),)}


def test_a_solvers_annotation_needs_its_include():
    with pytest.raises(mznflat.CompileError, match=r'add `include "chuffed.mzn";`'):
        mznflat.compile_string(f"{VARIABLES}solve :: priority_search(x, [], smallest, complete) satisfy;\n")


@pytest.mark.parametrize("level", [0, 1, 2])
@pytest.mark.parametrize("target", ["std", "gecode"])
@pytest.mark.parametrize(
    ("domain", "choice", "first"),
    [
        ("1700000000..1700086400", "indomain_split", [1700000000, 1700000001]),
        ("0..2000000000", "indomain_reverse_split", [1999999999, 2000000000]),
        ("-2147483604..-2147483601", "indomain_median", [-2147483603, -2147483602]),
    ],
)
def test_gecode_can_halve_a_domain_that_lies_far_out(domain, choice, first, target, level, gecode):
    model = f"array[1..2] of var {domain}: t; constraint t[1] < t[2];"
    model += f"solve :: int_search(t, input_order, {choice}) satisfy;"
    flat = mznflat.compile_string(model, solver=target, optimize=level)
    command = ["fzn-gecode", "-node", "1000", "-"]
    printed = subprocess.run(command, input=flat.text, capture_output=True, text=True, timeout=60).stdout
    assert [each["t"] for each in flat.solutions(printed)] == [first]


@pytest.mark.parametrize("target", ["std", "gecode"])
def test_a_variable_without_bounds_keeps_its_values_beside_one_that_lies_far_out(target):
    model = "var 1700000000..1700000001: t; var int: y; constraint y <= -1000000000;"
    model += "solve :: int_search([t, y], input_order, indomain_split) satisfy;"
    flat = mznflat.compile_string(model, solver=target)
    assert re.search(r"int_search\(\[\w+, ?y\]", flat.text)
