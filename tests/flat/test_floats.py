"""Floats over integers need no float variable, and those that do need one are right on Gecode."""

import math
import re
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings, strategies

import mznflat
from mznflat.values.intervals import add_bounds, divide_bounds, multiply_bounds
from tests.support.solving import solution_set, solutions

NAMES = {"floor": math.floor, "ceil": math.ceil, "sqrt": math.sqrt}
EXPRESSIONS = [
    "i / 4 + j / 2 <= 1.25",
    "i / 3 + j / 3 >= 1",
    "0.1 * i + 0.2 * j < 0.7",
    "0.1 * i != 0.3 * j",
    "i / 10 - 0.1 >= 0.2",
    "3.141592653589793 * i <= j + 0.5",
    "floor(i / 3 - j / 7) >= 1",
    "ceil(0.7 * i + 0.1 * j) <= 2",
    "floor((i + j) / -4) >= 0",
    "(i * 0.5) * (j * 0.5) <= 0",
    "sqrt(i * i + j * j) <= 5",
]


def in_fractions(expression, i, j):
    """The value of an expression that is also Python but for `=` and indices from 1, with each decimal as written."""
    python = re.sub(r"\d+\.\d+", r'Fraction("\g<0>")', expression).replace(" = ", " == ").replace("][", "][-1 + ")
    python = re.sub(r"\]\[(.*?)\]", r"][int(\1)]", python)
    return eval(python, {**NAMES, "Fraction": Fraction, "i": Fraction(i), "j": Fraction(j)})


@pytest.mark.parametrize("expression", EXPRESSIONS)
def test_an_expression_agrees_with_exact_fractions_and_needs_no_float(expression):
    model = f"var -6..9: i; var -4..4: j; var bool: b; constraint b <-> {expression};"
    rows = product(range(-6, 10), range(-4, 5))
    expected = {(i, j, in_fractions(expression, i, j)) for i, j in rows}
    assert solution_set(model, "ijb", target="chuffed") == expected


def test_large_domains_need_no_float_either(gecode):
    model = """var int: a; var int: b; constraint a / 4 + b / 2 = 50000 /\\ floor(a / 3) = 7 /\\ a >= 0;"""
    assert "float" not in mznflat.compile_string(model).text
    assert solution_set(model, "ab", solver=gecode) == {(22, 99989)}


def test_a_table_over_a_domain_with_holes():
    model = "var {-3, -2, -1, 0, 2}: i; var -2..-1: j; var int: c :: output = ceil(i / j);"
    assert solution_set(model, "ijc") == {(i, j, math.ceil(i / j)) for i in (-3, -2, -1, 0, 2) for j in (-2, -1)}


@pytest.mark.parametrize(
    ("value", "expected"), [("x / 4", {0.25, 0.5}), ("(x + 0.5) * (x - 0.5)", {0.75, 3.75}), ("2 / x + 1", {2.0, 3.0})]
)
def test_gecode_reads_a_float_whose_integers_get_their_bounds_later(value, expected, gecode):
    model = f"var int: x; var float: f :: output = {value}; constraint x = 1 \\/ x = 2; constraint x in 1..2;"
    assert {f for (f,) in solution_set(model, "f", solver=gecode)} == expected


def test_gecode_reads_an_equation_that_fixes_a_float_without_bounds(gecode):
    assert solution_set("var float: f; constraint 10 * f = 5;", "f", solver=gecode) == {(0.5,)}


def test_a_table_of_decimals_needs_no_float():
    model = "array[1..3] of float: cost = [0.5, 1.25, 0.1]; var 1..3: i; var 1..3: j; constraint cost[i] + cost[j] < 1;"
    assert solution_set(model, "ij", target="chuffed") == {(1, 3), (3, 1), (3, 3)}


def test_parameters_are_rounded_at_each_step_and_fixed_variables_are_not():
    tests = "[0.1 * n = 0.3, 0.1 + 0.2 = 0.3, sum([0.1, 0.2]) = 0.3, product([0.1, n]) = 0.3, 0.3 / n = 0.1]"
    for declaration, expected in (("int: n = 3", False), ("var 3..3: n", True)):
        flat = f"{declaration}; array[1..5] of var bool: b :: output = {tests};"
        assert solution_set(flat, "b") == {((expected, False, False, expected, expected),)}


# Each holds at i = 3 and j = 1 in exact fractions only.
TIES = [
    "constraint 0.1 * i + 0.2 * j = 0.5 /\\ 0.1 * i <= 0.3;",
    "var 0.0..0.3: f = 0.1 * i; constraint f + 0.4 * j >= 0.7;",
    "function var float: tenth(var int: x) = let { var float: t = 0.1 * x } in t; constraint tenth(i) = 0.3 * j;",
    "constraint sum(k in 1..5 where k <= i)(0.1 * j) = 0.3;",
    "constraint [0.1, 0.7][j] * i = 0.3;",
    "constraint max(0.1 * i, 0.2 * j) <= 0.3 /\\ abs(0.1 * j - 0.4) <= 0.1 * i;",
    "constraint ceil(0.1 * i * 10) = 3 /\\ floor(0.7 * i / 0.7) = 3 /\\ round(0.15 * i / 0.3) = 2 * j;",
    "constraint not (0.0000001 * i != 0.0000003 * j);",
    "var float: f = 3.141592653589793 * i * i; constraint f + 0.1 * j > 28.374333882308136;",
    "constraint 0.30000000000000004 * i + 0.1 * j > 1.0 /\\ 0.1 * i <= 0.3;",
]
PINS = {
    "domains": ("var 3..3: i; var 1..1: j;", ""),
    "before": ("var 0..500: i; var 0..500: j; constraint i = 3;", "constraint j = 1;"),
    "after": ("var 0..500: i; var 0..500: j;", "constraint i = 3 /\\ j = 1;"),
}


@pytest.mark.parametrize("tie", TIES)
def test_a_tie_is_the_same_whenever_its_variables_are_fixed(tie):
    for (before, after), level in zip([*PINS.values(), PINS["after"]], (1, 1, 0, 2), strict=True):
        model = f"{before} {tie} {after} output [show(i)]; solve satisfy;"
        assert [str(each) for each in solutions(model, target="chuffed", optimize=level)] == ["3"], model


@pytest.mark.parametrize(
    "test", ["f < 0.3", "not (f <= 0.3)", "f != 0.3", "g > 0.7", "2 * g - f != 1.1", "max(f, 0.1) > 0.3"]
)
def test_a_float_may_be_compared_before_the_equation_that_defines_it(test):
    model = f"var 2..4: i; var float: f; var float: g = f + 0.4; constraint {test}; constraint f = 0.1 * i;"
    expected = {(2,)} if test == "f < 0.3" else {(2,), (4,)} if "!=" in test else {(4,)}
    assert solution_set(model, "i") == expected


ROOTS = [math.sqrt(n) for n in range(2, 9)]
LONG = [
    "3.141592653589793 * i - 2.718281828459045 * j <= 0.423310825130748",
    "3.141592653589793 * i - 2.718281828459045 * j < 0.423310825130748",
    "3.141592653589793 * i - 2.718281828459045 * j = 0.423310825130748",
    "3.141592653589793 * i - 2.718281828459045 * j != 0.423310825130748",
    "i / 1009 + j / 1013 + (i + j) / 1019 + (i - j) / 1021 + i / 1031 >= 0",
    "floor(0.30000000000000004 * i - 0.1 * j) >= 1",
    "max(0.30000000000000004 * i, 0.9 * j) > 0.9",
    "min(0.30000000000000004 * i, 0.9 * j) < -0.9",
    "abs(0.30000000000000004 * i - 0.1 * j) > 0.8",
    f"{ROOTS}[i + 4] * j + {ROOTS}[j + 4] > 3.863703305156273",
    "[0.30000000000000004 * j, 0.9][1 + (i > 0)] > 0.9",
]


@pytest.mark.parametrize("expression", LONG)
def test_coefficients_past_32_bits_are_compared_digit_by_digit(expression, gecode):
    # The domains are too large for a table until the comparison has been flattened.
    declared = "var -200..200: i; var -200..200: j; var bool: b;"
    model = f"{declared} constraint b <-> {expression}; constraint i in -3..3 /\\ j in -3..3;"
    expected = {(i, j, in_fractions(expression, i, j)) for i, j in product(range(-3, 4), repeat=2)}
    assert "float" not in mznflat.compile_string(model).text
    assert solution_set(model, "ijb", solver=gecode) == expected


@pytest.mark.parametrize("target", ["gecode", "cpsat", "highs"])
def test_an_optimum_at_a_tie_of_long_coefficients(target, request):
    if target == "gecode":
        request.getfixturevalue("gecode")
    else:
        pytest.importorskip({"cpsat": "ortools", "highs": "highspy"}[target])
    for relation in ("<=", "<"):
        test = f"3.141592653589793 * i + 2.718281828459045 * j {relation} 11.719748964097676"
        model = f"var 0..200: i; var 0..200: j; constraint {test}; solve maximize 3142 * i + 2718 * j;"
        best = max(3142 * i + 2718 * j for i, j in product(range(17), repeat=2) if in_fractions(test, i, j))
        assert list(mznflat.compile_string(model, solver=target).solve())[-1].objective == best


def test_a_shown_float_keeps_the_solutions_at_its_bound_of_zero(gecode):
    model = "var 0..9: i; var 0..9: j; var 0..9: k; var 0.0..9.0: f = 0.7 * i + 0.1 * j - 0.3 * k - 1.1;"
    model += 'constraint assert(lb(f) = 0.0, "the declared bound"); output [show(f)];'
    for i, j, k in ((1, 4, 0), (2, 0, 1), (4, 1, 6), (5, 3, 9)):
        # One solution each, since Gecode would list every float around zero.
        flat = mznflat.compile_string(f"{model} constraint [i, j, k] = [{i}, {j}, {k}];", solver="gecode")
        assert [abs(float(str(each))) < 1e-12 for each in flat.solve()] == [True]


def test_a_formula_that_uses_its_parts_twice_stays_exact():
    steps = "".join(f"var float: f{k + 1} = f{k} + 0.1 * f{k};" for k in range(30))
    model = f"var 0..20000: i; var float: f0 = 0.1 * i; {steps} constraint f30 - 1.1 * f29 + f0 = 0.3;"
    assert solution_set(model, "i", target="chuffed") == {(3,)}


def test_a_denominator_past_the_limit_is_refused_at_its_line():
    model = "array[1..4000] of var 0..1: x;\nconstraint sum(k in 1..4000)(x[k] / k) <= 2.0;"
    with pytest.raises(mznflat.CompileError, match=r"(?s):2:.*common denominator|common denominator.*:2:"):
        mznflat.compile_string(model)


def on_a_float_variable(expression):
    """An inequality each way keeps the compiler from seeing that integers decide `a` and `b`."""
    floats = "var -2.0..2.0: a; var -2.0..2.0: b; constraint a <= i /\\ a >= i /\\ b <= j /\\ b >= j;"
    return f"var -2..2: i; var -2..2: j; {floats} constraint {expression};"


@pytest.mark.parametrize("target", ["std", "gecode"])
@pytest.mark.parametrize(
    ("expression", "meaning"),
    [
        ("a * b <= 0.0", lambda a, b: a * b <= 0),
        ("a * b >= 0.0", lambda a, b: a * b >= 0),
        ("a * b = 0.0", lambda a, b: a * b == 0),
        ("sinh(a) >= b + 0.1", lambda a, b: math.sinh(a) >= b + 0.1),
        ("cosh(a) <= b + 0.1", lambda a, b: math.cosh(a) <= b + 0.1),
        ("tanh(a) <= b * 0.8 + 0.01", lambda a, b: math.tanh(a) <= b * 0.8 + 0.01),
        ("asinh(a) >= b + 0.1", lambda a, b: math.asinh(a) >= b + 0.1),
        ("acosh(a) <= b + 0.1", lambda a, b: a >= 1 and math.acosh(a) <= b + 0.1),
        ("atanh(a / 4) >= b * 0.3 + 0.01", lambda a, b: math.atanh(a / 4) >= b * 0.3 + 0.01),
        ("round(a / 4) = j", lambda a, b: {-2: -1, 2: 1}.get(a, 0) == b),
        ("floor(a / 2) = j", lambda a, b: a // 2 == b),
    ],
)
def test_gecode_is_right_on_float_variables(expression, meaning, target, gecode):
    expected = {row for row in product(range(-2, 3), repeat=2) if meaning(*row)}
    assert solution_set(on_a_float_variable(expression), "ij", solver=gecode, target=target) == expected


FLOATS = strategies.floats(-1e150, 1e150)


@settings(derandomize=True, database=None, deadline=None)
@given(FLOATS, FLOATS.filter(bool))
def test_bounds_round_outwards(left, right):
    exact = Fraction(left), Fraction(right)
    for bound, result in [
        (add_bounds, exact[0] + exact[1]),
        (multiply_bounds, exact[0] * exact[1]),
        (divide_bounds, exact[0] / exact[1]),
    ]:
        low, high = bound(left, right, False), bound(left, right, True)
        assert low <= result <= high <= math.nextafter(low, math.inf)


@pytest.mark.parametrize("divisor", [7, -7])
@pytest.mark.parametrize("definition", ["var float: e = {};", "var -1.0..1.0: e :: no_output; constraint e = {};"])
def test_bounds_enclose_a_fixed_fraction_that_no_float_stands_for(definition, divisor):
    model = f"""
        var 1..1: k; {definition.format(f"k * 0.123456789012 / {divisor}")}
        constraint lb(e) <= e /\\ e <= ub(e) /\\ e in lb_array([e])..ub_array([e]);
    """
    assert solution_set(model, "k") == {(1,)}


@pytest.mark.parametrize("steps", ["1..n", "reverse(1..n)"])
def test_a_long_recurrence_stays_in_floats(steps, gecode):
    model = f"""
        int: n = 40; array[0..n] of var 0.0..20.0: s :: no_output; array[1..n] of var 0..1: u;
        constraint s[0] = 0.0 /\\ forall(t in {steps})(s[t] = 0.97 * s[t - 1] + u[t]);
        constraint sum(u) = 1 /\\ s[n] >= 0.9;
    """
    assert mznflat.compile_string(model, solver="gecode").text.count("constraint") < 200
    found = solution_set(model, "u", solver=gecode, target="gecode")
    assert {u.index(1) for (u,) in found} == {36, 37, 38, 39}


@pytest.mark.parametrize("order", [1, -1])
def test_a_float_keeps_the_equation_that_gives_its_value(order, gecode):
    constraints = ["t = f", "f in 0.5..0.5"][::order]
    model = "var 0.0..5.0: t; var 0..9: i; var float: f = 0.125 * i;" + "".join(f"constraint {c};" for c in constraints)
    [solution] = mznflat.compile_string(model).solve()
    assert (solution["t"], solution["i"]) == (0.5, 4)
