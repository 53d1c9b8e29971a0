"""An optional variable that is found absent or present early behaves as one that is found so late."""

import json

import pytest

import mznflat
from tests.support.solving import solution_set, solutions

SOURCES = ["s ~+ 1", "if occurs(s) then x else <> endif", "[s, x][1]", "[x, <>][1 + absent(s)]", "-s"]


def early_and_late(definition, found):
    declared = "var opt 1..2: s; var 1..2: x; var -9..9: r;"
    orders = [(found, definition), (definition, found)]
    return [solution_set(f"{declared} constraint {a}; constraint {b};", ["s", "x", "r"]) for a, b in orders]


@pytest.mark.parametrize("source", SOURCES)
def test_deopt_of_an_absent_variable_is_zero(source):
    for use in ("deopt({})", "deopt([{}])[1]", "bool2int(deopt(({}) ~* 1.5) != 0.0)"):
        early, late = early_and_late("r = " + use.format(source), "absent(s)")
        assert early == late == {(None, 1, 0), (None, 2, 0)}, use


@pytest.mark.parametrize("bound", ["ub({})", "lb({})", "ub_array([{}])", "lb_array([{}])"])
def test_an_absent_variable_still_has_bounds(bound):
    early, late = early_and_late(f"r = bool2int(abs({bound.format('s ~+ 1')}) < 9)", "absent(s)")
    assert early == late == {(None, 1, 1), (None, 2, 1)}


@pytest.mark.parametrize("goal", ["minimize", "maximize"])
@pytest.mark.parametrize(("value", "least", "most"), [("x", 1, 3), ("x / 2", 0.5, 1.5), ("x > 1", False, True)])
def test_an_optional_objective_shows_its_own_value(goal, value, least, most):
    model = f"var bool: open; var 1..3: x; solve {goal} if open then {value} else <> endif; output [show(_objective)];"
    closed_late = "var bool: c; constraint open -> c; constraint open -> not c;"
    best = least if goal == "minimize" else most
    for extra, expected in (("", best), ("constraint not open;", None), (closed_late, None)):
        last = solutions(model + extra)[-1]
        assert repr(last.objective) == repr(expected)
        assert str(last) == ("<>" if expected is None else json.dumps(expected))


@pytest.mark.parametrize(("mode", "text"), [("dzn", "_objective = <>;"), ("json", '"_objective" : null')])
def test_an_absent_objective_is_listed_as_absent(mode, text):
    model = "enum E = {a, b}; var opt E: x; constraint absent(x); solve maximize x;"
    assert text in str(solutions(model, output_mode=mode, output_objective=True)[-1])


def test_an_optional_objective_survives_inlining():
    model = "var opt 1..3: x; constraint absent(x); solve minimize x; output [show(_objective)];"
    assert str(solutions(mznflat.Model.from_string(model).inlined())[-1]) == "<>"
    assert "_objective" in mznflat.Model.from_string(model).inlined()


def test_an_optional_objective_without_a_bound_is_refused():
    with pytest.raises(mznflat.CompileError, match="needs an upper bound") as refusal:
        mznflat.compile_string("var opt int: x;\nsolve minimize x;")
    assert refusal.value.diagnostics[0].line == 2
