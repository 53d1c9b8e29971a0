import re
from fractions import Fraction

import pytest

from tests.fuzz import meaning
from tests.fuzz.annotations import PROBES, Probe, misplaced_strength
from tests.fuzz.compare import compare
from tests.fuzz.expressions import IF
from tests.fuzz.float_models import Program, Row
from tests.fuzz.kinds import BLOCK, KINDS, Plan, draw
from tests.fuzz.magnitude import largest_number
from tests.fuzz.routes import Printed, Setting
from tests.fuzz.run import shrunk_report
from tests.fuzz.samples import Tree
from tests.fuzz.shrink import shrink
from tests.fuzz.solvers import TARGETS, evaluator
from tests.fuzz.tally import Tally
from tests.fuzz.tree import Node, Variable, constant, walk
from tests.fuzz.verdict import mismatch

TREES = tuple(name for name, kind in KINDS.items() if not kind.needs_real_solver)


def assert_no_failure(plan, models, decided_share=0.8):
    decided = 0
    for number in range(models):
        _, sample, setting = draw(plan, number)
        outcome = compare(sample, setting)
        if outcome.failure:
            pytest.fail(shrunk_report(sample, setting, outcome), pytrace=False)
        decided += outcome.ending == "decided"
    assert decided > decided_share * models


@pytest.fixture
def real_solvers(request, target):
    """Skips the test where one of the target's solvers is missing. Gecode lists the solutions of random calls."""
    for name in ("gecode", *TARGETS[target].solvers, *["cpsat"] * (target == "std")):
        request.getfixturevalue(name)


@pytest.mark.parametrize("target", TARGETS)
def test_the_flatzinc_has_the_solutions_of_the_model(target):
    assert_no_failure(Plan(target, TREES, [target], real=0), 60)


@pytest.mark.usefixtures("real_solvers")
@pytest.mark.parametrize("target", TARGETS)
def test_real_solvers_find_the_solutions_of_the_model(target):
    assert_no_failure(Plan(f"{target}/real", TREES, [target], real=1, processes=0), 30)


@pytest.mark.usefixtures("real_solvers")
@pytest.mark.parametrize(
    ("kind", "target"),
    [
        (name, target)
        for name, kind in KINDS.items()
        if kind.needs_real_solver
        for target in dict.fromkeys(kind.targets)
    ],
)
def test_real_solvers_claim_only_what_is_true(kind, target):
    models = BLOCK if len(set(KINDS[kind].targets)) > 1 else 5 * BLOCK
    assert_no_failure(Plan(f"{kind}/{target}", [kind], [target], processes=0), models, decided_share=0)


@pytest.mark.usefixtures("gecode")
@pytest.mark.parametrize(("level", "route"), [(0, "command"), (1, "pipeline"), (2, "command")])
def test_the_command_prints_the_solutions_and_a_true_status(level, route):
    _, sample, _ = draw(Plan("command", ["late"], ["gecode"], real=1), level)
    assert compare(sample, Setting("gecode", level, "gecode", route))[:3] == (None, "gecode", "decided")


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
    assert meaning.answer(model_of(constraint)).shown == {(value,) for value in values}


def test_a_lost_constraint_is_caught_and_shrunk():
    def check(sample):
        forgetful = {"evaluator": lambda flatzinc, *_: evaluator(re.sub(r"constraint int_lin_ne\(.*\n", "", flatzinc))}
        return compare(sample, Setting(), solvers=forgetful).failure

    square = Node("({0} * {1})", "int", (X, X))
    needed = relation("!=", Node("({0} + {1})", "int", (square, X)), TWO)
    model = model_of(relation(">=", X, constant("int", 0)), needed, relation("<=", square, constant("int", 4)))
    assert compare(Tree(model), Setting()).failure is None
    assert check(Tree(model)).kind == "wrong solutions"
    shrunk, _ = shrink(Tree(model), check(Tree(model)), check)
    assert len(walk(shrunk.model)) < len(walk(model))
    assert check(shrunk).kind == "wrong solutions"


@pytest.mark.parametrize(
    ("texts", "status", "kind"),
    [
        ("21", "complete", None),
        ("2", "satisfied", None),
        ("121", "complete", "repeated solutions"),
        ("13", "satisfied", "wrong solutions"),
        ("2", "complete", "false claim of complete"),
        ("", "unsatisfiable", "false claim of unsatisfiable"),
        ("", "unbounded", "false claim of unbounded"),
    ],
)
def test_a_false_list_or_status_is_caught(texts, status, kind):
    failure = mismatch(meaning.Answer(None, {"1", "2"}), [Printed(each, is_json=False) for each in texts], status)
    assert (failure and failure.kind) == kind


@pytest.mark.parametrize(
    ("solver", "kind"),
    [
        (evaluator, None),
        (lambda flatzinc, *_: evaluator(flatzinc.replace("maximize", "minimize")), "false claim of optimal"),
        (lambda flatzinc, *_: evaluator(flatzinc).replace("==========", ""), "a claim is withheld"),
    ],
)
def test_a_worse_or_withheld_optimum_is_caught(solver, kind):
    model = model_of()
    model = model._replace(args=(*model.args, Node("solve", "item", (X, X), ("maximize", ""))))
    failure = compare(Tree(model), Setting(), solvers={"evaluator": solver}).failure
    assert (failure and failure.kind) == kind


@pytest.mark.parametrize(("relation", "is_reached"), [("<=", True), ("<", False), ("!=", True)])
def test_float_programs_are_solved_exactly(relation, is_reached):
    """Maximise x + 2y + k in the unit square, with 3x + 10y + k against 4."""
    row = Row((3, 10, 1), relation, 4)
    program = Program([(0, 1), (0, 1)], 1, ((row,),), (1, 2, 1), "maximize")
    assert program.best_with(0) == (3 if relation == "!=" else Fraction(6, 5), is_reached)
    assert ((1.0, 0.0, 1) in program.answer.shown) == (relation == "<=")


def test_slices_add_up_and_none_counts_twice(tmp_path):
    tally, whole = Tally(), Tally()
    for first in (0, 1):
        kind, sample, setting = draw(Plan(7, TREES, ["std"], real=0), first)
        tally.add(str(first), kind, setting, compare(sample, setting), 0.5)
        tally.slices = [(7, 2 * first, 2 * first + 2)]
        tally.save(tmp_path / "slice.json")
        whole.add_saved(tmp_path / "slice.json")
    assert whole.headline().startswith("3 models; 3 decided by the evaluator")
    with pytest.raises(SystemExit, match="already counted"):
        whole.add_saved(tmp_path / "slice.json")


@pytest.mark.parametrize(
    ("on_product", "on_sum", "kind"),
    [(" :: domain", "", None), ("", "", "annotation lost"), (" :: domain", " :: domain", "annotation strayed")],
)
def test_a_misplaced_annotation_is_caught(on_product, on_sum, kind):
    form = next(each for each in PROBES if each[1] == "int_times" and each[2])
    model = Node("model", "model", (Node("probe", "item", data=Probe("q", form, "domain")),))
    flatzinc = "".join(f"var 1..4: q{letter};\n" for letter in "abcr")
    flatzinc += f"constraint int_times(qa,qb,qr){on_product};\nconstraint int_lin_le([1,1],[qr,qc],9){on_sum};\n"
    assert (misplaced_strength(model, flatzinc) or [None])[0] == kind


@pytest.mark.parametrize(("factor", "is_wide"), [(20_000, False), (25_000, True)])
def test_only_wide_numbers_excuse_a_refusal(factor, is_wide):
    scaled = Node("({0} * {1})", "int", (X, constant("int", factor)))
    model = model_of(relation("<", Node("({0} * {1})", "int", (scaled, scaled)), ONE))
    assert (largest_number(model) >= 2**31) == is_wide
