"""Small models that the compiler once got wrong, with the values that `x` can take."""

import pytest

import mznflat
from tests.support.solving import solution_set

ZEROS = "var 0..3: x; array[1..2] of var 0..0: a;"

CASES = {
    "a rounding over a domain with holes": ("var {-3, -1, 1}: x; constraint ceil(1 / x) = 0;", {-3}),
    "a bound in a let requires nothing": (f"{ZEROS} constraint let {{ int: m = ub(a[x]) }} in m < 5;", {0, 1, 2, 3}),
    "a bound in a condition requires nothing": (
        f"{ZEROS} constraint if ub(a[x]) > 5 then false else true endif;",
        {0, 1, 2, 3},
    ),
    "a bound in a where requires nothing": (
        f"{ZEROS} constraint x = 3 \\/ forall(k in 1..1 where ub(a[x]) < 5)(true);",
        {0, 1, 2, 3},
    ),
    "a bound in a parameter requires nothing": ("var 0..1: x; int: n = ub(4 div x);", {0, 1}),
    "a length requires nothing": (
        "var 0..1: x; constraint if length([4 div x]) = 1 then true else false endif;",
        {0, 1},
    ),
    "asking does not fix a variable": (
        "var 0..1: x; constraint if is_fixed(4 div x) then false else true endif;",
        {0, 1},
    ),
    "a promise does not cover the result's domain": (
        "var 0..2: x; function var 1..2: t(var int: v) :: promise_total = v + 1; constraint not (t(x) = 1);",
        {1, 2},
    ),
    "a promise does not cover arguments outside their domain": (
        "var 0..2: x; function var 1..2: t(var 0..1: v) :: promise_total = v + 1; constraint not (t(x) = 1);",
        {1, 2},
    ),
    "a false condition does not impose its let's domain": (
        "var 0..2: x; constraint forall(i in 1..2 where (let { var 0..1: v = x } in 0) != 0)(false);",
        {0, 1, 2},
    ),
    "nor does its generator": (
        "var 0..2: x; constraint if exists(i in let { var 0..1: v = x } in {1})(false) then false else true endif;",
        {0, 1, 2},
    ),
    "a variable may be defined by a fixed Boolean that constrains": (
        "var 0..2: x; var bool: b = (let { var 0..1: v = x } in 0) = 0; constraint not b;",
        {2},
    ),
    "a let that requires nothing new leaves a condition fixed": (
        "var 0..1: x; constraint if (let { constraint x < 5 } in 0) = 0 then x = 1 else x = 0 endif;",
        {1},
    ),
}
NOT_FIXED = {
    "a let's domain": "constraint if (let { var 0..1: v = x } in 0) = 0 then true else false endif;",
    "a let's constraint": "constraint forall(i in 1..1 where (let { constraint x < 2 } in 0) = 0)(false);",
    "a parameter's domain": "function int: f(var 0..1: v) = 0; constraint if f(x) = 0 then true else false endif;",
    "a test": "test t(var 0..1: v) = true; constraint if t(x) then true else false endif;",
    "a generator's array": "constraint if exists(v in [2 div x])(true) then true else false endif;",
    "a parameter": "bool: p = not ((let { var 0..1: v = x } in 0) = 0);",
    "default": "constraint 0 in (let { constraint x = 1 } in {1}) default {};",
}


@pytest.mark.parametrize("optimize", [0, 1])
@pytest.mark.parametrize("name", CASES)
def test_found(name, optimize):
    model, values = CASES[name]
    assert solution_set(model, ["x"], optimize=optimize) == {(value,) for value in values}


@pytest.mark.parametrize("name", NOT_FIXED)
def test_a_fixed_value_cannot_depend_on_variables(name):
    with pytest.raises(mznflat.CompileError, match="whether it is defined depends on variables"):
        mznflat.compile_string(f"var 0..2: x; {NOT_FIXED[name]}")


def test_a_wide_divisor_whose_bounds_come_late():
    model = """var int: x; constraint x >= 4611686018427387907 /\\ x <= 4611686018427387908; var bool: b;
        var bool: d :: add_to_output = 1 mod sum([if b then x else <> endif]) = 1;"""
    assert solution_set(model, ["d"], int_bits=64) == {(False,), (True,)}


def test_a_fixed_wide_objective_is_reported_at_its_line():
    model = "var 0..2: x;\nsolve minimize 3000000000 + x - x;"
    with pytest.raises(mznflat.CompileError, match="32-bit") as raised:
        mznflat.compile_string(model)
    assert raised.value.diagnostics[0].line == 2


def test_a_wide_constant_stays_out_of_the_search(gecode):
    model = "var {2147483649}: x; var 1..2: y; solve :: int_search([x, y], input_order, indomain_max) satisfy;"
    assert solution_set(model, ["x", "y"], solver=gecode) == {(2147483649, 1), (2147483649, 2)}


def test_chuffed_is_not_asked_to_hold_a_large_constant(chuffed):
    model = "var {2147483642}: x; var 1..2: y;"
    assert solution_set(model, ["x", "y"], solver=chuffed, target="chuffed") == {(2147483642, 1), (2147483642, 2)}


@pytest.mark.parametrize("item", ["constraint 1100000000 div y > z * z;", "solve minimize 1100000000;"])
def test_a_constant_that_would_crash_chuffed_is_refused(item):
    with pytest.raises(mznflat.CompileError, match="1,000,000,000"):
        mznflat.compile_string(f"var 4..9000: y; var 1..20000: z; {item}", solver="chuffed")


def test_a_sum_past_64_bits_is_an_overflow_though_it_is_equated():
    model = "var 9223372036854775805..9223372036854775806: x; var 0..3: y; var int: d; constraint d = 2 * y + x;"
    with pytest.raises(mznflat.CompileError, match="overflow"):
        mznflat.compile_string(model, optimize=0)


def test_a_variable_whose_let_cannot_hold_has_no_value():
    model = "var -1..0: x; var set of int: s = let { var 1..4: v = x } in {1};"
    assert solution_set(model, "x") == set()


def test_a_big_m_past_64_bits_is_an_overflow():
    model = "var 9223372036854775804..9223372036854775806: x; var bool: b;"
    model += "var bool: d = array2d(1..2, 1..2, [true, true, false, false])[1, if b then -2 else x endif];"
    with pytest.raises(mznflat.CompileError, match="overflow"):
        mznflat.compile_string(model + "output [show(d)];", solver="linear", optimize=0)


def test_a_product_that_is_fixed_past_64_bits_is_an_overflow():
    model = "var -1..1: x; constraint 0 > (if true then -2097150 else <> endif ~* x) * 4611686018427387901;"
    with pytest.raises(mznflat.CompileError, match="overflow"):
        mznflat.compile_string(model)


def test_a_sort_of_a_variable_without_bounds_ends_on_chuffed(chuffed):
    model = """include "sort_fn.mzn"; var int: y; var 0..2: x; constraint y * y = 1 /\\ y != -1;
        constraint sort([1, y, x])[2] = 1; solve :: int_search([x], input_order, indomain_max) satisfy;"""
    found = solution_set(model, "x", target="chuffed", solver=lambda text: chuffed(text, seconds=10))
    assert found == {(0,), (1,), (2,)}
