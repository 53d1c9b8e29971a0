"""Chuffed takes ±500,000,000 for the lack of a bound. Models that hold exactly that number still get their answers."""

import pytest

import mznflat

FEW = "var {-3, 2, 7}: x;"
LATE = "var 1..2: late; var 1..2: later; constraint late <= later; constraint later < 2;"
CASES = {
    "a wide look-up": ("var 1..3: x; var int: r = [5, end, 700000000][x];", lambda end: [5, end, 700_000_000]),
    "a look-up that ends there": ("var 1..3: x; var int: r = [5, 90, end][x];", lambda end: [5, 90, end]),
    "a narrow look-up": ("var 1..3: x; var int: r = [end, near, end][x];", lambda end: [end, near(end), end]),
    "a look-up among variables": (f"{FEW} var 1..2: i; var int: r = [x, end][i];", lambda end: [-3, 2, 7, *[end] * 3]),
    "a maximum": (
        "var {-600000000, 0, 600000000}: x; var int: r = max(x, end);",
        lambda end: [max(x, end) for x in (-600_000_000, 0, 600_000_000)],
    ),
    "a quotient": (f"{FEW} var int: r = end div x;", lambda end: [int(end / x) for x in (-3, 2, 7)]),
    "a small domain": ("var {end, near}: r;", lambda end: [end, near(end)]),
    "an output that is fixed late": (
        f"var {{end - 1, end}}: r; constraint r + late = end + 1; {LATE}",
        lambda end: [end],
    ),
    "an element of an output that is fixed late": (
        f"array[1..2] of var end - 1..end: x :: output; constraint x[1] + late = end + 1; var int: r = x[2]; {LATE}",
        lambda end: [end - 1, end],
    ),
    "a listed domain": (
        "var {end, near, near - end div 10000}: r;",
        lambda end: [end, near(end), near(end) - end // 10_000],
    ),
    "all different": (
        'include "globals.mzn"; var {near, end, 2 * end - near}: r; var {end, near}: y;'
        "constraint all_different([r, y, end]);",
        lambda end: [2 * end - near(end)],
    ),
    "a fixed element that is searched and shown": (
        "array[1..2] of var -600000000..600000000: x; constraint x[1] = end /\\ x[2] in 0..1; var int: r = x[2];"
        "solve :: int_search(x, input_order, indomain_min) satisfy;",
        lambda end: [0, 1],
    ),
}


def near(end):
    return end - end // 500_000_000


@pytest.mark.parametrize(("end", "target"), [(500_000_000, "chuffed"), (-500_000_000, "chuffed"), (500_000_000, "std")])
@pytest.mark.parametrize("name", CASES)
def test_chuffed_reads_the_end_of_its_range(name, end, target, chuffed):
    model, expected = CASES[name]
    model = f"int: end = {end}; int: near = {near(end)}; {model}".replace("var int: r =", "var int: r :: output =")
    flat = mznflat.compile_string(model, solver=target)
    assert sorted(each["r"] for each in flat.solutions(chuffed(flat.text))) == sorted(expected(end))


@pytest.mark.parametrize(("fixed", "other"), [(400_000_000, 500_000_000), (500_000_000, 400_000_000)])
def test_a_comparison_whose_variable_is_fixed_later(fixed, other, chuffed):
    model = f"""var 0..600000000: x; var 1..2: y; var 0..600000000: z;
        constraint x = {other} \\/ x + y = 7 \\/ y = 2; constraint x = {fixed} /\\ z = 0;"""
    flat = mznflat.compile_string(model, solver="chuffed", optimize=0)
    assert [each["y"] for each in flat.solutions(chuffed(flat.text))] == [2]


# Each with its solutions for x, less 500,000,000. The last entry of x is fixed there after the call was flattened.
NATIVES = {
    "array_int_maximum": (
        "var 0..900000000: v; var 0..900000000: w; constraint max([v, w, x[3]]) = x[1] + 2;"
        "constraint v = 100000 * (x[2] - end + 2) /\\ w = 2 * v;",
        [[-2, -2, 0], [-2, -1, 0], [-2, 0, 0]],
    ),
    "table_int": (
        "constraint table(x, [| end - 2, end - 1, end | end - 1, end - 2, end | end - 2, end - 2, end - 1 |]);",
        [[-2, -1, 0], [-1, -2, 0]],
    ),
    "disjunctive_strict": (
        "var 0..9: w; constraint disjunctive(x ++ [w], [1, 1, 2, 2]) /\\ w = 0;",
        [[-2, -1, 0], [-1, -2, 0]],
    ),
    "subcircuit": ("constraint subcircuit(array1d(end - 2..end, x));", [[-2, -1, 0], [-1, -2, 0]]),
    "circuit": ("constraint circuit(array1d(end - 2..end, [x[3], x[1], x[2]]));", [[-2, -1, 0]]),
    "maximum_arg_bool": (
        "constraint arg_max(array1d(end - 2..end, [x[1] >= x[2], x[2] = end, x[1] < end])) = x[3];",
        [[-2, -1, 0]],
    ),
}


@pytest.mark.parametrize("name", NATIVES)
def test_chuffeds_own_constraints_take_the_end_of_its_range(name, chuffed):
    constraint, expected = NATIVES[name]
    model = f"""include "globals.mzn"; int: end = 500000000; array[1..3] of var end - 2..end: x;
        {constraint} constraint x[3] = end;"""
    flat = mznflat.compile_string(model, solver="chuffed")
    assert f"constraint chuffed_{name}(" in flat.text
    assert (
        sorted([value - 500_000_000 for value in each["x"]] for each in flat.solutions(chuffed(flat.text))) == expected
    )


def test_a_constant_that_chuffed_cannot_number_is_refused_in_its_own_constraints():
    model = """include "globals.mzn"; array[1499999998..1500000000] of var bool: x;
        constraint arg_max(x) = 1500000000;"""
    with pytest.raises(mznflat.CompileError, match="an operand here has few values"):
        mznflat.compile_string(model, solver="chuffed")
