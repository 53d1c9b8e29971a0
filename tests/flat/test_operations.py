"""Each record's evaluation agrees with the tests' own evaluator, and its bounds enclose what it evaluates to."""

import math
import random

import pytest

from mznflat.base.diagnostics import Undefined
from mznflat.flat import operations
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.variables import TRUE, Family, FloatVar, IntVar, SetVar, Vector
from mznflat.flat.operations import INT_TIMES, NO_RESULT, Operation, operation_named
from mznflat.values.numbers import INFINITY, MINUS_INFINITY
from mznflat.values.sets import IntSet, int_range, int_set
from tests.support.flatzinc_predicates import PREDICATES

RECORDS = [each for each in vars(operations).values() if isinstance(each, Operation)]
RECORDS += operations.FLOAT_FUNCTIONS.values()
FAMILY = Family("x", False)
TRIALS = 300


def for_each(records):
    return pytest.mark.parametrize("operation", records, ids=lambda each: each.name)


def value_of(kind, chance):
    if kind.startswith("array of "):
        return [value_of(kind.removeprefix("array of "), chance) for _ in range(3)]
    if kind.endswith("set"):
        return int_set(chance.sample(range(-1, 3), chance.randint(0, 3)))
    number = chance.randint(-2, 2) * chance.choice([1, 1, 2, 3])
    return number / 4 if kind.endswith("float") else number > 0 if kind.endswith("bool") else number


def plain(value):
    """A value as the tests' evaluator takes it."""
    if isinstance(value, list):
        return list(map(plain, value))
    return frozenset(value.members()) if isinstance(value, IntSet) else value


def cases(operation):
    """Random arguments, and whether they satisfy the operation. Every other one has the result that it computes."""
    chance = random.Random(operation.name)
    for trial in range(TRIALS):
        arguments = [value_of(kind, chance) for kind in operation.signature]
        try:
            outcome = operation.evaluate(*operation.operands(arguments))
        except (Undefined, ValueError, ZeroDivisionError):
            yield arguments, False
            continue
        if operation.result != NO_RESULT:
            if trial % 2:
                arguments[operation.result] = outcome
            outcome = arguments[operation.result] == outcome
        yield arguments, outcome


def around(value, kind, chance):
    """An argument of this kind that can take the value: mostly a variable, and at times one without a bound."""
    if isinstance(value, list):
        return Vector([around(item, kind.removeprefix("array of "), chance) for item in value])
    if not kind.startswith("var") or isinstance(value, bool) or chance.random() < 0.2:
        return value
    if isinstance(value, IntSet):
        return SetVar(0, FAMILY, value.union(int_range(0, 1)))
    below, above = chance.choices([0, 0, 1, 2, 7, math.inf], k=2)
    if isinstance(value, float):
        return FloatVar(0, FAMILY, value - below, value + above)
    return IntVar(0, FAMILY, max(value - below, MINUS_INFINITY), min(value + above, INFINITY))


@for_each(RECORDS)
def test_evaluation_and_signature_agree_with_the_independent_evaluator(operation):
    predicate = PREDICATES[operation.name, len(operation.signature)]
    kinds = [kind.removeprefix("array of ") + "[]" * kind.startswith("array") for kind in operation.signature]
    assert tuple(kinds) == predicate.parameters
    verdicts = [(holds, predicate.holds(*plain(arguments))) for arguments, holds in cases(operation)]
    assert set(verdicts) == {(True, True), (False, False)}


@for_each([each for each in RECORDS if each.bounds or each.narrow])
def test_bounds_keep_every_solution(operation):
    chance, solutions = random.Random(0), [arguments for arguments, holds in cases(operation) if holds]
    assert len(solutions) > 10
    for values in solutions:
        arguments = [around(value, kind, chance) for value, kind in zip(values, operation.signature, strict=True)]
        if values[0] == values[1] and len(values) == 3 and chance.random() < 0.5:
            arguments[1] = arguments[0]
        assert FlatCall(operation, arguments, TRUE).is_well_formed()
        claims = []
        if operation.bounds:
            try:
                claims.append((arguments[operation.result], *operation.bounds(*operation.operands(arguments))))
            except ValueError:
                # The builder keeps an operand to where its function is defined, which `around` does not.
                assert operation in operations.FLOAT_FUNCTIONS.values()
        if operation.narrow:
            operation.narrow(lambda *claim, claims=claims: claims.append(claim), *arguments)
        solution = {}
        for argument, value in zip(arguments, values, strict=True):
            pairs = zip(argument.items, value, strict=True) if isinstance(value, list) else [(argument, value)]
            solution.update(pairs)
        for argument, low, high in claims:
            assert low <= solution[argument] <= high, values


@pytest.mark.parametrize("arguments", [[2, 3], [2, 3, 6.0], [True, 3, 3], [Vector([2]), 3, 6]])
def test_arguments_that_do_not_fit_the_signature_are_ill_formed(arguments):
    assert not FlatCall(INT_TIMES, arguments, TRUE).is_well_formed()


def test_a_name_has_one_record_and_a_declared_predicate_has_its_own():
    assert operation_named("int_times") is INT_TIMES
    declaration = "predicate int_times(var int: a);\n"
    declared = operation_named("int_times", declaration)
    assert declared is operation_named("int_times", declaration)
    assert (declared.declaration, declared.bounds, declared.builtin) == (declaration, None, INT_TIMES)
