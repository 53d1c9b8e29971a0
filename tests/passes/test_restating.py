"""A definition that is stated anew keeps its obligation: what had to hold still does, and what was unused stays out."""

from itertools import product

import pytest

import mznflat
from tests.support.solving import solution_set
from tests.targets.chuffed import predicates

# Each is 2 by its bounds once x is 24 or 25, and loses its definition when x is fixed.
SETTLED = ["x div 10", "min(x div 10, 3)", "(x - 4) div 10"]
FUNCTIONS = [
    ("min(a + 2, b)", lambda a, b: min(a + 2, b)),
    ("abs(a - b)", lambda a, b: abs(a - b)),
    ("a * b", lambda a, b: a * b),
    ("b div (a + 1)", lambda a, b: b // (a + 1)),
    ("[b div 2, b div 3, b, b, 0, 0][a + 1]", lambda a, b: b // 3),
]


@pytest.mark.parametrize(("settled", "function"), list(product(SETTLED, FUNCTIONS)))
def test_an_equation_with_a_settled_result_still_holds(settled, function):
    model = f"""
        var 20..39: x; var 0..5: a; var 0..9: b; var 0..1: k;
        constraint {settled} = {function[0]};
        constraint x = 24 + k; constraint a + k = 2; constraint k = 1;
    """
    expected = {(b,) for b in range(10) if function[1](1, b) == 2}
    assert solution_set(model, "b") == expected


@pytest.mark.parametrize("target", ["std", "gecode"])
@pytest.mark.parametrize("unused", ["i * j", "max(i, k) * j", "(i * j) div k", "i * k + j * j", "abs(i * j - 7)"])
def test_an_unused_definition_stays_out(unused, target):
    model = (
        f"var 50000..50001: i; var 50000..50002: j; var 1..60000: k; var int: unused = {unused}; constraint i > 50000;"
    )
    assert predicates(mznflat.compile_string(model + 'output ["\\(j)"];', solver=target).text) == set()


@pytest.mark.parametrize("unused", ["x * (low + 1)", "max(x, 4 * low)", "[low, 7, 2 * low, 9][x]", "(9 * low) div x"])
def test_an_unused_look_up_of_floats_is_not_written(unused, gecode):
    model = f"""
        array[1..2] of var 1.0..2.0: f; var 1..2: i; var 1..4: x;
        var int: low = bool2int(f[i] <= 1.5); var int: unused = {unused};
        constraint x = 3 /\\ f[1] = 1.0 /\\ f[2] = 2.0;
    """
    assert solution_set(model, "i", solver=gecode) == {(1,), (2,)}


def test_the_operands_of_a_set_are_kept_when_it_is_known_by_another_name(gecode):
    """`t` stands for the look-up, whose position is a sum that one other constraint uses."""
    model = """
        var 0..1: a; var 0..1: b; var 0..1: c; var 0..1: d; var 0..3: y; array[1..5] of set of int: s;
        s = [{1}, {2}, {1, 3}, {2, 3}, {3, 4}];
        var int: at = a + b + c + d + 1;
        var set of int: picked = s[at];
        constraint at + y <= 5;
        constraint let { var set of 1..4: t; constraint 1 in t \\/ y = 3; constraint t = picked; } in true;
    """
    rows = product(range(2), range(2), range(2), range(2), range(4))
    expected = {row for row in rows if sum(row) <= 4 and (sum(row[:4]) in (0, 2) or row[4] == 3)}
    assert solution_set(model, "abcdy", solver=gecode) == expected
