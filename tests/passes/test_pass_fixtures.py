"""Each pass has a fixture that shows a model before and after it, and each tuple of passes is in a valid order."""

import ast
from pathlib import Path

import pytest

import mznflat
from mznflat.passes.sequence import CLOSING, NORMAL, OPEN, PASSES, REDEFINED, SELECTED, STATED
from tests.passes.pass_fixtures import FOLDER, expected

TUPLES = {kind: passes + CLOSING for kind, passes in {**PASSES, "redefined": REDEFINED}.items()}
ALL = {each.name: each for passes in TUPLES.values() for each in passes}


@pytest.mark.parametrize("name", sorted(ALL))
def test_a_pass_does_what_its_fixture_shows(name):
    path = FOLDER / f"{name}.txt"
    assert path.read_text() == expected(path)


def test_every_fixture_is_of_a_pass():
    assert {path.stem for path in FOLDER.iterdir()} == set(ALL)


@pytest.mark.parametrize("name", sorted(ALL))
def test_the_docstring_of_a_pass_shows_an_example(name):
    """In the function's docstring or its module's, as an indented block. Compiled code has only its source."""
    path = Path(mznflat.__file__).parent.joinpath("passes", *ALL[name].path.partition(":")[0].split("."))
    tree = ast.parse(path.with_suffix(".py").read_text(encoding="utf-8"))
    function = next(node for node in tree.body if getattr(node, "name", "") == name)
    assert any("\n    " in (ast.get_docstring(node) or "") for node in (tree, function))


def unmet_needs(passes, level):
    holds, unmet = {OPEN, NORMAL}, []
    for each in passes:
        if each.level <= level:
            unmet += [(each.name, need) for need in each.needs if need not in holds]
            holds = (holds - set(each.spoils)) | set(each.gives)
    return unmet + [("the writers", need) for need in (SELECTED, STATED) if need not in holds]


@pytest.mark.parametrize("level", [0, 1, 2])
@pytest.mark.parametrize("kind", TUPLES)
def test_each_pass_has_what_it_needs(kind, level):
    assert unmet_needs(TUPLES[kind], level) == []
    assert unmet_needs(TUPLES[kind][::-1], level) != []
