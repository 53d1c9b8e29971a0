"""The verifier runs after every pass in these tests, and notices each kind of damage."""

import pytest

import mznflat
from mznflat.flat.clauses import Clause
from mznflat.flat.core.variables import FALSE, TRUE, IntVar
from mznflat.flat.core.verify import BrokenInvariant
from mznflat.passes.sequence import OBSERVERS
from tests.support.solving import solutions

MODEL = """
var 1..5: x; var 1..5: y; var bool: b;
constraint x * y * y != 8 + bool2int(b);
constraint b \\/ x < y;
"""


def output(model, name):
    return next(each.value for each in model.outputs if each.name == name)


def clause(model):
    return next(each for each in model.constraints() if isinstance(each, Clause))


def products(model):
    return [each for each in model.constraints() if isinstance(each.defines, IntVar) and len(each.arguments) == 3]


def make_a_circle(model):
    first, second = model.new_lit(model.bools), model.new_lit(model.bools)
    model.add(Clause([second, output(model, "b")], first), first)
    model.add(Clause([first, output(model, "b")], second), second)


def forget_variable(model):
    model.selection.variables.remove(output(model, "x"))
    output(model, "x").is_declared = False


DAMAGE = [
    ("flattening", "in the model twice", lambda model: model.add(clause(model), None)),
    ("flattening", "never attached", lambda model: model.guards.append(TRUE)),
    ("flattening", "left its mark", lambda model: clause(model).is_first_visit()),
    ("simplify", "neither has to hold nor defines", lambda model: model.release(clause(model))),
    ("simplify", "unknown to its variable", lambda model: setattr(products(model)[0].defines, "definition", None)),
    ("simplify", "arguments that its kind takes", lambda model: products(model)[0].arguments.insert(0, 1)),
    ("simplify", "not in the model", lambda model: model.constraints().remove(products(model)[0])),
    ("simplify", "empty domain", lambda model: setattr(output(model, "x"), "low", 6)),
    ("simplify", "not those of its domain", lambda model: setattr(output(model, "x"), "bounded", False)),
    ("simplify", "Boolean that it counts", lambda model: setattr(output(model, "x"), "source", FALSE)),
    ("simplify", "its negation has given way", lambda model: setattr(output(model, "b").negated(), "alias", TRUE)),
    ("simplify", "rest on each other", make_a_circle),
    ("select", "two variables have one name", lambda model: setattr(output(model, "x"), "name", "y")),
    ("select", "is not written", lambda model: model.add(Clause([output(model, "b")], TRUE), None)),
    ("select", "not declared", forget_variable),
]


@pytest.mark.parametrize(("after", "problem", "damage"), DAMAGE, ids=[problem for _, problem, _ in DAMAGE])
def test_damage_is_reported_after_the_pass_that_did_it(after, problem, damage):
    OBSERVERS.insert(0, lambda name, model: damage(model) if name == after else None)
    try:
        with pytest.raises(BrokenInvariant, match=f"^after {after}: .*{problem}"):
            mznflat.compile_string(MODEL)
    finally:
        OBSERVERS.pop(0)


def test_a_circle_of_definitions_that_is_written_keeps_the_solutions(gecode):
    # Folding states the look-up through the literal of `x <= 2`, which is the very Boolean that the look-up decides.
    model = "var 0..4: x; constraint [0, 2][x - 1] != [x, 2][x] <-> x < 3;"
    assert sorted(each["x"] for each in solutions(model, target="gecode", solver=gecode)) == [2, 3, 4]
