"""Numbers past 32 and 64 bits: computed another way, refused, or written for a 64-bit solver; never lost."""

from itertools import product
from operator import eq, gt, le, ne

import pytest

import mznflat
from tests.support.command import run
from tests.support.solving import solution_set, solutions

BIG = [-60000, -59999, -1, 0, 2, 50000, 50001]
# Each is true of some pairs from BIG and false of others, and needs no wide number.
AVOIDABLE = [
    ("x * y > x * x", lambda x, y: x * y > x * x),
    ("x * x = x * y", lambda x, y: x * x == x * y),
    ("x * x >= y * y", lambda x, y: x * x >= y * y),
    ("x * y * y < 30", lambda x, y: x * y * y < 30),
    ("x * y >= 100001", lambda x, y: x * y >= 100001),
    ("x * y != -50000", lambda x, y: x * y != -50000),
    ("x * y + x <= y", lambda x, y: x * y + x <= y),
    ("abs(x * y) > 7", lambda x, y: abs(x * y) > 7),
    ("min(x * y, 9) = 9", lambda x, y: min(x * y, 9) == 9),
    ("(x * y) mod 7 = 3", lambda x, y: x * y > 0 and x * y % 7 == 3),
    ("(90000 * abs(x) + 5) mod 11 = 5", lambda x, y: (90000 * abs(x) + 5) % 11 == 5),
    ("x <= 9000000000 * (y > 0)", lambda x, y: x <= 9000000000 * (y > 0)),
    ("x + 9000000000 * (y > 0) = 9000000002", lambda x, y: x + 9000000000 * (y > 0) == 9000000002),
]
UNAVOIDABLE = [
    ("var 1..3: x;\nvar {1, 3000000000}: y;", {(x, y) for x in (1, 2, 3) for y in (1, 3000000000)}),
    ("var 1..2: x;\nvar int: y; constraint y = x * 3000000000;", {(1, 3000000000), (2, 6000000000)}),
    ("var 1..2: x;\nvar int: y :: output = [5, -7000000000][x];", {(1, 5), (2, -7000000000)}),
    (
        "var 1..2600: x; constraint x mod 2600 <= 1;\nvar int: y :: output = (x + 60000) * (x + 60000) div 100000;",
        {(1, 36001), (2600, 39187)},
    ),
]


@pytest.mark.parametrize("optimize", [0, 1])
@pytest.mark.parametrize(("constraint", "meaning"), AVOIDABLE, ids=[text for text, _ in AVOIDABLE])
def test_a_32_bit_solver_is_right_without_the_wide_intermediate(constraint, meaning, optimize, on_target):
    declared = f"var {set(BIG)}: x; var {set(BIG)}: y;"
    truth = {(x, y, meaning(x, y)) for x, y in product(BIG, BIG)}
    reified = f"{declared} var bool: b; constraint b <-> {constraint};"
    assert solution_set(reified, "xyb", optimize=optimize, **on_target) == truth
    posted = solution_set(f"{declared} constraint {constraint};", "xy", optimize=optimize, **on_target)
    assert posted == {(x, y) for x, y, holds in truth if holds}


def test_variables_are_counted_from_their_least_values(on_target):
    model = "var 1000000..1000003: x; var 0..20000: y; constraint 10000 * (x - 1000000) + y * 7 = 20007;"
    assert solution_set(model, "xy", **on_target) == {(1000002, 1)}


def test_a_result_bounds_its_operands(on_target):
    model = "array[1..12] of var 1..100: x; constraint product(x) = 3;"
    assert len(solution_set(model, "x", **on_target)) == 12
    assert solution_set("var int: r; constraint r div 10 = 4 /\\ r mod 10 = 2;", "r", **on_target) == {(42,)}


@pytest.mark.parametrize("target", ["std", "gecode", "chuffed"])
@pytest.mark.parametrize(("model", "_"), UNAVOIDABLE)
def test_a_32_bit_target_refuses_at_the_line(model, _, target):
    with pytest.raises(mznflat.CompileError, match="2,147,483,646") as refusal:
        mznflat.compile_string(model, solver=target)
    assert refusal.value.diagnostics[0].line == 2
    assert [way for way in ("--solver cpsat", "--solver highs", "--int-bits 64") if way not in str(refusal.value)] == []


@pytest.mark.parametrize(("model", "expected"), UNAVOIDABLE)
def test_a_file_for_64_bits_is_right_and_goes_to_a_solver_that_has_them(model, expected, cpsat):
    flat = mznflat.compile_string(model, int_bits=64)
    assert flat.warnings == []
    found = flat.solve(all_solutions=True)
    assert ({(each["x"], each["y"]) for each in found}, found.status) == (expected, "complete")


def test_a_file_for_64_bits_has_its_true_bounds():
    assert "var 5..3000000000: x" in mznflat.compile_string("var 5..3000000000: x;", int_bits=64).text


def test_a_plain_solve_takes_a_wide_model_to_cpsat(tmp_path, gecode, cpsat):
    model = "var 74000..76000: x; var 74000..76000: y; constraint x + y <= 150000; solve maximize x * y;"
    done = run(tmp_path, "-", "--solve", stdin=model)
    assert (done.stdout, done.stderr) == ("x = 75000;\ny = 75000;\n----------\n==========\n", "")


def test_a_wide_flatzinc_file_is_kept_from_a_32_bit_solver(tmp_path, gecode, cpsat):
    (tmp_path / "m.fzn").write_text("var 4000000000..5000000000: x :: output_var;\nsolve maximize x;\n")
    assert run(tmp_path, "m.fzn", "--solve").stdout == "x = 5000000000;\n----------\n==========\n"
    refused = run(tmp_path, "m.fzn", "--solve", "--solver", "gecode")
    assert (refused.returncode, "32-bit" in refused.stderr) == (1, True)


# No constraint is left that holds the number.
ONLY_IN_A_DECLARATION = [
    "var 1..2: x :: output; var {2147483649}: y;\nsolve minimize y;",
    "var 0..3: x :: output;\nsolve minimize [(1073741822 - x) * -3][x];",
    "var 1..2: x;\nvar 0..3000000000: y; var bool: b; constraint b -> y = 3000000000; constraint b \\/ x > 1; "
    "constraint x < 2;",
    "var 1..2: x;\nvar set of {3000000000}: s;",
]


@pytest.mark.parametrize("optimize", [0, 1])
@pytest.mark.parametrize("target", ["std", "gecode"])
@pytest.mark.parametrize("model", ONLY_IN_A_DECLARATION)
def test_a_wide_number_that_only_a_declaration_holds_is_reported(model, target, optimize):
    with pytest.raises(mznflat.CompileError, match="32-bit") as refusal:
        mznflat.compile_string(model, solver=target, optimize=optimize)
    assert refusal.value.diagnostics[0].line == 2


@pytest.mark.parametrize("target", ["std", "gecode", "chuffed"])
@pytest.mark.parametrize(
    "item",
    [
        "solve :: restart_constant(3000000000) :: int_search([x], input_order, indomain_max) satisfy;",
        "constraint (x != y) :: note(3000000000) :: note(7);",
        "constraint (x != y) :: note(far);",
        "var 1..2: z :: output :: note(far) :: note(7);",
    ],
)
def test_an_annotation_that_cannot_be_read_is_left_out(item, target):
    head = "annotation note(var int: n); var 0..3000000000: far; var 1..3: x :: output; var 1..3: y :: output;"
    flat = mznflat.compile_string(f"{head}\n{item}\nconstraint far >= 3000000000;", solver=target)
    assert [(each.line, "is left out" in each.message) for each in flat.warnings] == [(2, True)]
    assert "3000000000" not in flat.text
    assert [part for part in ("int_search", "note(7)") if (part in item) != (part in flat.text)] == []


def test_a_fixed_wide_value_is_printed_without_the_solver(on_target):
    model = "var 1..2: x; var int: y :: output = 5000000000; array[1..2] of var int: a :: output = [x, -y];"
    assert solution_set(model, "ya", **on_target) == {(5000000000, (x, -5000000000)) for x in (1, 2)}


@pytest.mark.parametrize("target", ["std", "gecode"])
@pytest.mark.parametrize(
    "constraint",
    [
        "pow(x + 1000, 7) < pow(x + 1001, 7)",
        "z = pow(x * 2000, 7)",
        "z = 9223372036854775807 * x + 9223372036854775806 * y",
        "z - 9223372036854775807 > 5",
    ],
)
def test_passing_64_bits_is_an_error_and_not_the_lack_of_a_solution(constraint, target):
    with pytest.raises(mznflat.CompileError, match="overflow") as refusal:
        mznflat.compile_string(f"var 0..1: x; var 0..1: y; var int: z;\nconstraint {constraint};", solver=target)
    assert refusal.value.diagnostics[0].line == 2


def test_a_constant_past_64_bits_may_cancel():
    assert solution_set("var 2..3: x; constraint 4611686018427387904 * (x - 2) >= 0;", "x") == {(2,), (3,)}


@pytest.mark.parametrize(
    ("constraint", "count"), [("x + 5 <= ub(y)", 3), ("3 * x - 5 >= ub(y) div 2", 0), ("x != lb(y) + 7", 3)]
)
def test_an_absent_bound_is_infinite(constraint, count):
    assert len(solutions(f"var 1..3: x; constraint let {{ var int: y }} in {constraint};")) == count


@pytest.mark.parametrize(
    "value", ["ub(y) - ub(y)", "x + ub(y)", "[1, ub(y), 2][x]", "if x > 1 then ub(y) else 0 endif"]
)
def test_no_infinity_becomes_a_number(value):
    with pytest.raises(mznflat.CompileError, match="infinit"):
        mznflat.compile_string(f"var 1..3: x; var int: y; var int: z = {value};")


def test_chuffed_gets_no_small_domain_that_its_literals_cannot_number():
    model = "var 1073741830..1073741833: x;"
    with pytest.raises(mznflat.CompileError, match="1,000,000,000"):
        mznflat.compile_string(model, solver="chuffed")
    assert ["Chuffed" in each.message for each in mznflat.compile_string(model).warnings] == [True]
    assert mznflat.compile_string(model, solver="gecode").warnings == []


@pytest.mark.parametrize("target", ["std", None])
@pytest.mark.parametrize("relation", ["<=", "=", ">=", "!="])
def test_a_sum_may_pass_32_bits(relation, target, on_target):
    """Setting `b` raises all terms at once, so the solver meets the sum far beyond its limit."""
    model = f"""array[1..6] of var 0..900000000: x; var bool: b;
        constraint forall(v in x)(if b then v >= 900000000 else v <= 0 endif);
        constraint sum(x) {relation} {"0" if relation == "=" else "1000000000"};
        solve :: bool_search([b], input_order, indomain_max) satisfy;"""
    expected = {"<=": {False}, "=": {False}, ">=": {True}, "!=": {False, True}}[relation]
    found = solution_set(model, "b", solver=on_target["solver"], target=target or on_target["target"])
    assert found == {(b,) for b in expected}


@pytest.mark.parametrize("limit", [5_000_000_005, -3_000_000_000])
@pytest.mark.parametrize(("relation", "holds"), [("<=", le), ("=", eq), (">", gt), ("!=", ne)])
def test_a_sum_may_have_a_wide_constant(relation, holds, limit, on_target):
    values = [-900_000, -600_000, 0, 5, 700_000, 1_000_000]
    head, comparison = f"var {set(values)}: x; var {set(values)}: y; var bool: b;", f"5000 * x + y {relation} {limit}"
    truth = {(x, y, holds(5000 * x + y, limit)) for x, y in product(values, values)}
    assert solution_set(f"{head} constraint b <-> {comparison};", "xyb", **on_target) == truth
    posted = solution_set(f"{head} constraint b /\\ {comparison};", "xyb", **on_target)
    assert posted == {each for each in truth if each[2]}


def test_a_defined_sum_may_have_a_wide_constant(on_target):
    model = """var 1000000..1000002: x; var 1000000..1000001: y;
        var int: z :: output = abs(5000 * x + 3001 * y - 8001000007);"""
    assert solution_set(model, "z", **on_target) == {(abs(5000 * x + 3001 * y - 7),) for x in (0, 1, 2) for y in (0, 1)}
