"""Indexed filters and hoisted expressions give what the plain loop gives, in fewer steps.

Each model is compiled twice. `~(e)` is `(e)` in one, and in the other `fix(e)`, which means the same, but is neither
indexed nor hoisted. Both have the same columns, so their messages can be compared too.
"""

import re
import tracemalloc

import pytest

import mznflat
from tests.support.counting import outcome

DECLARATIONS = {
    "owner": "array[T] of int: owner = [t * t mod 23 + 1 | t in T];",
    "day": "array[T] of int: day = [t mod 3 + 1 | t in T];",
    "w": "array[T] of int: w = [t * 7 mod 11 | t in T];",
    "arc": "array[T, 1..2] of int: arc = array2d(T, 1..2, [t * k * k mod 24 + 1 | t in T, k in 1..2]);",
    "fit": "array[T, P] of int: fit = array2d(T, P, [1, 2, 0, 3, 1, 1] ++ reverse(1..48 * 24 - 6));",
    "job": "array[T] of record(int: by, var 0..1: on): job = [(by: t * 5 mod 24, on: x[t]) | t in T];",
    "name": "array[T] of string: name = [show(t mod 24) | t in T];",
    "pair": "array[T] of tuple(int, int): pair = [(t mod 24, t mod 2) | t in T];",
    "maybe": "array[T] of opt int: maybe = [if t mod 5 = 0 then <> else t mod 24 endif | t in T];",
    "team": "array[T] of set of int: team = [{t mod 24, t mod 7} | t in T];",
    "colour": "enum C = anon_enum(24); array[T] of C: colour = [to_enum(C, t mod 24 + 1) | t in T];",
}
SUM = "constraint forall(p in P)(sum({})(x[t]) <= y[p]);"
SHOW = "constraint forall(p in P)(trace(show({}), true));"
FILTERS = [
    "t in T where owner[~(t)] = p",
    "t in T where p = owner[~(t)]",
    "t in 1..48 where owner[~(t)] + 1 = 2 * p",
    "t in T diff {3, 9, 10} where owner[~(t)] = p",
    "t in reverse(T) where owner[~(t)] = p",
    "t in index_set(x) where arc[~(t), 2] = p",
    "t in T where job[~(t)].by = p",
    "t in T where name[~(t)] = show(p)",
    "t in T where pair[~(t)] = (p, 1)",
    "t in T where maybe[~(t)] = p",
    "t in T where (maybe[~(t)] default 3) = p",
    "t in T where p in team[~(t)]",
    "t in T where team[~(t)] = {p, 3}",
    "t in T where arc[~(t), 1] = p \\/ p = arc[t, 2]",
    "t in T where ~(t) = owner[p]",
    "t in T where owner[~(t)] = p /\\ w[t] > p div 4",
    "t in T where w[~(t)] > 2 /\\ owner[t] = p",
    "t in T where (w[~(t)] > 2 /\\ owner[t] = p) /\\ t > 1",
    "t in T where ~(t) != p /\\ owner[t] = owner[p]",
    "t in T where fit[~(t), p] > 0 /\\ not (w[t] = p) /\\ owner[t] = p",
    "t in T where p > 2 /\\ owner[~(t)] = p /\\ x[t] > 0",
    "t in T where t > p /\\ owner[~(t)] = owner[p]",
    "t in 1..24 + p where owner[~(t)] = p",
    "d in 1..3, t in T where day[~(t)] = d /\\ owner[t] = p",
    "k in 1..2, t in T where arc[~(t), k] = p",
    "t in T where owner[~(t)] = p, u in 1..2",
    "t in T where ~(t) mod 16 = 0",
]
FASTER = [
    *[SUM.format(each) for each in FILTERS],
    SHOW.format("[t | t in T where owner[~(t)] = p]"),
    SHOW.format("{w[t] | t in T where owner[~(t)] = p}"),
    SHOW.format("max(t in T where owner[~(t)] = p)(w[t]) default -1"),
    SHOW.format("count(t in T where owner[~(t)] = p)(w[t] > 3)"),
    SHOW.format("count(t in T)(owner[~(t)] = p)"),
    SHOW.format("exists(t in T where owner[~(t)] = p)(w[t] > 8)"),
    SHOW.format("forall(t in T where owner[~(t)] = p)(w[t] > 1)"),
    SHOW.format("exists(t in T)(owner[~(t)] = p)"),
    "constraint forall(p in P)(y[p] = 0 \\/ exists(t in T)(x[t] = 1 /\\ owner[~(t)] = p));",
    "constraint forall(p in P, t in T)(owner[~(t)] = p -> x[t] <= y[p]);",
    "constraint forall(p in P, t in T)(if owner[~(t)] = p then x[t] <= y[p] endif);",
    "constraint forall(p in P)(sum(t in T)(if owner[~(t)] = p then x[t] else 0 endif) <= y[p]);",
    "constraint forall(p in P)(count(t in T)(owner[~(t)] = p /\\ x[t] = 1) <= y[p]);",
    "constraint forall(p in P)(sum(j in job where ~(j.by) = p)(j.on) <= y[p]);",
    "constraint forall(c in C)(sum(t in T where colour[~(t)] = c)(x[t]) <= 1);",
    "predicate few(array[int] of int: a, int: k) = sum(t in index_set(a) where a[~(t)] = k)(x[t]) <= y[k];"
    "constraint forall(p in P)(few(owner, p)) /\\ forall(p in P)(few(w, p));",
    "function int: of_row(int: t) = t div 2;" + SUM.format("t in T where of_row(~(t)) = p"),
    # Hoisted.
    "constraint forall(p in P)(y[p] <= sum(t in T)(w[~(t)]) - 3 * sum(t in T)(day[~(t)]) + p + 50);",
    "constraint forall(p in P)(y[p] + p in {w[~(t)] * 3 | t in T});",
    "constraint forall(p in P)(y[p] = 1 \\/ forall(t in T)(w[~(t)] >= 0) /\\ x[p] = 1);",
    'constraint forall(p in P)(assert(forall(t in T)(w[~(t)] >= 0), "negative", y[p] > 0));',
    "constraint forall(k in 1..2, p in P)(y[p] + p <= 10 + max(t in T)(arc[~(t), k]));",
    "function int: total(array[int] of int: a) = sum(v in a)(~(v));" + SHOW.format("total(w) + p"),
    "predicate low(array[int] of int: a, int: k) = y[k] + k <= 20 + max([~(v) | v in a]);"
    "constraint forall(p in P)(low(owner, p)) /\\ forall(p in P)(low(w, p));",
]
WARNS = [
    SUM.format("t in T where owner[~(t) + 1] = p"),
    SUM.format("t in T where owner[~(t)] = w[3 * p]"),
    SUM.format("t in T where w[3 * p] = owner[~(t) - 1]"),
    SUM.format("t in T where deopt(maybe[~(t)]) = p"),
    SUM.format("t in T where 100 div w[~(t)] > 0 /\\ owner[t] = p"),
    SUM.format("t in T where fit[~(t), p + 4] > 0 /\\ owner[t] = p + 50"),
    SUM.format("t in 1..30 + p where fit[~(t), p] > 0 /\\ t mod 9 = p"),
    SUM.format("t in T where w[~(t)] div (p - 20) > 0 /\\ owner[t] = p"),
    SUM.format("t in T where w[p * 3] > 0 /\\ owner[~(t)] = p + 50"),
    SUM.format("t in T where ~(t) != p + 20 /\\ fit[t, 30 - p] > 0 /\\ owner[t] = p"),
    # Only the last runs reach the rows that warn.
    SUM.format("t in T where ~(t) * 1 < 26 + p /\\ owner[t + 2] = p"),
    SUM.format("t in T where ~(t) div 2 = p /\\ bool2int(w[t + 3] > 0) + t = p + 22"),
    SUM.format("t in T where ~(t) in 1..26 + p /\\ bool2int(w[t + 3] > 0) + t = p"),
    "function int: f(int: t) = if w[t + 3] > 0 then t else 0 endif;"
    + SUM.format("t in T where ~(t) in 1..26 + p /\\ f(t) = p"),
    SHOW.format("exists(t in T where owner[~(t) + 2] > 0)(t = 2 * p)"),
    "constraint forall(p in P)(y[p] = 1 \\/ p < 20 \\/ x[p] < sum(t in T)(w[~(t) + 1]));",
    "constraint forall(p in P)(y[p] + p < 20 \\/ exists(t in T)(w[~(t) + 1] > 99));",
]
FAILS = [
    SUM.format('t in T where ~(t) in 1..26 + p /\\ assert(t < 47, "late", t) = p'),
    SUM.format('t in T where owner[~(t)] = assert(p < 20, "late", p)'),
    SUM.format('t in T where assert(~(t) + p < 70, "late") /\\ owner[t] = p'),
    SUM.format("t in T where w[~(t)] + p * 384307168202282325 > 0 /\\ owner[t] = p"),
    SUM.format("t in T where (infinity, ~(t)) = (if p < 20 then 0 else infinity endif, -p)"),
    SUM.format("t in 1..if p < 20 then 48 else infinity endif where ~(t) mod 24 = p"),
    "constraint forall(p in P)(trace(show(p), true) /\\ (p < 20 \\/ sum(t in T)(9223372036854775807 * ~(t)) > 0));",
]
QUIET = [
    # What would fail or warn is never reached.
    SUM.format("t in T where ~(t) < 40 + 0 * p /\\ owner[t + 2] = p"),
    SUM.format("t in T where ~(t) in 1..10 + p /\\ bool2int(w[t + 3] > 0) + t = p"),
    SUM.format('t in T where ~(t) in 1..10 + p /\\ assert(t < 47, "never", t) = p'),
    SUM.format('t in T where w[~(t)] > 99 /\\ owner[t] = assert(p < 5, "never", p)'),
    SHOW.format("exists(t in 1..1000000000000 where ~(t) mod 30 = p)(true)"),
    SHOW.format('if p > 99 then sum(t in T)(assert(false, "never", ~(t))) else p endif'),
    "int: early = sum(p in P, t in T where ~(t) in 1..10 + p /\\ (if t > 40 then late else t endif) = p)(t);"
    'int: middle = trace("middle", 1); int: late = trace("late", 1);',
    # What has an effect happens each time.
    SUM.format("t in T where trace(show(~(t)), owner[t]) = p"),
    SUM.format("t in T where owner[~(t)] = trace(show(p), p)"),
    SUM.format("t in T where trace(show(~(t)), true) /\\ owner[t] = p"),
    SUM.format("t in T where owner[~(t)] + uniform(0, 1) = p"),
    SUM.format("t in T where ub(x[~(t)]) * t = p")
    + "constraint forall(p in P)(x[p] = 0 /\\ y[p] < 1 + sum(t in T)(ub(x[~(t)])));",
    SHOW.format("sum(t in T)(uniform(0, ~(t)))"),
    'function int: g(int: k) = trace("g", k); function int: f(int: k) = g(k) + 1;' + SHOW.format("f(~(3))"),
    'function int: f(1..trace("domain", 9): k) = k;' + SHOW.format("f(~(3))"),
    'function 1..trace("result", 9): f(int: k) = k;' + SHOW.format("f(~(3))"),
    "function int: f(int: k) = let { var 0..k: z } in ub(z); function int: g(int: k) = ub(y[k]);"
    "constraint forall(p in P)(trace(show(f(~(3)) + g(~(1))), true) /\\ (p < 9 \\/ y[1] < 2));",
    # The names in the key, or the rows, differ from run to run.
    "constraint forall(k in 1..3, p in P)(let { any: a = [v * k | v in owner] } in "
    "sum(t in T where a[~(t)] = p)(x[t]) <= y[p]);",
    "constraint forall(k in 1..3, p in P)(let { set of int: S = k..40 + k } in "
    "sum(t in S where owner[~(t)] = p)(x[t]) <= y[p]);",
    'constraint forall(s in ["1", "2"], p in P)(sum(t in T where name[~(t)] ++ s = show(p))(x[t]) <= y[p]);',
    SUM.format("t in 25 - p..48 where owner[~(t)] = p"),
    SUM.format("t in p..p + 12 where owner[~(t)] = p"),
    SUM.format("t in dom(y[p]) diff {0} union p..40 where owner[~(t)] = p"),
    SUM.format("t in T where p in 1..~(t) * 2"),
    SUM.format("t in T where arc[~(t), 1] = p \\/ arc[t, 2] = p + 1"),
    SUM.format("t in T where int2float(owner[~(t)]) = p"),
    "function int: f(array[int] of int: a, int: p, int: d) = if d = 0 then 1 else "
    "sum(t in 1..12 where a[~(t)] = p)(t * f(if d = 2 then day else w endif, p mod 3 + 1, d - 1)) endif;"
    + SHOW.format("f(owner, p, 3)"),
    "function int: f(int: p, int: d) = if d = 0 then p else sum(t in 1..9 where f(~(t), d - 1) mod 5 = p)(t) endif;"
    + SHOW.format("f(p mod 5, 2)"),
    "constraint forall(p in P)(sum(t in T)(if owner[~(t)] = p then x[t] else 1 endif) <= 46 + y[p]);",
    "constraint forall(p in P)(exists(t in T)(owner[~(t)] = p -> x[t] = 1) -> y[p] = 1);",
    "constraint forall(p in P)(y[p] = 1 \\/ forall(t in T)(owner[~(t)] = p /\\ x[t] = 1));",
    # A part of a sum may pass 64 bits.
    "constraint forall(p in P)(y[p] + sum(t in T)(~(2) * pow(2, 61)) <= sum(t in T)(~(2) * pow(2, 61)) + x[p]);",
    "constraint forall(p in P)((p - 9) * (y[p] + sum(t in T)(day[~(t)])) <= 1450 + x[p]);",
]


def model(items):
    common = "set of int: T = 1..48; set of int: P = 1..24; array[T] of var 0..1: x; array[P] of var 0..9: y;"
    return "\n".join(
        [common, *[DECLARATIONS[name] for name in DECLARATIONS if re.search(rf"\b{name}\b", items)], items]
    )


def both(items):
    fast, plain = [outcome(model(items).replace("~(", opening)) for opening in ("   (", "fix(")]
    assert fast == plain
    return fast, plain


def severities(found):
    return {severity for severity, *_ in found.diagnostics}


@pytest.mark.parametrize("items", FASTER)
def test_rows_are_skipped_and_work_is_not_repeated(items):
    fast, plain = both(items)
    assert not fast.diagnostics
    # The plain loop makes 24 runs over 48 rows.
    assert fast.steps < plain.steps - 10 * 48


@pytest.mark.parametrize("items", WARNS)
def test_the_warnings_are_those_of_the_plain_loop(items):
    assert severities(both(items)[0]) == {"warning"}


@pytest.mark.parametrize("items", FAILS)
def test_the_error_is_that_of_the_plain_loop(items):
    (error,) = both(items)[0].diagnostics
    assert error[0] == "error" and "p = 2" in error[4][-1]


@pytest.mark.parametrize("items", QUIET)
def test_nothing_else_changes(items):
    assert not both(items)[0].diagnostics


def test_network_flow_reads_each_arc_a_few_times():
    found = outcome("""
        include "network_flow.mzn";
        array[1..300] of var 0..9: flow;
        any: arcs = array2d(1..300, 1..2, [(a * k) mod 100 + 1 | a in 1..300, k in [1, 7]]);
        constraint network_flow(arcs, [0 | n in 1..100], flow);
    """)
    assert not found.diagnostics and found.steps < 20 * 300


def test_output_sees_each_solution_anew(gecode):
    text = """
        var 0..2: shift;
        array[1..20] of var int: x = [(t + shift) mod 10 | t in 1..20];
        array[1..20] of int: a :: output_only = fix(x);
        output ["\\([sum(t in 1..20 where a[t] = p)(t) + sum(t in 1..3)(a[t]) | p in 0..9])"];
    """
    shown = {str(solution).strip() for solution in mznflat.compile_string(text).solve(all_solutions=True)}
    rows = [[(t + shift) % 10 for t in range(1, 21)] for shift in range(3)]
    assert shown == {str([sum(t + 1 for t in range(20) if a[t] == p) + sum(a[:3]) for p in range(10)]) for a in rows}


@pytest.mark.parametrize(
    "items",
    [
        "constraint forall(k in 1..8, p in [1, 2, 3, 5, 8, 13])(exists(t in 1..60)(fib(~(t)) = p));",
        SUM.format("t in T where ~(t) * t <= p /\\ fib(t) = p"),
        SUM.format("t in T where w[~(t)] > 99 /\\ owner[t] = fib(60 + p)"),
    ],
)
def test_a_slow_key_that_the_plain_loop_never_needs_is_given_up(items):
    fast, _ = both("function int: fib(int: n) = if n < 2 then n else fib(n - 1) + fib(n - 2) endif;" + items)
    assert not fast.diagnostics
    assert fast.steps < 100_000


def test_a_large_array_that_the_plain_loop_never_needs_is_not_built():
    text = "constraint forall(k in 1..20, p in [2, 4, 8])(exists(t in 1..21)(max(reverse(1..pow(2, t))) = p));"
    tracemalloc.start()
    try:
        found = outcome(text)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert not found.diagnostics
    assert peak < 40_000_000


def test_the_unions_around_a_recursive_call_count_towards_the_depth_of_the_stack():
    unions = "{f(n)}" + " union {1}" * 300
    with pytest.raises(mznflat.CompileError) as refusal:
        mznflat.compile_string(f"function int: f(int: n) = bool2int(n in {unions}); int: k = f(1);")
    depth = re.search(r"calls of `f` are nested ([\d,]+) deep", str(refusal.value))[1]
    assert int(depth.replace(",", "")) * 300 <= mznflat.Limits().height
