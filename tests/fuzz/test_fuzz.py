import re
from functools import partial

import pytest
from hypothesis import HealthCheck, Phase, assume, given, settings, strategies

from tests.fuzz import meaning
from tests.fuzz.compare import UNDECIDED, compare, report, shrink
from tests.fuzz.generate import IF, models
from tests.fuzz.tree import Node, Variable, constant, walk
from tests.support.solving import evaluator

# Hypothesis would only shrink the seed; `shrink` works on the tree.
SEEDED = settings(
    derandomize=True, database=None, deadline=None, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
)


def assert_same_solutions(model, solver, target):
    check = partial(compare, solver=solver, target=target)
    failure = check(model)
    if failure is not None:
        assume(failure.kind != UNDECIDED)
        pytest.fail(report(*shrink(model, failure, check)), pytrace=False)


@settings(SEEDED, max_examples=150)
@given(models())
def test_the_flatzinc_has_the_solutions_of_the_model(model):
    assert_same_solutions(model, evaluator, "std")


@pytest.mark.parametrize("target", ["std", "gecode", "chuffed"])
@settings(SEEDED, max_examples=100)
@given(data=strategies.data())
def test_gecode_finds_the_solutions_of_the_model(gecode, target, data):
    assert_same_solutions(data.draw(models(target)), gecode, target)


X = Node("name", "int", data="x")
ONE, TWO = constant("int", 1), constant("int", 2)
QUOTIENT = Node("({0} div {1})", "int", (TWO, X))


def relation(symbol, left, right):
    return Node(f"({{0}} {symbol} {{1}})", "bool", (left, right))


def model_of(*constraints):
    declaration = Node("free", "shown", data=Variable("x", "int", frozenset(range(-1, 3))))
    return Node("model", "model", (declaration, *(Node("constraint", "item", (each,)) for each in constraints)))


@pytest.mark.parametrize(
    ("constraint", "values"),
    [
        (relation("!=", QUOTIENT, ONE), {-1, 1}),
        (Node("(not {0})", "bool", (relation("=", QUOTIENT, ONE),)), {-1, 0, 1}),
        (relation("=", Node("({0} default {1})", "int", (QUOTIENT, ONE)), ONE), {0, 2}),
        (relation("=", Node(IF, "int", (relation("<", X, ONE), TWO, QUOTIENT)), TWO), {-1, 0, 1}),
        (relation("<", Node("({0} mod {1})", "int", (X, TWO)), constant("int", 0)), {-1}),
    ],
)
def test_the_semantics_is_relational(constraint, values):
    assert meaning.solutions(model_of(constraint)) == {(value,) for value in values}


def test_a_lost_constraint_is_caught_and_shrunk():
    def forgetful(flatzinc):
        return evaluator(re.sub(r"constraint int_lin_ne\(.*\n", "", flatzinc))

    square = Node("({0} * {1})", "int", (X, X))
    needed = relation("!=", Node("({0} + {1})", "int", (square, X)), TWO)
    model = model_of(relation(">=", X, constant("int", 0)), needed, relation("<=", square, constant("int", 4)))
    assert compare(model) is None
    failure = compare(model, forgetful)
    assert failure.kind == "wrong solutions"
    shrunk, _ = shrink(model, failure, lambda smaller: compare(smaller, forgetful))
    assert len(list(walk(shrunk))) < len(list(walk(model)))
    assert compare(shrunk, forgetful).kind == "wrong solutions"
