"""The language cases on both bundled targets, for half-reification and for sets as Booleans."""

import shutil

import pytest

import mznflat
from tests.globals.case import CONTEXTS
from tests.language.case_file import python_value
from tests.language.test_cases import CASES
from tests.support.solving import evaluator, frozen, solution_set, solutions
from tests.targets.chuffed import EXECUTABLE, READS, STANDARD, has_set_or_float_variables, predicates


def cases_of(*kinds):
    chosen = [case for case in CASES if case.kind in kinds and not case.data_files]
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case.name)


@pytest.fixture(params=["gecode", "chuffed"])
def options(request, case):
    """The evaluator runs what has only standard predicates, unless Chuffed is there to show what it makes of them."""
    target = request.param

    def solver(text):
        if target == "chuffed":
            assert predicates(text) <= READS
            assert not has_set_or_float_variables(text)
        own = "\npredicate " in f"\n{text}" or any(name.startswith("chuffed_") for name in predicates(text))
        real = own or (target == "chuffed" and shutil.which(EXECUTABLE))
        return request.getfixturevalue(target)(text) if real else evaluator(text)

    try:
        mznflat.compile_string(case.model, solver=target)
    except mznflat.CompileError as refusal:
        if not any(limit in str(refusal) for limit in ("has no float", "has no integers beyond", "would overflow")):
            raise
        pytest.skip(refusal.diagnostics[0].message)
    return {"target": target, "solver": solver}


@cases_of("solutions")
def test_solutions(case, options):
    names = case.detail.split(", ")
    expected = {frozen(row if len(names) > 1 else [row]) for row in python_value(f"[{case.answer}]")}
    assert solution_set(case.model, names, **options) == expected


@cases_of("holds")
def test_holds_where_only_one_direction_is_needed(case, options):
    declarations, expression = case.split_last_constraint()
    assignments = solutions(declarations)
    names = list(assignments[0])
    truth = {frozen([row[name] for name in names]): bool(python_value(case.answer, row)) for row in assignments}
    for context in ("implied", "negated"):
        constraint, allowed = CONTEXTS[context]
        model = f"{declarations}\nvar bool: control;\n{constraint.format(expression)}"
        expected = {(*row, control) for row in truth for control in (False, True) if allowed(truth[row], control)}
        assert solution_set(model, [*names, "control"], **options) == expected, model


@cases_of("unsatisfiable")
def test_unsatisfiable(case, options):
    assert solutions(case.model, **options) == []


@cases_of("optimum")
def test_optimum(case, options):
    assert solutions(case.model, **options)[-1].objective == pytest.approx(python_value(case.answer))


@cases_of("output")
def test_output(case, options):
    assert [str(solution).removesuffix("\n") for solution in solutions(case.model, **options)] == [case.answer]


@cases_of("solutions", "holds", "unsatisfiable", "optimum")
def test_chuffed_reads_the_default_target(case):
    text = mznflat.compile_string(case.model).text
    assert has_set_or_float_variables(text) or predicates(text) <= STANDARD
