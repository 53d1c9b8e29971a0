"""The command frees what it has flattened, which a second pass still needs."""

import subprocess
import sys

import pytest

import mznflat
from tests.support.solving import solution_set

MODEL = """
    include "globals.mzn"; array[1..4] of var 1..4: x; array[1..4] of int: cost = [3, 1, 4, 2];
    constraint all_different(x); constraint x[1] + 2 = x[2]; solve minimize sum(i in 1..4)(cost[i] * x[i]);
"""


@pytest.mark.parametrize("target", ["std", "gecode", "chuffed"])
@pytest.mark.parametrize("flag", ["-O2", "--two-pass"])
def test_the_command_writes_what_the_library_does(flag, target, tmp_path):
    path = tmp_path / "model.mzn"
    path.write_text(MODEL)
    command = [sys.executable, "-m", "mznflat", str(path), flag, "--solver", target, "-o", "-"]
    written = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "constraint " in written
    assert written == mznflat.compile(path, solver=target, optimize=2).text


def test_a_predicate_that_has_only_a_reified_form_stays_from_the_solver():
    model = """
        predicate odd(var int: x); predicate odd_reif(var int: x, var bool: b) = b <-> x mod 2 = 1;
        var 1..4: x; var bool: b; constraint b -> odd(x); constraint b;
    """
    assert solution_set(model, "x", optimize=2) == {(1,), (3,)}


def test_a_variable_that_the_output_model_computes_gets_no_domain_from_the_first_pass():
    model = """
        function var bool: is_odd(var int: x); function bool: is_odd(int: x) = x mod 2 = 1;
        var 1..4: x; var bool: b;
        constraint if is_fixed(x) then b = is_odd(fix(x)) else (b = is_odd(x)) :: is_reverse_map endif;
        constraint x > 3;
    """
    assert solution_set(model, "xb", optimize=2) == {(4, False)}


def test_bounds_that_differ_between_the_passes_do_not_make_a_model_unsatisfiable():
    model = "var 1..9: x; var 1..9: most; constraint most = ub(x); constraint x < 3;"
    assert solution_set(model, ["x", "most"], optimize=2) == {(1, 9), (2, 9)}
