"""Shapes that are compiled specially because the plain way is far too slow or large. They mean the same."""

from itertools import product

import pytest

import mznflat
from mznflat.flat.core.model import FlatModel
from mznflat.values.sets import int_range
from tests.fuzz.operations import divide, remainder
from tests.globals.case import CONTEXTS, Case, Domain, array, ints, optional, sets
from tests.support.solving import solution_set, solutions

FAR = Domain("var {-7, 0, 40}", (-7, 0, 40))
NEAR = ints(0, 2)
GAPPED = Domain("var set of {1, 2, 4}", tuple(s for s in sets(1, 4).values if 3 not in s))
WIDE = "set of int: W = -900..0 union 2..900;"
PADDED = "array[int] of var int: long = x ++ [1 | i in 1..9];"
IN_DOMAIN = "function var int: f(array[int] of var 0..1: a) = sum(a);"
TOTAL = "function var int: f(array[int] of var 0..1: a) :: promise_total = sum(a);"
THREE = {"p": FAR, "q": FAR, "r": FAR}
# Wide enough not to be gone through value by value.
SPREAD = {"p": ints(0, 12), "q": ints(0, 12)}
TWO_SETS = {"s": sets(1, 3), "t": sets(2, 4)}
SIGNED = {"x": ints(-7, 7), "y": ints(-3, 3)}
ROW = {"x": array(NEAR, range(1, 3))}


def in_wide(value):
    return -900 <= value <= 900 and value != 1


CASES = [
    Case("in", "r in {p, q}", THREE, lambda p, q, r: r in {p, q}),
    Case("card", "card({p, q, r, 0}) = 3", THREE, lambda p, q, r: len({p, q, r, 0}) == 3),
    Case("subset", "{p, 0} subset {q, r}", THREE, lambda p, q, r: {p, 0} <= {q, r}),
    Case("equal", "{p} union {q} = {r, 40}", THREE, lambda p, q, r: {p, q} == {r, 40}),
    Case("symdiff", "{p, q} symdiff {r} = {0}", THREE, lambda p, q, r: {p, q} ^ {r} == {0}),
    Case("least", "min({p, q} diff {r}) = 0", THREE, lambda p, q, r: min({p, q} - {r}, default=1) == 0),
    Case("spread", "s = {p, q}", {**SPREAD, "s": sets(1, 2)}, lambda p, q, s: s == {p, q}),
    Case("above", "s subset {p, q}", {**SPREAD, "s": sets(1, 2)}, lambda p, q, s: s <= {p, q}),
    Case("joined", "s = t union {p}", {**TWO_SETS, "p": NEAR}, lambda s, t, p: s == t | {p}),
    Case("absent", "array2set([o, p]) = {2}", {"o": optional(ints(1, 2)), "p": NEAR}, lambda o, p: o != 1 and p == 2),
    Case("range", "card(p..q) = 2 \\/ p..q subset {0, 1, 5}", SPREAD,
         lambda p, q: q <= p - 1 or q == p + 1 or p == q in (0, 1, 5)),
    Case("range-is", "s = p..q", {"p": NEAR, "q": NEAR, "s": sets(1, 3)}, lambda p, q, s: s == set(range(p, q + 1))),
    Case("wide-in", "x * 450 + y in W", SIGNED, lambda x, y: in_wide(x * 450 + y), WIDE),
    Case("wide-card", "card(s union W) = 1801", {"s": sets(0, 2)}, lambda s: 1 in s, WIDE),
    Case("wide-equal", "s union W = t union W", TWO_SETS, lambda s, t: 1 not in s, WIDE),
    Case("wide-choice", "p in [W, s][q]", {"p": NEAR, "q": NEAR, "s": sets(1, 2)},
         lambda p, q, s: (q == 1 and p != 1) or (q == 2 and p in s), WIDE),
    Case("less", "s < t", TWO_SETS, lambda s, t: sorted(s) < sorted(t)),
    Case("at-most", "t <= s", TWO_SETS, lambda s, t: sorted(t) <= sorted(s)),
    Case("less-gapped", "s < t", {"s": GAPPED, "t": sets(5, 6)}, lambda s, t: sorted(s) < sorted(t)),
    Case("less-fixed", "{2, 9} < s", {"s": sets(1, 4)}, lambda s: sorted(s) > [2, 9]),
    Case("less-long", "s < t union 5..14", TWO_SETS, lambda s, t: sorted(s) < [*sorted(t), *range(5, 15)]),
    Case("one-size", "card(s) = 2 /\\ card(t) = 2 /\\ s <= t", TWO_SETS,
         lambda s, t: len(s) == len(t) == 2 and sorted(s) <= sorted(t)),
    Case("same", "card(s) = 1 /\\ s = t /\\ card(t diff s) = 0", TWO_SETS, lambda s, t: s == t and len(s) == 1),
    Case("constant", "2 in t /\\ s = {2, 3} /\\ t subset s", TWO_SETS, lambda s, t: s == {2, 3} and 2 in t and t <= s),
    Case("itself", "s = s union t", TWO_SETS, lambda s, t: t <= s),
    Case("div", "x div y = -2", SIGNED, lambda x, y: y != 0 and divide(x, y) == -2),
    Case("mod", "x mod y < x div 3", SIGNED, lambda x, y: y != 0 and remainder(x, y) < divide(x, 3)),
    Case("mod-itself", "x mod y = x", SIGNED, lambda x, y: y != 0 and remainder(x, y) == x),
    Case("div-itself", "x div (y + 4) = x", SIGNED, lambda x, y: divide(x, y + 4) == x),
    Case("negative", "x div -2 = x mod -3", {"x": ints(-7, 7)}, lambda x: divide(x, -2) == remainder(x, -3)),
    Case("distances", "abs(x - y + 1) + abs(y - x - 1) = 4 /\\ abs(y - x + 1) > 0", SIGNED, lambda x, y: x - y == -3),
    Case("mirrored", "let { var int: d = y - x } in abs(x - y) = 2 \\/ (x - y = d /\\ abs(d) = x)", SIGNED,
         lambda x, y: abs(x - y) == 2 or x == y == 0),
    Case("argument", "f(long) = 9 \\/ not (f(long) > 9)", ROW, lambda x: 2 in x or sum(x) == 0, PADDED + IN_DOMAIN),
    Case("total", "f(long) != 9 /\\ f(long) < 11", ROW, lambda x: 2 not in x and sum(x) == 1, PADDED + TOTAL),
    Case("counted", "count(x, 1) < 2 /\\ count(x, 1) > 0 /\\ count(x, 2) != count(x, 1)", ROW, lambda x: sum(x) == 1),
    Case("both-ways", "(member(x, 1) \\/ x[1] = 0) /\\ (not member(x, 1) \\/ x[1] = 2)", ROW,
         lambda x: x in ((0, 0), (0, 2), (2, 1))),
]  # fmt: skip


@pytest.mark.parametrize("target", ["std", "gecode", "chuffed"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_meaning(case, target, request):
    solver = request.getfixturevalue("chuffed" if target == "chuffed" else "gecode")
    for context in CONTEXTS:
        found = solution_set(case.model(context), [*case.variables, "control"], solver=solver, target=target)
        assert found == case.expected(context), context


@pytest.mark.parametrize("entry", ["sqrt(r * 7 + c)", "(r - c) / sqrt(3.0)", "exp(30.0 * r - 20 * c)"])
def test_a_float_matrix_gives_its_entries_exactly(entry, gecode):
    model = f"""
        array[1..3, 1..4] of float: d :: output = array2d(1..3, 1..4, [{entry} | r in 1..3, c in 1..4]);
        var 1..3: i :: output; var 1..4: j :: output; var lb_array(d)..ub_array(d): f;
        constraint f <= d[i, j] /\\ f >= d[2, 2];
        var bool: tie :: output = f = d[2, 2];
        constraint tie;"""
    found = solutions(model, solver=gecode)
    d = found[0]["d"]
    expected = {(i + 1, j + 1) for i, j in product(range(3), range(4)) if d[i][j] >= d[1][1]}
    assert {(each["i"], each["j"]) for each in found} == expected


def test_a_chain_of_aliases_is_walked_once():
    model = FlatModel()
    for make, unify in [
        (lambda: model.new_int(model.ints, int_range(1, 9)), model.unify_ints),
        (lambda: model.new_lit(model.bools), model.unify_lits),
        (lambda: model.new_set(model.sets, int_range(1, 9)), model.unify_sets),
    ]:
        chain = [make() for _ in range(50)]
        for at in range(49, 0, -1):
            unify(chain[at - 1], chain[at])
        assert chain[-1].find() is chain[0]
        assert all(each.alias is chain[0] for each in chain[1:])


def test_an_array_is_checked_once_through_coercions_and_calls():
    model = """
        array[1..50, 1..2] of tuple(int, int): d = array2d(1..50, 1..2, [(i, i) | i in 1..100]);
        function float: inner(array[int] of tuple(0.0..trace("#", 100.0), int): m, int: i) = m[i].1;
        function float: outer(array[int, int] of tuple(float, int): m, int: i) = inner(array1d(m), i);
        constraint sum(i in 1..100)(outer(d, i)) = 5050.0;"""
    traced = []
    mznflat.compile_string(model, trace=traced.append)
    # Once for each item, and once for each call.
    assert len(traced) == 200


def test_a_distance_is_made_once_for_both_directions():
    model = "array[1..3] of var 0..9: x; solve maximize sum(i, j in 1..3 where i != j)(i * abs(x[i] - x[j]));"
    assert mznflat.compile_string(model).text.count("int_abs") == 3


@pytest.mark.parametrize("first", ["x - y", "y - x"])
def test_a_distance_outlives_an_equation_between_its_directions(first):
    model = f"""
        var -2..2: x; var -2..2: y; var -4..4: older = {first}; var -4..4: newer = -({first});
        var 0..4: distance :: output = abs(newer);
        constraint older = newer;"""
    assert {each["distance"] for each in solutions(model)} == {0}


def count_constraints(text, target):
    model = f"""include "globals.mzn";
        array[1..4] of var 1..4: x; array[1..4] of var 1..4: y; var bool: b; var set of 1..4: s; {text}"""
    return mznflat.compile_string(model, solver=target).text.count("\nconstraint ")


@pytest.mark.parametrize("target", ["std", "gecode", "chuffed"])
@pytest.mark.parametrize(
    "call",
    [
        "nvalue(x) = y[1]", "sort(x) = y", "inverse(x) = y", "arg_sort(x) = y", "arg_max(x) = y[1]",
        "global_cardinality(x, [1, 2])[1] = y[1]", "global_cardinality_closed(x, [1, 2, 3])[1] = y[1]",
        "distribute([y[2], y[3]], x)[1] = y[1]", "bin_packing_load(x, [1, 2, 1, 2])[1] = y[1]", "among(x, 2..3) = y[1]",
        "range(x, s) = s", "roots(x, s) = s", "arg_val(x, 2) = y[1]", "write(x, y[1], 2) = y",
        "circuit(x)", "all_different(x)", "regular(x, \"1* 2 .*\")", "nvalue(y[1], x)", "subcircuit(x)",
    ],
)  # fmt: skip
def test_an_equal_call_adds_nothing(call, target):
    for template in ("constraint {};", "constraint b <-> {};"):
        item = template.format(call)
        # A sum that comes again gets a variable, and the comparison is then stated on that too.
        assert count_constraints(item * 3, target) <= count_constraints(item, target) + 2
