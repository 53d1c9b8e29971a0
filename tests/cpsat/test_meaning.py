"""Models compiled for CP-SAT have their solutions on it: its own globals, sets as Booleans, and 64-bit integers."""

import re
from collections import Counter
from itertools import product
from math import prod
from pathlib import Path

import pytest

import mznflat
from tests.globals.case import CONTEXTS
from tests.globals.test_meaning import CASES
from tests.support.solving import evaluator, frozen, solution_set
from tests.targets.chuffed import predicates
from tests.targets.random_calls import random_model
from tests.targets.test_globals import declared

pytestmark = pytest.mark.usefixtures("cpsat")

GLOBALS = 'include "globals.mzn";\n'
NATIVE = re.compile(
    r"\b(all_?different|(sub)?circuit|table|regular|inverse|m..imum|disjunctive\w*|diffn(_nonstrict)?|cumulative)\("
)
AWKWARD = """all_different circuit subcircuit cumulative cumulative_fixed cumulative_opt diffn diffn_nonstrict
    disjunctive disjunctive_strict disjunctive_opt inverse maximum minimum regular regular_set table table_bool
    partition_set""".split()
SEEDS = 4
MOST_ASSIGNMENTS = 800


def found(model, names, **options):
    result = mznflat.compile_string(model, solver="cpsat", **options).solve(all_solutions=True)
    rows = {frozen([solution[name] for name in names]) for solution in result}
    assert result.status == ("complete" if rows else "unsatisfiable")
    return rows


def native_cases():
    """Away from the root a global is decomposed, so there one case of each will do, if it is not a tiny one."""
    uses = Counter()
    for each in CASES:
        case = each.values[0]
        native, size = NATIVE.search(case.call), prod(len(domain.values) for domain in case.variables.values())
        if native and size <= MOST_ASSIGNMENTS and "float" not in case.name and not re.search(r"\d\.\d", case.call):
            kind = native[1], any("opt" in domain.type_inst for domain in case.variables.values())
            uses[kind] += size > 20
            for context in CONTEXTS if size > 20 and uses[kind] == 1 else ["root"]:
                yield pytest.param(case, context, id=f"{each.id}-{context}")


@pytest.mark.parametrize(("case", "context"), list(native_cases()))
def test_a_native_global_has_its_meaning(case, context):
    assert found(case.model(context), [*case.variables, "control"]) == case.expected(context)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_arguments_mean_what_they_do_in_the_decomposition(name, gecode):
    for seed in range(SEEDS):
        model, names = random_model(name, seed)
        assert found(model, names) == solution_set(model, names, solver=gecode), model


def test_the_random_calls_reach_every_native_constraint_and_the_manual_lists_them():
    written = set()
    for name, seed in product(AWKWARD, range(SEEDS)):
        written |= predicates(mznflat.compile_string(random_model(name, seed)[0], solver="cpsat").text)
    assert declared("cpsat") <= written
    page = (Path(__file__).parents[2] / "docs" / "cpsat.md").read_text(encoding="utf-8")
    assert [name for name in declared("cpsat") if f"`{name}`" not in page] == []


@pytest.mark.parametrize("optimize", [0, 1])
@pytest.mark.parametrize(
    "call",
    [
        "table([a, b, c], [| 0, 1, 0 | 1, -1, 1 | -1, -1, 0 | 2, 2, 2 |])",
        "regular([a, b, c], 2, 2, [| 1, 2 | 2, 1 |], 1, {2})",
        "subcircuit(array1d(-1..2, [a, b, c, d]))",
        "circuit(array1d(-1..2, [a, b, c, d]))",
        "inverse(array1d(0..1, [a, c]), array1d(0..1, [b, d]))",
        "all_different([a, b, c])",
        "c = [a, b, d][b + 1]",
        "c = a div b /\\ d = a mod b",
    ],
)
def test_variables_that_become_one_after_the_call(call, optimize):
    model = f"{GLOBALS}var -1..2: a; var -1..2: b; var -1..2: c; var -1..2: d;\nconstraint {call}; constraint a = b;"
    assert found(model, "abcd", optimize=optimize) == solution_set(model, "abcd", solver=evaluator)


def runs(start, length, time):
    return start is not None and start <= time < start + length


@pytest.mark.parametrize(
    ("call", "native", "demands", "capacity"),
    [
        ("disjunctive(s, [2, d, 1])", "cpsat_no_overlap", (1, 1, 1), 1),
        ("cumulative(s, [2, d, 1], [2, 2, 1], 3)", "cpsat_cumulative", (2, 2, 1), 3),
        ("cumulative(s, [2, d, 1], [2, 4, 1], 3)", "cpsat_cumulative", (2, 4, 1), 3),
    ],
)
def test_an_absent_task_takes_no_room(call, native, demands, capacity):
    model = f"{GLOBALS}array [1..3] of var opt 0..2: s; var 0..2: d; constraint {call};"
    assert native in predicates(mznflat.compile_string(model, solver="cpsat").text)
    expected = {
        (starts, length)
        for starts in product([None, 0, 1, 2], repeat=3)
        for length in range(3)
        if all(
            sum(r * runs(s, d, time) for s, d, r in zip(starts, (2, length, 1), demands, strict=True)) <= capacity
            for time in range(4)
        )
    }
    assert found(model, "sd") == expected


def test_boxes_without_height_may_lie_on_each_other():
    model = f"""{GLOBALS}array [1..4] of var 0..1: h; var 0..1: y; var 0..2: z; var -1..1: x;
        constraint diffn_nonstrict([-1, -1, x, -1], [2, 0, y, z], [1, 3, 3, 3], h);"""
    assert found(model, "hxyz") == solution_set(model, "hxyz")


def test_an_implied_comparison_is_one_enforced_constraint():
    model = "var 0..9: x; var 0..9: y; constraint x + 6 <= y \\/ y + 7 <= x;"
    built = built_for(model)
    assert [len(each.enforcement_literal) for each in built.constraints if each.has_linear()] == [1, 1]
    assert found(model, "xy") == {(x, y) for x, y in product(range(10), repeat=2) if x + 6 <= y or y + 7 <= x}


@pytest.mark.parametrize("target", ["cpsat", "std"])
@pytest.mark.parametrize(
    "constraint",
    ["card(a union b) = x", "a < b \\/ x in a diff b", "b = [a, {0, 2}, a symdiff {1}][x]", "a subset b <-> x in b"],
)
def test_sets(constraint, target, cpsat):
    """The target makes Booleans of them, and the solver does for a file that still has them."""
    model = f"var set of 0..2: a; var set of 0..3: b; var 1..3: x; constraint {constraint};"
    assert solution_set(model, "abx", target=target, solver=cpsat) == solution_set(model, "abx")


def test_integers_have_64_bits():
    model = "var 1..4000000000: x; var 1..1000: y; constraint x * y = 3999999979 * 7 /\\ x > 1000000000;"
    assert found(model, "xy") == {(3999999979, 7)}
    model = f"var 0..{2**60 + 1}: x; constraint x != {2**60 + 1}; solve maximize x;"
    result = mznflat.compile_string(model, solver="cpsat").solve()
    assert ([solution.objective for solution in result], result.status) == ([2**60], "complete")


@pytest.mark.parametrize("x", [2**31 - 5, 2**31 + 2, 10**12])
def test_wide_numbers_lose_no_solutions_to_presolve(x):
    model = f"var {x}..{x + 1}: x; var 0..3: y; var bool: b; constraint not (x - y * x > 0) /\\ b;"
    assert found(model, "xy") == set(product([x, x + 1], [1, 2, 3]))
    for goal, status, objective in [("satisfy", "satisfied", None), ("maximize x - y", "complete", x)]:
        result = mznflat.compile_string(f"{model} solve {goal};", solver="cpsat").solve()
        assert ([solution.objective for solution in result], result.status) == ([objective], status)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("var 1..3: x;\nvar 0.0..1.0: f; constraint f <= x / 7;", "CP-SAT has no float"),
        (f"var 1..3: x;\nvar 0..{2**62}: y; constraint y != x;", "4,611,686,018,427,387,903"),
        (f"var 0..{2**60}: x; var 0..{2**60}: y; var 0..9: z;\nconstraint 5 * x - 2 * y != z;", "overflow"),
        ("predicate own(var int: x); var 1..3: x;\nconstraint own(x);", "CP-SAT has no constraint `own`"),
    ],
)
def test_what_it_cannot_take_is_refused_at_its_line(model, message):
    with pytest.raises(mznflat.CompileError, match=message) as refusal:
        list(mznflat.compile_string(model, solver="cpsat").solve())
    assert refusal.value.diagnostics[0].line == 2


def test_bounds_that_the_constraints_imply_need_no_warning():
    model = "var int: x; var int: y; constraint abs(x) + 2 * abs(y) <= 3 /\\ x * x >= 4; solve maximize x + y;"
    result = mznflat.compile_string(model, solver="cpsat").solve()
    assert ([solution.objective for solution in result], result.status, result.warnings) == ([3], "complete", [])


def test_the_edge_of_an_assumed_range_is_not_called_optimal():
    model = "var int: x; var 0..5: y; constraint x != y; solve maximize x;"
    result = mznflat.compile_string(model, solver="cpsat").solve()
    assert len(list(result)) == 1
    assert result.status == "satisfied"
    assert any("`x`" in warning.message and "lacks a bound" in warning.message for warning in result.warnings)


def built_for(model):
    from mznflat.solving.cpsat.building import Builder

    return Builder(mznflat.compile_string(model, solver="cpsat")._selection(), set()).build().model


@pytest.mark.parametrize("positions", [[1, 2, 3], [198, 199, 200], [398, 399, 400], [1, 200, 400]])
@pytest.mark.parametrize("item", ["i * i mod 101", "if i mod 2 = 0 then y else i * i mod 101 endif"])
def test_a_narrow_look_up_has_only_the_items_that_it_reaches(positions, item):
    model = f"""var {set(positions)}: x; var 200..201: y; var int: z;
        constraint z = [{item} | i in 1..400][x];"""
    built = built_for(model)
    sizes = [len(each.element.vars) for each in built.constraints if each.has_element()]
    assert sizes and max(sizes) <= 4
    value = lambda x, y: y if "y" in item and x % 2 == 0 else x * x % 101  # noqa: E731
    assert found(model, "xyz") == {(x, y, value(x, y)) for x in positions for y in (200, 201)}
