"""Each presolve pass does its work on a model of its kind, and the real solver finds the solutions that Python does."""

import re
from collections import Counter
from itertools import product

import pytest

import mznflat
from tests.support.solving import solution_set
from tests.targets.chuffed import predicates

TABLE = [[(3 * i * j + i) % 7 for j in range(4)] for i in range(4)]
DECLARED = (
    'include "globals.mzn"; var 0..3: a; var 0..3: b; var 0..3: c; var 0..3: d; var 0..1: p; var 0..1: q;'
    f"array[0..3, 0..3] of int: t = array2d(0..3, 0..3, {[cell for row in TABLE for cell in row]});"
)
ASSIGNMENTS = list(product(*[range(4)] * 4, range(2), range(2)))
ONES = "(a = 1) + (b = 1) + (c = 1) + (d = 1)"
# Too many terms to be spelled out as clauses. Python reads it alike, once `=` is doubled.
MANY = f"{ONES} + (a < b) + (b < c) + (c < d) + (d < a) + (a = c)"
COUNT = MANY.replace("=", "==")

# A constraint; its meaning; and a pattern that what Gecode, and Chuffed, get has, or with `!` lacks.
CASES = [
    (f"{MANY} <= 3", f"{COUNT} <= 3", "bool_lin_le", "bool_sum_le"),
    (f"{MANY} > 3", f"{COUNT} > 3", "bool_lin_g", "bool_sum_ge"),
    (f"{MANY} - p - q = 2", f"{COUNT} - p - q == 2", "bool_lin_eq", "bool_sum_eq"),
    (f"{ONES} <= 1", "(a, b, c, d).count(1) <= 1", "bool_lin_le", "!_lin_|_sum_"),
    (f"p = 1 -> {MANY} >= 4", f"not p or {COUNT} >= 4", "bool_lin_.._imp", "bool_sum_eq"),
    (f"p = 1 <-> {MANY} <= 3", f"p == ({COUNT} <= 3)", "bool_lin_.._reif", "bool_sum_eq"),
    (f"p = 1 -> {MANY} + q >= 4", f"not p or {COUNT} + q >= 4", "_imp", "!bool_sum_eq|_lin_"),
    (f"p = 1 -> {MANY} - q <= 2", f"not p or {COUNT} - q <= 2", "_imp", "!bool_sum_eq|_lin_"),
    (f"p = 1 <-> {MANY} - q > 2", f"p == ({COUNT} - q > 2)", "_reif", "!bool_sum_eq|_lin_"),
    (f"p = 1 <-> {MANY} + q in 3..4", f"p == ({COUNT} + q in (3, 4))", "bool_lin", "bool_sum_eq"),
    (f"{MANY} - 2 * (p + q) >= d", f"{COUNT} - 2 * (p + q) >= d", "bool_lin_ge", "bool_sum_eq"),
    (f"{MANY} - (d = 1) + p >= d", f"{COUNT} - (d == 1) + p >= d", "bool_lin_ge", "bool_sum_ge"),
    (f"{ONES} != 2", "(a, b, c, d).count(1) != 2", "bool_lin_ne", "bool_sum_eq"),
    (f"{ONES} >= 1", "1 in (a, b, c, d)", "!_lin_", "!_lin_|_sum_"),
    (f"p = 1 <-> {ONES} >= 1", "p == (1 in (a, b, c, d))", "!_lin_", "!_lin_|_sum_"),
    (f"p = 1 <-> {ONES} - q < 4", "p == ((a, b, c, d).count(1) - q < 4)", "!_lin_", "!_lin_|_sum_"),
    (f"p = 1 -> {ONES} >= 2", "not p or (a, b, c, d).count(1) >= 2", "bool_lin_.._imp", "!_lin_|_sum_"),
    (f"p = 1 <-> {ONES} <= 2", "p == ((a, b, c, d).count(1) <= 2)", "bool_lin_.._reif", "!_lin_|_sum_"),
    ("p + q + (a < b) + (b < c) >= d", "p + q + (a < b) + (b < c) >= d", "bool_lin_ge", "!_lin_|_sum_"),
    (
        "3 * (p + q + (a < b) + (b < c)) + 2 * d + c = 8",
        "3 * (p + q + (a < b) + (b < c)) + 2 * d + c == 8",
        "bool_lin_eq",
        "bool_sum_eq",
    ),
    ("p * q + a + b = c + d", "p * q + a + b == c + d", "!int_times", "!int_times"),
    (
        "3 * (a = 1) + 5 * (a = 2) + b = c + d + 2",
        "3 * (a == 1) + 5 * (a == 2) + b == c + d + 2",
        "!_reif",
        "!bool2int",
    ),
    ("abs(a - 2) * 2 != a * a - 4 * a + 5", "abs(a - 2) * 2 != a * a - 4 * a + 5", "!.", "!."),
    ("b = [3, 0, 2, 1][a + 1]", "b == (3, 0, 2, 1)[a]", "element", "table_int"),
    ("[3, 0, 2, 1][a + 1] = 2 * b", "2 * b == (3, 0, 2, 1)[a]", ".", "."),
    ("t[a, b] + p = c + d", "TABLE[a][b] + p == c + d", "table_int", "table_int"),
    ("t[a + 1, b] + p = c + d", "a < 3 and TABLE[a + 1][b] + p == c + d", "table_int", "table_int"),
    ("[c, d, p, q][a + 1] = b", "(c, d, p, q)[a] == b", "element", "table_int"),
    (
        "(a = 1 -> b > 1) /\\ (a = 2 -> b != 2) /\\ (b = 1 \\/ a < 3)",
        "(a != 1 or b > 1) and (a != 2 or b != 2) and (b == 1 or a < 3)",
        "table_int",
        "bool_clause",
    ),
    (
        "a != b /\\ a != c /\\ a != d /\\ b != c /\\ b != d /\\ c != d",
        "len({a, b, c, d}) == 4",
        "all_different",
        "all_different",
    ),
    ("a != b /\\ a != c /\\ a != d /\\ b != c /\\ b != d", "a != b and not {a, b} & {c, d}", "!all_d", "!all_d"),
    ("all_different([a, b, c, d])", "len({a, b, c, d}) == 4", "all_different", "inverse_offsets"),
    ("arg_max([a, b, c]) = d", "(a, b, c).index(max(a, b, c)) + 1 == d", "maximum_arg", "maximum_arg"),
    ("arg_min([a, b, c]) = d", "(a, b, c).index(min(a, b, c)) + 1 == d", "minimum_arg", "maximum_arg"),
    (
        "p = xorall([a = 1, b = 1, c = 1, d = 1, q = 1])",
        "p == (a, b, c, d, q).count(1) % 2",
        "array_bool_xor",
        "bool_sum",
    ),
    ("a + p < b + q", "a + p < b + q", "lin_le", "!_lin_"),
    ("p = 1 <-> a + 2 * q <= b", "p == (a + 2 * q <= b)", "lin_le_reif", "!_lin_"),
    ("p = 1 -> a + q = b", "not p or a + q == b", "lin_eq_imp", "!_lin_"),
    ("p = 1 <-> a + q = b", "p == (a + q == b)", "lin_eq_reif", "lin_eq_reif"),
    ("max([9 * p, 5 * q, a]) > b + c", "max(9 * p, 5 * q, a) > b + c", "!maximum", "!maximum"),
    ("min([9 - 9 * p, 7 * q + 1, a]) = b", "min(9 - 9 * p, 7 * q + 1, a) == b", "!minimum", "!minimum"),
    ("a + 2 <= b \\/ c + 2 <= d", "a + 2 <= b or c + 2 <= d", "_imp", "!_imp"),
]


def model_of(constraint):
    return f"{DECLARED} constraint {constraint};"


@pytest.mark.parametrize(("constraint", "meaning"), [case[:2] for case in CASES])
@pytest.mark.parametrize("optimize", [1, 2])
def test_the_solutions_stay(constraint, meaning, optimize, on_target):
    holds = eval(f"lambda a, b, c, d, p, q: {meaning}")
    expected = {values for values in ASSIGNMENTS if holds(*values)}
    assert 0 < len(expected) < len(ASSIGNMENTS)
    assert solution_set(model_of(constraint), "abcdpq", optimize=optimize, **on_target) == expected


@pytest.mark.parametrize(
    ("constraint", "target", "pattern"),
    [(case[0], target, case[at]) for case in CASES for at, target in ((2, "gecode"), (3, "chuffed"))],
)
def test_what_the_solver_gets(constraint, target, pattern):
    written = " ".join(predicates(mznflat.compile_string(model_of(constraint), solver=target).text))
    assert bool(re.search(pattern.lstrip("!"), written)) != pattern.startswith("!"), written


@pytest.mark.parametrize("target", ["gecode", "chuffed"])
@pytest.mark.parametrize("constraint", [f"({ONES} <= 2) :: domain", "(p * q) :: domain + a = b"])
def test_an_annotated_constraint_is_not_restated(constraint, target):
    text = mznflat.compile_string(model_of(constraint), solver=target).text
    assert len(re.findall(r"^constraint (int_lin_le|int_times)\(.*:: domain", text, re.M)) == 1


def test_the_strength_of_a_folded_position_lands_on_no_other_constraint():
    position = "2 * (a = 1) + 3 * (a = 2) + b + 1"
    fixed_look_up = f"[4, 2, 7, 1, 9, 3, 8][{position}] > p /\\ abs({position}) in {{4}}"
    model = model_of(f"3 * (c = 1) + 3 * (c = 3) <= 2 * d /\\ {fixed_look_up}")
    text = mznflat.compile_string(model, solver="gecode").text
    # What is left is the position of the look-up that folding makes.
    assert re.findall(r"^constraint (\w+)\(.*:: domain", text, re.M) == ["int_lin_eq"]
    assert "set_in_reif" in text


def test_calls_that_an_equation_makes_equal_are_written_once():
    model = model_of("all_different([a, b, c]) /\\ all_different([a, b, d]) /\\ c = d")
    assert mznflat.compile_string(model, solver="gecode").text.count("constraint gecode_all_different") == 1


def test_statistics_say_what_each_pass_removed():
    model = model_of("forall(i, j in 1..4 where i < j)([a, b, c, d][i] != [a, b, c, d][j])")
    statistics = mznflat.compile_string(model, solver="gecode").statistics
    assert {name: count for name, count in statistics.items() if "removed" in name} == {"removedByAllDifferent": 6}


def test_chuffed_decides_the_models_variables_before_their_difference(chuffed):
    model = """
        var 1..2: x; var 0..9: first; var 0..9: second; constraint abs(first - second) >= x + 3;
        solve :: int_search([x], input_order, indomain_min) satisfy;
        array[1..2] of var int: both :: output = [first, second];
    """
    flat = mznflat.compile_string(model, solver="chuffed")
    assert next(iter(flat.solutions(chuffed(flat.text))))["both"] == [0, 4]


def test_chuffed_gets_a_difference_reified_in_full():
    model = "array[1..4] of var 0..9: x; constraint x[1] + 2 <= x[2] \\/ x[3] + 2 <= x[4];"
    assert set(predicates(mznflat.compile_string(model, solver="chuffed").text)) == {"int_lin_le_reif", "bool_clause"}


@pytest.mark.parametrize(("connective", "counts"), [("->", {"le"}), ("<-", {"ge"}), ("<->", {"le", "ge"})])
def test_chuffed_gets_only_the_needed_directions_of_a_tested_count(connective, counts):
    model = f"array[1..12] of var bool: x; var bool: b; constraint b {connective} sum(x) <= 3;"
    written = predicates(mznflat.compile_string(model, solver="chuffed").text)
    assert {name.removeprefix("bool_sum_") for name in written if name.startswith("bool_sum_")} == counts


@pytest.mark.parametrize(("goal", "is_counted_itself"), [("minimize", True), ("maximize", False)])
def test_chuffed_counts_what_makes_the_objective_worse(goal, is_counted_itself, chuffed):
    flat = mznflat.compile_string(f"array[1..12] of var bool: x; solve {goal} sum(x);", solver="chuffed")
    assert ("bool_not" not in predicates(flat.text)) == is_counted_itself
    assert list(flat.solutions(chuffed(flat.text)))[-1].objective == (0 if is_counted_itself else 12)


@pytest.mark.parametrize(("goal", "negations"), [("minimize", 2), ("maximize", 1)])
def test_chuffed_adds_up_the_negations_of_penalties(goal, negations, chuffed):
    model = f"""
        var 0..9: x; var 0..9: y; var 0..9: z; constraint x + y + z = 14;
        solve {goal} 3 * abs(x - y) + y * z - 2 * max(x, z);
    """
    flat = mznflat.compile_string(model, solver="chuffed")
    assert flat.text.count("int_lin_eq([-1,-1],") == negations
    solutions = [values for values in product(range(10), repeat=3) if sum(values) == 14]
    costs = [3 * abs(x - y) + y * z - 2 * max(x, z) for x, y, z in solutions]
    assert list(flat.solutions(chuffed(flat.text)))[-1].objective == (min if goal == "minimize" else max)(costs)


def test_a_sum_that_one_variable_takes_past_32_bits_is_cut_off(chuffed):
    model = "var 0..1000000000: units; var 4990..5010: length; constraint length <= 1000 * units;"
    flat = mznflat.compile_string(model + "solve minimize 1 * units - (length > 5005);", solver="chuffed")
    assert list(flat.solutions(chuffed(flat.text)))[-1].objective == 5


LATE_BOUNDS = """
    include "globals.mzn"; array[1..4] of var 1..60: x; var 0..4: n;
    constraint n = card({v | v in 1..60 where exists(i in 1..4)(x[i] = v)}) /\\ trace("once", true);
    constraint x[1] < x[2] /\\ x[2] <= x[3] /\\ x[3] < x[4] /\\ sum(x) <= 9;
"""


def test_a_second_pass_makes_less_and_traces_nothing():
    traces = Counter()
    one, two = [
        mznflat.compile_string(LATE_BOUNDS, optimize=level, trace=lambda text: traces.update([text]))
        for level in (1, 2)
    ]
    assert traces == {"once": 2}
    assert two.statistics.get("removedBySimplifying", 0) < one.statistics["removedBySimplifying"] / 4
    assert solution_set(LATE_BOUNDS, "xn", optimize=2) == solution_set(LATE_BOUNDS, "xn", optimize=1) != set()


def test_a_model_with_random_numbers_is_flattened_once():
    model = (
        "var 0..9: x; var 0..99: y; constraint y = if is_fixed(x) then 0 else uniform(1, 99) endif; constraint x = 3;"
    )
    assert solution_set(model, "xy", optimize=2) == solution_set(model, "xy", optimize=1) != set()


@pytest.mark.parametrize("target", ["gecode", "chuffed"])
@pytest.mark.parametrize(
    ("name", "parameters", "arguments"),
    [
        ("gecode_circuit", "array[int] of var int: xs", "x"),
        ("array_int_maximum", "array[int] of var int: xs, var int: m", "x, x[1]"),
        ("fzn_all_different_int", "var int: a, var int: b", "x[1], x[2]"),
        ("chuffed_table_int", "var int: a", "x[1]"),
    ],
)
def test_a_predicate_of_the_models_own_may_have_a_solvers_name(name, parameters, arguments, target):
    model = f"predicate {name}({parameters}); array[1..3] of var 1..30: x; constraint {name}({arguments});"
    assert name in predicates(mznflat.compile_string(model + "solve minimize sum(x);", solver=target).text)
