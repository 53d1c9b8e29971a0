"""The linear form has the model's solutions, holds nothing but sums, and is as tight as it is meant to be."""

import re
from itertools import product

import pytest

import mznflat
from tests.globals.test_meaning import CASES
from tests.support.solving import frozen, solution_set, solutions

LINEAR = {"int_lin_le", "int_lin_eq", "float_lin_le", "float_lin_eq", "int2float"}
OWN_FORMS = re.compile(
    r"\b(all_?different|inverse|(sub)?circuit|table|(cost_)?regular|cumulative|m..imum|disjunctive\w*|seq_precede_chain)\("
)


def linear(model, **options):
    flat = mznflat.compile_string(f'include "globals.mzn";\n{model}', solver="linear", **options)
    assert set(re.findall(r"^constraint (\w+)", flat.text, re.M)) <= LINEAR
    assert not re.search(r"var (bool|set|\{)", flat.text)
    return flat


def found(model, names, solver, **options):
    flat = linear(model, **options)
    return {frozen([solution[name] for name in names]) for solution in flat.solutions(solver(flat.text))}


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


# Domains that are wider than the generator's, so that digits, segments and running totals are used.
FUNCTIONS = [
    ("x * y", range(-9, 12), range(-4, 16), lambda x, y: x * y),
    ("x * y", range(-2, 3), range(-4, 30), lambda x, y: x * y),
    ("x * (x + 1) + y", range(-9, 12), range(2), lambda x, y: x * (x + 1) + y),
    ("x * x + y", range(-150, 150), range(1), lambda x, y: x * x + y),
    ("x div y", range(-8, 25), range(1, 20), quotient),
    ("x mod y", range(-20, 21), range(2, 5), lambda x, y: x - y * quotient(x, y)),
    ("abs(x) - max([x, y, 3]) + min(x, y)", range(-9, 9), range(-3, 7), lambda x, y: abs(x) - max(x, y, 3) + min(x, y)),
    ("[| 5, 1, 4 | 2, 9, 0 | 7, 7, 3 |][x, y]", range(1, 4), range(1, 4), lambda x, y: int("514290773"[3 * x + y - 4])),
    ("[y, 4, -y, 2 * y][x]", range(1, 5), range(-3, 9), lambda x, y: [y, 4, -y, 2 * y][x - 1]),
    ("sum (t in 1..70) (x >= t) + y", range(80), range(1), lambda x, y: min(x, 70) + y),
    (
        "(x = 40) + 2 * (3 * x + 1 in {7, 8, 100}) + 4 * (x > 90) + 8 * (x != y)",
        range(-5, 100),
        range(39, 42),
        lambda x, y: (x == 40) + 2 * (x in (2, 33)) + 4 * (x > 90) + 8 * (x != y),
    ),
]


@pytest.mark.parametrize(("expression", "xs", "ys", "function"), FUNCTIONS, ids=[each[0] for each in FUNCTIONS])
def test_a_function_has_its_values(expression, xs, ys, function, gecode):
    variables = f"var {xs[0]}..{xs[-1]}: x; var {ys[0]}..{ys[-1]}: y;"
    values = {(x, y, function(x, y)) for x, y in product(xs, ys)}
    assert found(f"{variables} var int: z; constraint z = {expression};", "xyz", gecode) == values
    middle = sorted(z for _, _, z in values)[len(values) // 2]
    for sign in (1, -1):
        model = f"{variables} constraint {sign} * ({expression}) + y <= {sign * middle};"
        assert found(model, "xy", gecode) == {(x, y) for x, y, z in values if sign * z + y <= sign * middle}


@pytest.mark.parametrize(
    "case", [case for case in CASES if OWN_FORMS.search(case.values[0].call) and "unbounded" not in case.id]
)
def test_a_global_with_a_form_of_its_own_has_its_meaning(case, gecode):
    assert found(case.model("root"), [*case.variables, "control"], gecode) == case.expected("root")


@pytest.mark.parametrize(("name", "count"), [("circuit", 24), ("subcircuit", 85)])
def test_tours_of_five_nodes(name, count, gecode):
    model = f'include "globals.mzn"; array [3..7] of var 0..9: x; constraint {name}(x);'
    tours = found(model, "x", gecode)
    assert len(tours) == count
    assert tours == solution_set(model, "x", solver=gecode)


def test_booleans_sets_and_holes_print_as_they_were_declared(gecode):
    model = "var bool: b; var set of 1..2: s; var {1, 5, 6}: x; constraint b != (x > 1) /\\ card(s) = 2 * b;"
    printed = sorted(map(str, solutions(model, solver=gecode, target="linear")))
    assert printed == [f"b = {b};\ns = {s};\nx = {x};\n" for b, s, x in [("false", "{}", 5), ("false", "{}", 6)]] + [
        "b = true;\ns = 1..2;\nx = 1;\n"
    ]


def test_a_disjunction_takes_one_binary_and_big_ms_from_the_bounds():
    flat = linear("var 0..10: x; var 0..20: y; constraint x + 3 <= y \\/ y + 4 <= x;")
    assert (flat.statistics["flatIntVars"], flat.statistics["flatConstraints"]) == (3, 2)
    rows = re.findall(r"int_lin_le\(\[(.*?)\]", flat.text)
    assert sorted(max(abs(int(each)) for each in row.split(",")) for row in rows) == [13, 24]


def test_only_the_needed_direction_asks_for_bounds():
    linear("var int: x; var int: y; var 0..9: z; constraint max(x, y) + abs(x) <= z;")
    linear("var 0..infinity: x; var bool: b; constraint b -> x >= 5;")


def test_globals_on_the_same_variables_share_one_encoding():
    model = "array [1..6] of var 1..6: x; constraint all_different(x);"
    more = "constraint sum (i in 1..6) ([3, 1, 4, 1, 5, 9][x[i]]) >= count(i in 1..6) (x[i] + 1 in {2, i + 2});"
    binaries = [linear(text).text.count("var 0..1:") for text in (model, model + more)]
    assert binaries == [36, 36]


@pytest.mark.parametrize(
    ("model", "message", "advice"),
    [
        ("var 0.0..9.0: f; var 1.0..9.0: g;\nconstraint f * g = 2.0;", "product of two float", "integer"),
        ("var 0.0..9.0: f; var 1.0..9.0: g;\nconstraint f / g <= 2.5;", "quotient of two float", "integer"),
        ("var 0.0..9.0: f;\nconstraint exp(f) >= 2.0;", "`exp` of a variable", "piecewise_linear"),
        ("var int: x; var bool: b;\nconstraint b -> 2 * x + 1 <= 5;", "bounds on `x`", "var 0..1000"),
        ("var float: f; var bool: b;\nconstraint b -> f <= 5.0;", "bounds on `f`", "var 0.0..1000.0"),
        ("var int: x; var 0.0..1.0: f; var bool: b;\nconstraint b -> f * 0.3 + x <= 5.0;", "bounds on `x`", "domain"),
        ("var int: x; var 0..99: y;\nconstraint x * y = 7 * x + y;", "bounds on `x`", "domain"),
        ("predicate own(var int: x); var 1..3: x;\nconstraint own(x);", "`own` has no body", "give it a body"),
    ],
)
def test_what_is_not_linear_is_refused_at_its_line(model, message, advice):
    with pytest.raises(mznflat.CompileError) as refusal:
        mznflat.compile_string(model, solver="linear")
    diagnostic = refusal.value.diagnostics[0]
    assert (diagnostic.line, message in diagnostic.message, advice in " ".join(diagnostic.notes)) == (2, True, True)


def test_a_model_without_solutions_is_linear_too(gecode):
    assert "UNSATISFIABLE" in gecode(linear("var 1..3: x; constraint x > 3;").text)


def test_no_row_has_a_limit_past_64_bits():
    model = """var int: x; constraint x in 9223372036854775795..9223372036854775798;
        var int: y; constraint y in 4294967295..4294967296;
        var int: d; constraint d = x div y;"""
    with pytest.raises(mznflat.CompileError, match="beyond 64 bits") as refused:
        mznflat.compile_string(model, solver="highs", optimize=2)
    assert refused.value.diagnostics[0].line == 3
