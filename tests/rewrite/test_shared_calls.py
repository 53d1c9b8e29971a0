"""Calls share a result only if their arguments are equal."""

import pytest

from tests.support.solving import solution_set, solutions


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("circuit([x])", "circuit([])"),
        ("subcircuit([])", "subcircuit([x])"),
        ("inverse([], [])", "inverse([x], [y])"),
        ("lex_less([], [y])", "lex_less([x], [])"),
        ("increasing([x])", "increasing([x, y])"),
        ("circuit([x, y])", "circuit(array1d(0..1, [x, y]))"),
    ],
)
def test_two_calls_give_what_each_gives_alone(first, second):
    declared = 'include "globals.mzn"; var 0..2: x; var 0..2: y; var bool: a; var bool: b;'
    alone = [f"constraint a <-> {first};", f"constraint b <-> {second};"]
    expected = solution_set(declared + alone[0], "xyab") & solution_set(declared + alone[1], "xyab")
    assert solution_set(declared + alone[0] + alone[1], "xyab") == expected
    assert solution_set(declared + alone[1] + alone[0], "xyab") == expected


def test_values_that_python_takes_for_equal_are_cached_apart():
    values = "1;true;1.0;0.0;-1.0 * 0.0;a;(1, 0);(true, 0);[1];[true];[0.0];[-1.0 * 0.0];array1d(0..0, [1])".split(";")
    listed = " ++ ".join(f"shown({each})" for each in values)
    model = """enum E = {a}; function string: shown(any $T: v) %s = show(v);
    function string: shown(array[int] of any $T: v) %s = show(v) ++ show(index_set(v));
    string: text = %s; output [text];"""
    cached, plain = [str(solutions(model % (note, note, listed))[0]) for note in (":: cache_result", "")]
    assert cached == plain and "-0.0" in plain
