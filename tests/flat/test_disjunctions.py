"""A `var int` gets the bounds that every branch of a disjunction gives it, and loses no solution by them."""

import pytest

import mznflat
from tests.support.solving import solution_set

DECLARED = "var int: x; var 1..3: y; var bool: p; var bool: q;"


@pytest.mark.parametrize("optimize", [0, 1])
@pytest.mark.parametrize(
    ("constraint", "values"),
    [
        ("x in [7, -2, 7]", {-2, 7}),
        ("x in [y, 9]", {1, 2, 3, 9}),
        ("x + 1 in [3, 9]", {2, 8}),
        ("x = -4 \\/ x in 2..3", {-4, 2, 3}),
        ("exists(i in 1..3)(x = i * i /\\ y = i)", {1, 4, 9}),
        ("(x > 0 /\\ x < 3) \\/ (x >= 6 /\\ not (x > 6))", {1, 2, 6}),
        ("not (x != 5 /\\ x != 8)", {5, 8}),
        ("if p then x = y - 5 else x = 2 * y endif", {-4, -3, -2, 2, 4, 6}),
        ("if p then x = 1 elseif q then x in 4..5 elseif y = 2 then x = -1 else x = 9 endif", {1, 4, 5, -1, 9}),
        ("if p then y - 3 * x <= 7 else x >= 0 endif /\\ if q then 2 * x < y else x = -1 endif", {-2, -1, 0, 1}),
    ],
)
def test_the_bounds_are_those_of_the_solutions(constraint, values, optimize):
    check = f'constraint assert(lb(x) = {min(values)} /\\ ub(x) = {max(values)}, "\\(lb(x))..\\(ub(x))");'
    model = f"{DECLARED} constraint {constraint}; {check}"
    assert solution_set(model, "x", optimize=optimize) == {(value,) for value in values}


@pytest.mark.parametrize(
    "constraint",
    [
        "x = 1 \\/ p",
        "p -> x in [1, 2]",
        "not (x in [1, 2])",
        "x != 1 \\/ x = 3",
        "if p then x = 1 else y = 1 endif",
        "if p then x = 1 elseif q then x = 2 endif",
        "if p then x <= 1 else x >= 5 endif",
        "x = 4 \\/ ((p -> x = 1) /\\ (q -> x = 2))",
    ],
)
def test_a_branch_that_leaves_it_free_leaves_it_without_bounds(constraint):
    check = 'constraint trace("\\(lb(x))..\\(ub(x))");'
    traces = []
    mznflat.compile_string(f"{DECLARED} constraint {constraint}; {check}", trace=traces.append)
    assert traces == ["-infinity..infinity"]


def test_a_float_in_a_fixed_array_gets_its_bounds():
    assert "var 0.5..4.0: f" in mznflat.compile_string("var float: f; constraint f in [4.0, 0.5, 2.0];").text
