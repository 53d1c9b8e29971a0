"""What a target refuses, warns about or maps to something near."""

import re

import pytest

import mznflat
from tests.support.solving import evaluator, solution_set, solutions
from tests.targets.chuffed import predicates


@pytest.mark.parametrize(
    ("target", "model", "line", "fragment"),
    [
        ("chuffed", "var 1..3: x;\nvar 0.0..1.0: f;", 2, "no float variables, and `f` is one"),
        ("chuffed", "var 1..300: x;\nvar 1..300: y;\nconstraint sqrt(x) + 0.5 * y > 9.7;", 3, "no float"),
        ("chuffed", "var 1..3: y;\nvar 0..3000000000: x;", 2, "no integers beyond"),
        ("gecode", "var 1..3: y;\nvar 0..3000000000: x;", 2, "no integers beyond"),
        ("gecode", "var 1..3: i; var 1..3: y;\nconstraint [1, 3000000000, 2][i] div y > i;", 2, "no integers"),
    ],
)
def test_refusal_names_the_line(target, model, line, fragment):
    mznflat.compile_string(model, int_bits=64)
    with pytest.raises(mznflat.CompileError) as refusal:
        mznflat.compile_string(model, solver=target)
    assert refusal.value.diagnostics[0].line == line
    assert fragment in refusal.value.diagnostics[0].message


def test_chuffed_takes_fixed_floats():
    assert solution_set("float: f = 2.5; var 1..3: x; constraint x > ceil(f) - 1;", "x", target="chuffed") == {(3,)}


@pytest.mark.parametrize(("target", "reach"), [("gecode", "2,147,483,646"), ("chuffed", "500,000,000")])
def test_an_unbounded_variable_gets_one_warning(target, reach):
    [warning] = mznflat.compile_string("var 1..3: y;\narray[1..3] of var int: x;", solver=target).warnings
    assert warning.line == 2
    assert "`x` has no bounds" in warning.message
    assert reach in warning.message


@pytest.mark.parametrize(("domain", "top"), [("0..1000", 1000), ("0..6000", 6000), ("int", 400000000)])
def test_all_different_over_wide_variables(domain, top, chuffed):
    choices = " \\/ ".join(f"v = {value}" for value in (top // 3, top, top // 3 + 3, 1, 2))
    model = f"""include "globals.mzn"; array[1..4] of var {domain}: x;
        constraint forall (v in x) (v >= 0 /\\ ({choices})); constraint all_different(x);"""
    assert len(solution_set(model, "x", target="chuffed", solver=chuffed)) == 5 * 4 * 3 * 2


@pytest.mark.parametrize("choice", ["indomain_middle", "indomain_random", "indomain_interval", "outdomain_min"])
def test_search_that_chuffed_refuses_is_mapped(choice):
    model = f"array[1..2] of var 1..3: x;\nsolve :: seq_search([int_search(x, input_order, {choice})]) satisfy;"
    assert choice in mznflat.compile_string(model, solver="gecode").text
    flat = mznflat.compile_string(model, solver="chuffed")
    assert choice not in flat.text
    assert [(warning.line, choice in warning.message) for warning in flat.warnings] == [(2, True)]


@pytest.mark.parametrize("domain", ["{1, 4, 6}", "0..999", "0..5000"])
@pytest.mark.parametrize(
    "choice",
    "indomain indomain_min indomain_max indomain_middle indomain_median indomain_random indomain_split "
    "indomain_split_random indomain_reverse_split indomain_interval outdomain_min outdomain_max outdomain_median "
    "outdomain_random".split(),
)
def test_chuffed_runs_every_value_choice(choice, domain, chuffed):
    model = f"var {domain}: x; var {domain}: y; constraint x + y = 7 \\/ x - y = 6000;"
    search = f"solve :: int_search([x, y], dom_w_deg, {choice}) satisfy;"
    assert len(solution_set(model + search, "xy", target="chuffed", solver=chuffed)) == (8 if ".." in domain else 2)


@pytest.mark.parametrize(
    ("choice", "first"),
    [("indomain_min", {1}), ("indomain_max", {3}), ("outdomain_min", {3}), ("outdomain_max", {1})],
)
def test_set_search_keeps_its_order(choice, first, on_target):
    model = f"var set of 1..3: s; constraint card(s) = 1; solve :: set_search([s], input_order, {choice}) satisfy;"
    assert solutions(model, **on_target)[0]["s"] == first


@pytest.mark.parametrize("target", ["gecode", "chuffed"])
def test_only_a_literal_that_is_used_in_one_direction_is_half_reified(target):
    def reifications(connective, solver):
        model = f"var 0..9: x; var 0..9: y; constraint x + 2 * y <= 5 {connective} 3 * x - y <= 2;"
        return set(
            re.findall(r"_(imp|reif)\b", " ".join(predicates(mznflat.compile_string(model, solver=solver).text)))
        )

    assert reifications("\\/", target) == {"imp"}
    assert reifications("xor", target) == {"reif"}
    assert reifications("\\/", "std") == {"reif"}


def test_a_fixed_float_in_a_tuple_needs_no_float_variable():
    model = "tuple(var 1..2, var float): t; constraint t.2 = 1.5;"
    flat = mznflat.compile_string(model, solver="chuffed")
    assert sorted(solution["t"] for solution in flat.solutions(evaluator(flat.text))) == [(1, 1.5), (2, 1.5)]


def test_chuffed_gets_no_float_where_the_shown_ones_are_fixed():
    model = "var 1..2: x; array[1..2] of var float: a :: output = [0.5, 2.0]; var float: f; constraint f = 1.5;"
    flat = mznflat.compile_string(model, solver="chuffed")
    assert "float" not in flat.text
    found = [(each["x"], each["a"], each["f"]) for each in flat.solutions(evaluator(flat.text))]
    assert sorted(found) == [(1, [0.5, 2.0], 1.5), (2, [0.5, 2.0], 1.5)]


def test_an_anonymous_float_is_refused_where_it_is_used():
    model = "array[1..2] of var 0.0..1.0: y = [_, _];\nconstraint y[1] < y[2];\nvar 1..3: x;\nconstraint x > 1;"
    with pytest.raises(mznflat.CompileError, match="no float variables") as refused:
        mznflat.compile_string(model, solver="chuffed")
    assert refused.value.diagnostics[0].line == 2
