"""HiGHS itself, in process and as `fzn-highs`."""

import random
import subprocess
import sys
from itertools import product

import pytest

import mznflat
from mznflat.base.diagnostics import Fault
from tests.support.command import run

pytestmark = pytest.mark.usefixtures("highs")

KNAPSACK = """
array [-1..2] of var 0..3: e1; var bool: free; var -5.0..5.0: inf; var int: st; var 1..2: e1_0; var 0..1: idle;
constraint sum (i in -1..2) ((i + 3) * e1[i]) <= 17 /\\ (free -> e1[2] = 0) /\\ 2.0 * inf <= e1[0] + 0.5 /\\ st <= -2;
solve maximize sum (i in -1..2) ((i + 2) * (i + 2) * e1[i]) + 20 * free + inf + st + e1_0;
"""


def best_of_knapsack():
    return max(
        a + 4 * b + 9 * c + 16 * d + 20 * (d == 0) + (b + 0.5) / 2
        for a, b, c, d in product(range(4), repeat=4)
        if 2 * a + 3 * b + 4 * c + 5 * d <= 17
    )


def solved(model, strict_gap=1e-5, **options):
    flat = mznflat.compile_string(f'include "globals.mzn";\n{model}', solver="highs", strict_gap=strict_gap)
    result = flat.solve(**options)
    return list(result), result


def test_the_optimum_comes_with_its_bound_and_gap():
    found, result = solved(KNAPSACK, statistics=True)
    assert found[-1].objective == pytest.approx(best_of_knapsack())
    assert found[-1]["free"] is True
    assert result.statistics["objectiveBound"] == pytest.approx(best_of_knapsack())
    assert result.statistics["gap"] == 0


def test_all_solutions_are_listed_once(highs):
    flat = mznflat.compile_string(
        'include "globals.mzn"; array [1..4] of var 1..4: x; var float: f; constraint circuit(x) /\\ f = x[1] / 2;',
        solver="highs",
    )
    printed = highs(flat.text)
    assert printed.count("----------") == 6
    assert printed.endswith("==========\n")


def test_a_range_of_floats_is_not_called_complete(highs):
    said = []
    flat = mznflat.compile_string("var 1..2: x; var 0.0..1.0: f; constraint f * x <= 0.5;", solver="highs")
    printed = highs(flat.text, log=said.append)
    assert (printed.count("----------"), "==========" in printed) == (2, False)
    assert "cannot list the values of floats" in said[0]


def test_its_warnings_reach_python():
    _, result = solved("var 0.0..1.0: f;", all_solutions=True)
    assert ["cannot list the values of floats" in warning.message for warning in result.warnings] == [True]


@pytest.mark.parametrize("gap", [1e-5, 0.25])
def test_a_strict_comparison_keeps_the_gap(gap):
    found, _ = solved("var 0.0..9.0: f; var 0.0..9.0: g; constraint f < g; solve maximize f;", gap)
    assert found[-1].objective == pytest.approx(9 - gap, abs=1e-9)


def test_a_float_times_an_integer_is_exact():
    model = "var 0.0..9.0: f; var 1..40: n; constraint f * (n + 0.5) <= 30.0 /\\ f / n <= 0.2; solve maximize f;"
    assert solved(model)[0][-1].objective == pytest.approx(max(min(30 / (n + 0.5), n / 5) for n in range(1, 41)))


@pytest.mark.parametrize("size", [10**5, 10**7, 10**9, 10**13])
def test_huge_big_ms_lead_to_no_false_claim(size, highs):
    """Three jobs in sequence; a binary that is off by a tolerance would let them overlap."""
    for seed in range(4):
        lengths = random.Random(seed).sample(range(1, 9), 3)
        model = f"""array [1..3] of int: d = {lengths}; array [1..3] of var 0..{size}: s;
            constraint forall (i, j in 1..3 where i < j) (s[i] + d[i] <= s[j] \\/ s[j] + d[j] <= s[i]);
            solve minimize sum(s);"""
        flat, said = mznflat.compile_string(model, solver="highs"), []
        printed = highs(flat.text, log=said.append)
        objectives = [solution.objective for solution in flat.solutions(printed)]
        optimum = 2 * min(lengths) + sorted(lengths)[1]
        assert min(objectives) >= optimum
        if size <= 10**7:
            assert (objectives[-1], printed.endswith("==========\n")) == (optimum, True)
        else:
            assert "=====" not in printed
            assert "cannot prove" in said[0]


def test_an_answer_that_only_holds_within_the_tolerance_is_not_shown(highs):
    flatzinc = """var 0..1: b :: output_var; var 0..1000: x :: output_var; var int: cost;
        constraint int_lin_le([1, -1000], [x, b], 0); constraint int_lin_le([-1, -1], [x, b], -1);
        constraint int_lin_eq([500, 1, -1], [b, x, cost], 0); solve minimize cost;"""
    printed = highs(flatzinc, "-a", "--highs-options", "mip_feasibility_tolerance=0.01,presolve=off")
    assert "b = 0" not in printed
    assert printed.endswith("b = 1;\nx = 0;\n----------\n")


@pytest.mark.parametrize(
    ("flatzinc", "status"),
    [
        ("var int: x; var int: y; constraint int_lin_le([1,-1],[x,y],0); solve maximize x;", "UNBOUNDED"),
        ("var 0..5: x; var 0..5: y; constraint int_lin_eq([2,-2],[x,y],1); solve satisfy;", "UNSATISFIABLE"),
        ("var 1..0: x; solve satisfy;", "UNSATISFIABLE"),
        ("constraint bool_eq(false,true); solve satisfy;", "UNSATISFIABLE"),
    ],
)
def test_statuses(flatzinc, status, highs):
    assert highs(flatzinc).endswith(f"====={status}=====\n")


@pytest.mark.parametrize(
    ("flatzinc", "message"),
    [
        ("var 1..3: x;\nconstraint int_times(x,x,x); solve satisfy;", "`int_times` is not a linear constraint"),
        ("var 1..3: y;\nvar {1,3}: x; solve satisfy;", "holes"),
        ("var 1..3: x;\nconstraint int_lin_le([1,2],[x],3); solve satisfy;", "does not take these arguments"),
        ("var 1..3: y;\nvar 0..9007199254740993: x; solve satisfy;", "below 10\\^15"),
    ],
)
def test_other_flatzinc_is_refused_at_its_line(flatzinc, message, highs):
    with pytest.raises(Fault, match=message) as refusal:
        highs(flatzinc)
    assert refusal.value.span.line() == 2


def test_the_command_reads_standard_input():
    flatzinc = """array [1..2] of float: c = [1.0,-1.0]; var 0..7: x :: output_var; var float: f; var 0.0..2.5: g;
        constraint int2float(x,f); constraint float_lin_le(c,[f,g],-0.0) :: ctx_neg; solve maximize f;"""
    command = [sys.executable, "-c", "from mznflat.cli.launcher import fzn_highs; fzn_highs()", "-t", "20000", "-"]
    assert subprocess.run(command, input=flatzinc, capture_output=True, text=True).stdout == (
        "x = 2;\n----------\n==========\n"
    )


def test_compiling_imports_no_solver(tmp_path):
    result = run(tmp_path, "-", "--solver", "highs", stdin="var 1..3: x;", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "solve satisfy" in result.stdout
    assert "mznflat.passes" in result.stderr
    assert "highspy" not in result.stderr


@pytest.mark.parametrize(
    "flags", [["--emit", "lp", "--solver", "gecode"], ["--emit", "mps", "--solve"], ["--strict-gap", "0"]]
)
def test_flags_that_do_not_go_together(flags, tmp_path):
    result = run(tmp_path, "-", *flags, stdin="var 1..3: x;")
    assert (result.returncode, flags[0] in result.stderr) == (2, True)


def test_a_solution_that_presolve_loses_is_found(highs):
    """HiGHS 1.16 calls a part of this model infeasible, unless it does without presolving."""
    model = """var int: x1 :: add_to_output; constraint x1 >= 0 /\\ x1 <= 1; var bool: x2;
        var int: x3 :: add_to_output; constraint x3 in 0..3;
        opt int: absent = <>; opt int: low = -2; opt int: zero = 0; opt int: three = 3;
        var opt int: d4 = if x2 then low else if x2 then 4 else <> endif endif;
        var opt {0, 1, 3, 4}: d5 = [low, d4][x3 + x1];
        var bool: c7 :: add_to_output;
        var bool: d10 :: add_to_output = (if d5 >= three ~* [low, d4][x3 + x1] then d5 else zero endif = absent);"""
    found = mznflat.compile_string(model, solver="highs", optimize=0).solve(all_solutions=True)
    assert (len(list(found)), found.status) == (4, "complete")


def test_a_far_variable_with_two_values_leaves_the_constants_small(highs):
    model = """var 400000000..400000001: bin; var 0..20000000: load;
        constraint load = 16000000 * (bin = 400000001) + 7;"""
    found = mznflat.compile_string(model, solver="highs").solve(all_solutions=True)
    assert {(each["bin"], each["load"]) for each in found} == {(400000000, 7), (400000001, 16000007)}
