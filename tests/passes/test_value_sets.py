"""A wide variable is declared with just the values that it can take."""

import re
from itertools import product

import pytest

import mznflat
from tests.support.solving import solution_set

# Constraints on x, y and z in 0..40; their meaning; and the domain that z gets.
CASES = [
    ("z = 0 \\/ z = 25", "z in (0, 25)", {0, 25}),
    ("(z = 3 /\\ x = 1) \\/ (z = 30 /\\ x > 1)", "(z, x) == (3, 1) or z == 30 and x > 1", {3, 30}),
    ("z <= 2 \\/ z in {9, 20} \\/ z > 39", "z <= 2 or z in (9, 20, 40)", {0, 1, 2, 9, 20, 40}),
    ("x in {5, 15} /\\ (z = x \\/ z = 0)", "x in (5, 15) and z in (x, 0)", {0, 5, 15}),
    ("x < 3 /\\ y < 2 /\\ z = 10 * x + 3 * y", "x < 3 and y < 2 and z == 10 * x + 3 * y", {0, 3, 10, 13, 20, 23}),
    ("x in {0, 7, 30} /\\ x + 2 * z = 60", "x in (0, 30) and x + 2 * z == 60", {15, 30}),
    (
        "(x = 0 \\/ x = 12) /\\ (y = 0 \\/ y = x) /\\ z + y = x + 20",
        "x in (0, 12) and y in (0, x) and z + y == x + 20",
        {8, 20, 32},
    ),
    (
        "x < 2 /\\ y < 2 /\\ z = max([30 * x, 20 * y, 4])",
        "x < 2 and y < 2 and z == max(30 * x, 20 * y, 4)",
        {4, 20, 30},
    ),
    ("if x < y then z = 7 else z in {20, 22} endif", "z == 7 if x < y else z in (20, 22)", {7, 20, 22}),
    (
        "(x = 1 \\/ y = 1 \\/ x > y + 5) /\\ (x = 1 -> z = 2) /\\ (y = 1 -> z = 30) /\\ (x > y + 5 -> z = 14)",
        "{each for each, chosen in ((2, x == 1), (30, y == 1), (14, x > y + 5)) if chosen} == {z}",
        {2, 14, 30},
    ),
    ("z = x * x", "z == x * x", {0, 1, 4, 9, 16, 25, 36}),
    ("z = 0 \\/ z = 25 \\/ x = 1", "z in (0, 25) or x == 1", set(range(41))),
    ("z = 0 \\/ z != x", "z == 0 or z != x", set(range(41))),
]


def model_of(constraint):
    return f"var 0..40: x; var 0..40: y; var 0..40: z; constraint ({constraint}) /\\ (y < 2 \\/ y = x);"


@pytest.mark.parametrize(("constraint", "meaning"), [case[:2] for case in CASES])
def test_the_solutions_stay(constraint, meaning, on_target):
    holds = eval(f"lambda x, y, z: ({meaning}) and (y < 2 or y == x)")
    expected = {values for values in product(range(41), repeat=3) if holds(*values)}
    assert solution_set(model_of(constraint), "xyz", **on_target) == expected != set()


@pytest.mark.parametrize("target", ["gecode", "chuffed"])
@pytest.mark.parametrize(("constraint", "values"), [case[::2] for case in CASES])
def test_the_declared_values(constraint, values, target):
    domain = re.search(r"^var (.*): z\b", mznflat.compile_string(model_of(constraint), solver=target).text, re.M)[1]
    assert set(eval(re.sub(r"(\d+)\.\.(\d+)", r"range(\1, \2 + 1)", domain))) == values


def test_branches_that_leave_no_value_are_no_solution(on_target):
    model = model_of("(z = 0 \\/ z = 20) /\\ (x = 3 \\/ x = 30) /\\ y + z = x + 4 /\\ y in {2, 9, 12, 33}")
    assert solution_set(model, "xyz", **on_target) == set()
