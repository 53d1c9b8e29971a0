"""Each guard of a native constraint, from both sides: the answer is right, and the constraint is used where it can be.

The answers follow from the constraints' meaning. A number is how many solutions there are, and a list is
the value of `x` in the first one, or in the best one when optimising.
"""

import re
import subprocess

import pytest

import mznflat
from tests.support.gecode import GIVE_UP_SECONDS
from tests.targets.configured import configure

IN_ORDER = "solve :: int_search(x, input_order, indomain_min) satisfy;"


def variables(count, domain, name="x"):
    return f"array[1..{count}] of var {domain}: {name};"


def packing(unit, bins="1..2", call="bin_packing({capacity}, x, {weights})"):
    """Three equal items, and room for two in a bin."""
    call = call.format(capacity=2 * unit, weights=[unit] * 3)
    return f"{variables(3, bins)} constraint {call};"


def loads(unit, bins):
    return f"array[1..{bins}] of var int: l;" + packing(unit, f"1..{bins}", "bin_packing_load(l, x, {weights})")


def tasks(count, horizon, need):
    """Two can run at once."""
    call = f"cumulative(x, {[1] * count}, {[need] * count}, {2 * need})"
    return f"{variables(count, f'0..{horizon}')} constraint {call}; {IN_ORDER}"


def slots(length):
    """At most two of seven optional tasks fit."""
    return f"{variables(7, f'opt {{0, {length}}}')} constraint disjunctive(x, {[length] * 7});"


def boxes(side, size):
    call = f"diffn(x, y, {[size] * 8}, {[size] * 8})"
    search = "solve :: int_search(y ++ x, input_order, indomain_min) satisfy;"
    return f"{variables(8, f'0..{side}')} {variables(8, f'0..{side}', 'y')} constraint {call}; {search}"


def three_squares(size):
    call = f"diffn(x, [0, 0, 0], {[size] * 3}, {[size] * 3})"
    return f"{variables(3, f'{{0, {size}, {2 * size}}}')} constraint {call};"


def three_values(domain):
    return f"{variables(3, domain)} constraint nvalue(3, x) /\\ forall(v in x)(v >= 0); {IN_ORDER}"


def first_true(length):
    return f"""{variables(length, "bool", "b")} array[1..1] of var int: x = [arg_max(b)];
        constraint forall(i in 1..{length - 2})(not b[i]);"""


def behind(length):
    """Two short tasks have to wait for a long one."""
    call = f"cumulative(x, [{length}, 1, 1], [2, 1, 1], 2)"
    return f"{variables(3, f'0..{length}')} constraint x[1] <= 1 /\\ {call}; {IN_ORDER}"


def distinct(high):
    return f"{variables(3, f'0..{high}')} constraint all_different(x) :: domain; {IN_ORDER}"


def apart(far):
    return f"{variables(3, '1..3')} var {far}..{far + 1}: y; constraint all_different(x ++ [y]) :: domain_propagation;"


def look_up(far):
    """Either `x[1]` or `x[2]` is 0, and both are among -1, 0 and 1."""
    return f"""{variables(2, f"-{far}..{far}")} var 1..2: i; constraint (x[i] = 0) :: domain;
        constraint forall(v in x)(v = -1 \\/ v = 0 \\/ v = 1);"""


def product(high):
    return f"""{variables(2, f"1..{high}")} var int: z; constraint (x[1] * x[2] = z) :: domain;
        constraint x[1] > x[2]; {IN_ORDER}"""


def total(count):
    return f"{variables(count, '0..9')} constraint (sum(i in 1..{count})(i * x[i]) = {9 * count}) :: domain; {IN_ORDER}"


def tours(links, name="circuit"):
    """The one way into a node is fixed by Chuffed itself, as it reads the call."""
    arcs = " /\\ ".join(f"x[{node}] = {successor}" for node, successor in links.items())
    return f"{variables(6, '1..6')} constraint {name}(x); constraint {arcs};"


COUNTED = f"""{variables(5, "1..3")} constraint x[1] != 2 /\\ x[3] != 3 /\\ x[4] != 2 /\\ x[5] != 2;
    predicate staffed() = forall(i in 1..1)(global_cardinality(x, [1, 2, 3], [1, 1, 2], [4, 3, 2]));
    constraint staffed() :: domain_propagation;"""
SORTED = """var {5, 8}: a; var {5, 8}: b; var 7..8: c; var 6..8: d; var {5, 8}: e; var {6, 8}: f; var {6, 8}: g;
    var 7..8: h; array[1..4] of var int: x = [a, b, c, d]; constraint sort(x, [e, f, g, h]);
    solve :: int_search([d, e, b, a, f, c, g, h], input_order, indomain) satisfy;"""
RISING = f"{variables(3, 'bool')} constraint increasing([x[1], x[2], false, x[1], x[3]]); constraint x[1] = x[2];"
ROOM = """var {0, 1, 4, 5}: at; var 1..3: long; var 1..3: tall; var 2..5: room;
    array[1..3] of var int: x :: add_to_output = [at, long, tall]; solve maximize at + 3 * long + tall;
    constraint cumulative([at, 6, 20], [long, tall, 1], [tall, long, 1], room);"""
SHARED = """var -1..3: s; var {-1, 1, 2, 3}: t; var 0..3: a; var 0..3: b; var 0..3: c;
    constraint cumulative([s, s, s, t], [a, b, a, c], [1, 2, 1, 1], 2);
    solve :: int_search([b, s, a, c, t], input_order, indomain_split) satisfy;"""
LATE = f"{variables(3, '0..1')} constraint cumulative(x ++ [500000000], [1, 1, 1, 1], [1, 1, 1, 2], 3);"
UNBOUNDED = f"{variables(3, '0..2')} {variables(3, 'int', 'y')} constraint sort(x, y);"
CAPACITIES = "bin_packing_capa([{capacity}, {capacity}], x, {weights})"

# The target, the model, its answer, a pattern, and whether the FlatZinc has that.
CASES = {
    "light items": ("gecode", packing(1000), 6, "gecode_bin_packing_load", True),
    "heavy items": ("gecode", packing(600_000_000), 6, "gecode_bin_packing_load", False),
    "small capacities": ("gecode", packing(1000, call=CAPACITIES), 6, "gecode_bin_packing_load", True),
    "large capacities": ("gecode", packing(900_000_000, call=CAPACITIES), 6, "gecode_bin_packing_load", False),
    "small loads": ("gecode", loads(1000, 4), 64, "gecode_bin_packing_load", True),
    "loads whose bounds overflow": ("gecode", loads(300_000_000, 4), 64, "gecode_bin_packing_load", False),
    "bins far from 0": ("gecode", packing(3, "900000000..900000001"), 6, r"gecode_bin_packing_load\(.*,0\)", True),
    "a short horizon": ("gecode", tasks(6, 1000, 400_000), [0, 0, 1, 1, 2, 2], "gecode_cumulatives", True),
    "a long horizon": ("gecode", tasks(12, 500_000_000, 70_000_000), sorted([*range(6)] * 2), "gecode_cumul", False),
    "short optional tasks": ("gecode", slots(400), 57, "gecode_schedule_unary_optional", True),
    "durations whose sum overflows": ("gecode", slots(400_000_000), 57, "gecode_schedule_unary_optional", False),
    "a small sheet": ("gecode", boxes(4000, 4), [*range(0, 32, 4)], "gecode_nooverlap", True),
    "a large sheet": ("gecode", boxes(400_000_000, 4), [*range(0, 32, 4)], "gecode_nooverlap", False),
    "few values to count": ("gecode", three_values("0..1000"), [0, 1, 2], "gecode_nvalue", True),
    "values without bounds": ("gecode", three_values("int"), [0, 1, 2], "gecode_nvalue", False),
    "a sort with holes": ("gecode", SORTED, 5, "gecode_sort", True),
    "a sort into variables without bounds": ("std", UNBOUNDED, 27, "gecode_sort", False),
    "Booleans that become one": ("gecode", RISING, 2, "gecode_increasing_bool", True),
    "domain around a cardinality": ("gecode", COUNTED, 12, r"gecode_global_cardinality_low_up\(.*\);", True),
    "domain on few values": ("gecode", distinct(5000), [0, 1, 2], r"all_different_int\(.*domain", True),
    "domain on many values": ("gecode", distinct(2_000_000_000), [0, 1, 2], r"all_different_int\([^:]*;", True),
    "domain on a small product": ("gecode", product(40), [2, 1], "int_times.*domain", True),
    "domain on a large product": ("std", product(40_000), [2, 1], "int_times.*domain", False),
    "domain on a short sum": ("gecode", total(3), [0, 0, 9], "int_lin_eq.*domain", True),
    "domain on a long sum": ("gecode", total(14), [0] * 13 + [9], "int_lin_eq.*domain", False),
    "two fixed subtours": ("chuffed", tours({1: 2, 2: 3, 3: 1, 4: 5, 5: 6}), 0, "chuffed_circuit", True),
    "three fixed subtours": ("chuffed", tours({1: 2, 2: 1, 3: 4, 4: 3}), 0, "chuffed_circuit", True),
    "a fixed tour": ("chuffed", tours({1: 2, 2: 3, 3: 4, 4: 5, 5: 6}), 1, "chuffed_circuit", True),
    "an open tour": ("chuffed", tours({1: 2}), 24, "chuffed_circuit", True),
    "two fixed cycles": ("chuffed", tours({1: 2, 2: 1, 3: 4, 4: 3}, "subcircuit"), 0, "chuffed_subcircuit", True),
    "one fixed cycle": ("chuffed", tours({1: 2, 2: 1}, "subcircuit"), 1, "chuffed_subcircuit", True),
    "tasks that share variables": ("chuffed", SHARED, 386, "chuffed_cumulative_vars", True),
    "the first of 1,001": ("chuffed", first_true(1001), 4, "chuffed_maximum_arg_bool", True),
    "the first of 1,002": ("chuffed", first_true(1002), 4, "chuffed_maximum_arg_bool", False),
    "a short wait": ("chuffed", behind(3000), [0, 3000, 3000], "chuffed_cumulative", True),
    "a long wait": ("chuffed", behind(300_000_000), [0, 300_000_000, 300_000_000], "chuffed_cumulative", False),
    "a start at Chuffed's limit": ("chuffed", LATE, 8, "chuffed_cumulative", False),
    "domain on near values": ("chuffed", apart(900), 12, r"all_different_int\(.*domain", True),
    "domain on values far apart": ("chuffed", apart(900_000), 12, r"all_different_int\([^:]*;", True),
    "domain on a narrow look-up": ("chuffed", look_up(400), 6, "element.*domain", True),
    "domain on a wide look-up": ("chuffed", look_up(1500), 6, "element.*domain", False),
    "the same for any solver": ("std", look_up(1500), 6, "element.*domain", False),
    "a capacity and needs that vary": ("cpsat", ROOM, [5, 3, 2], "cpsat_cumulative", True),
    "small areas": ("cpsat", three_squares(1000), 6, "cpsat_no_overlap_2d", True),
    "areas past 64 bits": ("cpsat", three_squares(4 * 10**12), 6, "cpsat_no_overlap_2d", False),
}


def compile_case(name, solver):
    # Simplifying would settle some of these before the solver sees them.
    level = 0 if "look-up" in name or "any solver" in name else 1
    return mznflat.compile_string(f'include "globals.mzn"; {CASES[name][1]}', solver=solver, optimize=level)


def first_solution(solver, flat, folder):
    (folder / "m.fzn").write_text(flat.text, encoding="utf-8")
    command = [f"fzn-{solver}", "-n", "1", folder / "m.fzn"]
    return subprocess.run(command, capture_output=True, text=True, timeout=GIVE_UP_SECONDS, check=True).stdout


@pytest.mark.parametrize("name", CASES)
def test_guard(name, request, tmp_path):
    target, model, answer, pattern, is_written = CASES[name]
    flat = compile_case(name, target)
    assert bool(re.search(f"^constraint .*{pattern}", flat.text, re.MULTILINE)) == is_written
    solver = "gecode" if target == "std" else target
    solve = request.getfixturevalue(solver)
    if isinstance(answer, int):
        assert len(list(flat.solutions(solve(flat.text)))) == answer
    else:
        printed = solve(flat.text) if "maximize" in model else first_solution(solver, flat, tmp_path)
        assert list(flat.solutions(printed))[-1]["x"] == answer


@pytest.mark.parametrize(
    ("name", "predicate", "parameters"),
    [
        ("the first of 1,002", "fzn_maximum_arg_bool", "array[int] of var bool: b, var int: i"),
        ("a long wait", "fzn_cumulative", "array[int] of var int: s, array[int] of var int: d, "
         "array[int] of var int: r, var int: b"),
    ],
)  # fmt: skip
def test_the_guards_hold_with_chuffeds_own_library(name, predicate, parameters, tmp_path):
    library = {f"{predicate}.mzn": f"predicate {predicate}({parameters});"}
    solver = configure(tmp_path, library, id="org.chuffed.chuffed", version="0.13.3")
    text = compile_case(name, solver).text
    assert predicate not in text and CASES[name][3] not in text
