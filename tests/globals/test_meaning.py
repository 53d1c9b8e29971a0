"""Holds every global constraint to the Python definition in its table, in all four contexts.

Without `--exhaustive`, the cases take the contexts in turn. Test ids are FAMILY-CASE-CONTEXT,
so `-k "circuit and negated"` picks a few.
"""

from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

import mznflat
from tests.globals.case import CONTEXTS
from tests.support.sampling import in_turn
from tests.support.solving import solution_set

TABLES = {
    path.stem.removeprefix("table_"): import_module(f"tests.globals.{path.stem}")
    for path in sorted(Path(__file__).parent.glob("table_*.py"))
}
CASES = [pytest.param(case, id=f"{family}-{case.name}") for family, table in TABLES.items() for case in table.CASES]
IN_CONTEXTS = [
    pytest.param(*case.values, context, id=f"{case.id}-{context}", marks=in_turn(row + column, len(CONTEXTS)))
    for row, case in enumerate(CASES)
    for column, context in enumerate(CONTEXTS)
]
REFUSED = [
    pytest.param(model, fragment, id=f"{family}-{number}")
    for family, table in TABLES.items()
    for number, (model, fragment) in enumerate(getattr(table, "REFUSED", ()), start=1)
]


def describe(label, names, solutions):
    examples = sorted(solutions, key=repr)[:5]
    return f"{len(solutions)} {label}" + "".join(f"\n  {dict(zip(names, row, strict=True))}" for row in examples)


@pytest.mark.parametrize(("case", "context"), IN_CONTEXTS)
def test_solutions_are_those_of_the_definition(case, context, gecode):
    names = [*case.variables, "control"]
    model = case.model(context)
    found = solution_set(model, names, solver=gecode)
    expected = case.expected(context)
    if found != expected:
        wrong, lost = describe("wrong", names, found - expected), describe("lost", names, expected - found)
        pytest.fail(f"{model}\nOf {len(expected)} expected solutions:\n{wrong}\n{lost}", pytrace=False)


@pytest.mark.parametrize(("model", "fragment"), REFUSED)
def test_bad_arguments_are_refused(model, fragment):
    with pytest.raises(mznflat.CompileError) as refusal:
        mznflat.compile_string(f'include "globals.mzn";\n{model}')
    assert fragment in "\n".join(diagnostic.message for diagnostic in refusal.value.diagnostics)


def test_cases_are_found_and_have_distinct_names():
    names = Counter(case.name for table in TABLES.values() for case in table.CASES)
    assert names
    assert [name for name, uses in names.items() if uses > 1] == []
