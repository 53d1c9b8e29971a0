"""A target's record never changes, and a user's option is not written into it."""

import ast
from pathlib import Path

import pytest

import mznflat
from mznflat.targets.bundled import TARGETS
from mznflat.targets.capabilities import Capabilities
from mznflat.targets.target import Target

PACKAGE = Path(mznflat.__file__).parent


def assignments(tree):
    return [node for node in ast.walk(tree) if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)]


@pytest.mark.parametrize("file", ["capabilities.py", "target.py"])
def test_every_field_is_final_so_that_mypy_refuses_an_assignment(file):
    tree = ast.parse((PACKAGE / "targets" / file).read_text(encoding="utf-8"))
    declared = [node for node in ast.walk(tree) if isinstance(node, ast.AnnAssign)]
    final = [node.target for node in declared if ast.unparse(node.annotation).startswith("Final")]
    assert len(assignments(tree)) > 20
    assert [field.attr for field in assignments(tree) if field not in final] == []


def test_no_module_assigns_to_a_record():
    written = [
        ast.unparse(field)
        for path in PACKAGE.rglob("*.py")
        for field in assignments(ast.parse(path.read_text(encoding="utf-8")))
    ]
    assert "flat.capabilities" in written
    fields = ("capabilities.", *(f"target.{name}" for name in vars(Target())))
    assert [each for each in written if ".".join(each.split(".")[-2:]).startswith(fields)] == []


@pytest.mark.parametrize("record", [Capabilities, Target])
def test_a_field_that_is_misspelt_is_refused(record):
    with pytest.raises(TypeError, match="flaots"):
        record().but(flaots=False)


def test_the_width_of_integers_makes_a_copy():
    standard = TARGETS["std"]()
    assert [standard.load([], bits)[1].portable for bits in (0, 64, 32)] == [True, False, True]
    assert not standard.capabilities.portable


def test_half_reification_stays_off_with_a_library_on_the_include_path(shell):
    model = "var 1..5: x; var 1..5: y; constraint x + 2 * y <= 4 \\/ 3 * x + y >= 17;"
    shell.write({"m.mzn": model, "own/fzn_nothing.mzn": ""})
    words = ["m.mzn", "--solver", "gecode", "-I", "own", "-o", "-"]
    assert "_imp" in shell.mznflat(*words).out
    assert "_imp" not in shell.mznflat(*words, "--no-half-reifications").out
