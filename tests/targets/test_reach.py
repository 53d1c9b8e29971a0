"""Every file of the library is loaded, and a test model runs each `fzn_` predicate of each target.

What has to run is read from the disk, not from the index. A file that never runs would pass every test of
meaning, since the standard decomposition takes its place and is right too.
"""

import marshal
from contextlib import suppress
from pathlib import Path

import pytest

import mznflat
from mznflat.base.source import Source
from mznflat.syntax import library
from mznflat.syntax.ast import Function, declared_names
from mznflat.syntax.indexing import ROOT
from mznflat.syntax.parser import parse
from tests.globals.test_meaning import CASES
from tests.targets.chuffed import predicates
from tests.targets.random_calls import CALLS, random_model

STDLIB = Path(ROOT, "stdlib")
TARGETS = sorted(folder.name for folder in (STDLIB / "targets").iterdir())


def items_of(path):
    return parse(library.standard_library().grammar, Source(str(path), path.read_text(encoding="utf-8"), library=True))


def fzn_predicates(target):
    items = [item for path in sorted((STDLIB / "targets" / target).iterdir()) for item in items_of(path)]
    return [item for item in items if isinstance(item, Function) and item.name.startswith("fzn_")]


def label(predicate):
    return f"{Path(predicate.span.source.name).name}:{predicate.span.line()}"


def traced_library(target):
    """The library, in which each `fzn_` predicate of the target traces its label when its body is evaluated."""
    index = library.load_index()
    for predicate in fzn_predicates(target):
        key, text = f"{target}:{predicate.name}", predicate.span.text()
        if predicate.body is not None and key in index["offsets"]:
            # No `fzn_` predicate has a default, so the first `=` begins the body.
            head, _, body = text.partition("=")
            traced = f'{head}= if trace("{label(predicate)}", true) then {body.rstrip(";")} else true endif;'
            entries = marshal.loads(index["declarations"][index["offsets"][key] :])
            entries = [(*each[:3], traced) if each[3] == text else each for each in entries]
            index["offsets"][key] = len(index["declarations"])
            index["declarations"] += marshal.dumps(entries)
    return library.Library(index)


def models_like(name):
    """The models that other tests solve on each target, starting with those whose name is most like this one."""
    named = [(each.values[0].name, each.values[0].model("root")) for each in CASES]
    named += [(call, random_model(call, 0)[0]) for call in CALLS]
    prefixes = [name[:length] for length in range(1, len(name) + 1)]
    return [model for _, model in sorted(named, key=lambda pair: -sum(map(pair[0].startswith, prefixes)))]


@pytest.mark.parametrize("target", TARGETS)
def test_a_model_reaches_each_predicate_of_a_target(target):
    wanted, reached, tried = fzn_predicates(target), set(), set()
    assert wanted
    loaded = library._loaded[0]
    library._loaded[0] = traced_library(target)
    try:
        for predicate in wanted:
            # One without a body is the solver's own, and shows in the FlatZinc.
            sign = predicate.name if predicate.body is None else label(predicate)
            for model in [] if sign in reached else models_like(predicate.name.removeprefix("fzn_")):
                if sign not in reached and model not in tried:
                    tried.add(model)
                    with suppress(mznflat.CompileError):
                        traced = []
                        flat = mznflat.compile_string(model, solver=target, trace=traced.append)
                        reached.update(traced, predicates(flat.text))
            assert sign in reached, f"no test model runs `{predicate.name}` in targets/{target}/{label(predicate)}"
    finally:
        library._loaded[0] = loaded


def test_every_file_is_in_the_index():
    on_disk = {path.relative_to(STDLIB).as_posix() for path in STDLIB.rglob("*") if path.is_file()}
    assert on_disk == library.standard_library().includes.keys()


def test_every_item_in_the_index_can_be_read_back():
    standard = library.standard_library()
    for key in standard.entries:
        items, names = standard.items(key, None), {key, key.partition(":")[2]}
        assert items and all(names.intersection(declared_names(item)) for item in items), key
