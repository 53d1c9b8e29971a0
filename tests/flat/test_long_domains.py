"""A domain with many holes is narrowed in place, which nothing else that holds it may notice."""

import random

import pytest

from mznflat.base.diagnostics import Inconsistent
from mznflat.flat.core.model import FlatModel
from mznflat.values.sets import int_range, int_set
from tests.support.solving import solution_set


@pytest.mark.parametrize("seed", range(30))
def test_narrowing_and_unifying_agree_with_pythons_sets(seed):
    draw, model, universe = random.Random(seed), FlatModel(), set(range(400))
    declared = int_set([each for each in sorted(universe) if each % 4])
    variables = [model.new_int(model.ints, draw.choice((declared, int_range(0, 399)))) for _ in range(8)]
    expected = {each: set(each.domain().members()) for each in variables}
    held = [(declared, declared.members())]
    for _ in range(120):
        variable, other, first = draw.choice(variables).find(), draw.choice(variables).find(), draw.randrange(400)
        if draw.random() < 0.05:
            model.unify_ints(variable, other)
            expected[variable.find()] = expected[variable] & expected[other]
        else:
            removed = {*range(first, first + draw.choice((1, 1, 2, 6))), draw.choice((0, 399, draw.randrange(400)))}
            model.constrain(variable, int_set(sorted(universe - removed)))
            expected[variable] -= removed
        variable = variable.find()
        assert {each for each in universe if variable.contains(each)} == expected[variable]
        assert (variable.low, variable.high) == (min(expected[variable]), max(expected[variable]))
        if draw.random() < 0.1:
            held.append((variable.domain(), sorted(expected[variable])))
    assert all(domain == int_set(members) for domain, members in held)


def test_a_long_domain_cannot_be_narrowed_to_its_holes():
    model = FlatModel()
    with pytest.raises(Inconsistent):
        model.constrain(model.new_int(model.ints, int_set(list(range(0, 300, 3)))), int_range(4, 5))


def test_holes_along_a_chain_of_aliases():
    model = """
        array[1..100] of var 0..201: x; constraint forall(i in 1..100)(x[i] != 2 * i);
        constraint forall(i in reverse([i | i in 1..99]))(x[i] = x[i + 1]);
    """
    assert solution_set(model, "x") == {((each,) * 100,) for each in [0, *range(1, 202, 2)]}
