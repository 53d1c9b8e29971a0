"""Imports point one way, between packages and inside them, and only the readers of text look at text."""

import ast
import graphlib
import re
from pathlib import Path

import pytest

import mznflat
from mznflat.base.isolation import isolated
from mznflat.compiler import attach, find_target
from mznflat.pipeline import Options, compile_program, inline_program
from mznflat.syntax.library import standard_library
from mznflat.syntax.program import Program

PACKAGE = Path(mznflat.__file__).parent
LAYERS = [
    "base", "values", "syntax", "check", "rewrite", "targets", "flat", "evaluate", "lower", "passes", "output", "emit",
    "solving", "redefinitions", "pipeline", "reuse", "checkers", "preloading", "compiler", "api", "__init__", "cli",
    "__main__",
]  # fmt: skip
STAGES = {"check", "rewrite", "flat", "evaluate", "lower", "passes", "emit"}
# The modules of the stages that may use regular expressions, and for what. None builds anything from a model's text.
PATTERNS = {
    "check.json_data": "advises on a JSON string that looks like a number",
    "check.suggestions": "words advice from how the mistake was spelled",
    "emit.mip_files": "tells which names an LP reader would take for keywords",
    "evaluate.builtins.regexp": "reads the regular expression that `regular` is given",
    "flat.origins": "finds a name's column, which `::output` puts in the name of a local",
}


def module_name(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


TREES = {module_name(path): ast.parse(path.read_text(encoding="utf-8")) for path in sorted(PACKAGE.rglob("*.py"))}


def imported_names(tree):
    """Wherever they are imported: also inside functions, and under TYPE_CHECKING."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def module_of(name):
    parts = name.split(".")[1:]
    candidates = [[*parts[:end], *last] for end in range(len(parts), -1, -1) for last in ([], ["__init__"])]
    return next(module for module in map(".".join, candidates) if module in TREES)


IMPORTS = {
    module: {module_of(name) for name in imported_names(tree) if name.split(".")[0] == "mznflat"} - {module}
    for module, tree in TREES.items()
}


def layer(module):
    return LAYERS.index(module.split(".")[0])


def test_no_module_imports_from_a_later_layer():
    assert "rewrite.rewriter" in IMPORTS["pipeline"]
    assert [(module, other) for module in IMPORTS for other in IMPORTS[module] if layer(other) > layer(module)] == []


def test_there_is_no_import_circle():
    assert len(list(graphlib.TopologicalSorter(IMPORTS).static_order())) == len(TREES) > 100


def test_the_stages_after_parsing_neither_parse_nor_match_text():
    stages = [module for module in TREES if module.split(".")[0] in STAGES]
    assert [module for module in stages if "syntax.parser" in IMPORTS[module]] == []
    matching = {module for module in stages if any("re" in name.split(".") for name in imported_names(TREES[module]))}
    assert matching <= set(PATTERNS)


@pytest.mark.parametrize("name", ["queens", "seating", "dinner"])
def test_nothing_that_is_written_comes_from_the_text_of_the_model(name):
    def written(blank):
        program = Program(standard_library())
        program.add_model_file(str(Path(__file__).parents[1] / "fixtures" / f"{name}.mzn"))
        source = program.items[0].span.source
        source.text = re.sub(r"\S", "?", source.text) if blank else source.text
        capabilities = attach(find_target("std"), program)
        compiled = compile_program(program.copy(), capabilities, Options())
        return list(compiled.text(False)), compiled.output_model, inline_program(program, Options())

    assert isolated(lambda: written(True)) == isolated(lambda: written(False))


def test_passes_and_the_writers_of_the_flat_model_know_nothing_of_the_front_half():
    back = [module for module in TREES if re.match(r"passes\.|emit\.(?!source\.)", module)]
    assert {"passes.select", "emit.flatzinc"} <= set(back)
    front = re.compile(r"(evaluate|lower|rewrite|check)\.")
    assert [(module, other) for module in back for other in IMPORTS[module] if front.match(other)] == []


def test_the_core_of_the_flat_model_imports_no_kind_of_constraint():
    core = [module for module in TREES if module.startswith("flat.core.")]
    above = re.compile(r"flat\.(?!core\.)")
    assert [(module, other) for module in core for other in IMPORTS[module] if above.match(other)] == []


FLAGS = {"dead", "required", "scheduled", "marked", "defines", "definition", "digest", "alias"}
DOMAINS = {"low", "high", "bounded", "sparse", "low_stated", "high_stated", "universe", "is_full"}
STORAGE = {"_constraints", "sparse", "owns_sparse", "watch_lists", "_by_youngest", "_buckets", "marked"}
OUTSIDE_CORE = [
    module
    for module in TREES
    if layer(module) >= layer("flat") and not module.startswith("flat.core.")
]  # fmt: skip


def assignments(tree, fields):
    """Those to such a field, except where a class sets a field that its own `__init__` makes."""
    own = set()
    for kind in (node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)):
        made = {node.attr for each in kind.body if getattr(each, "name", "") == "__init__" for node in stores(each)}
        made -= FLAGS if kind.bases else set()
        own |= {node for node in stores(kind) if ast.unparse(node.value) == "self" and node.attr in made}
    return [ast.unparse(node) for node in stores(tree) if node.attr in fields and node not in own]


def stores(tree):
    return [node for node in ast.walk(tree) if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)]


def test_only_the_core_assigns_a_flag_or_a_domain():
    assert "entailed.dead" in assignments(TREES["flat.core.model"], FLAGS)
    found = {(module, each) for module in OUTSIDE_CORE for each in assignments(TREES[module], FLAGS | DOMAINS)}
    # These are columns of the writer's own matrix, and no variables of the model.
    assert found == {("emit.mip_limits", "column.low"), ("emit.mip_limits", "column.high")}


def test_only_the_core_knows_how_the_flat_model_is_stored():
    def fields(module):
        return {node.attr for node in ast.walk(TREES[module]) if isinstance(node, ast.Attribute)}

    assert "_constraints" in fields("flat.core.model")
    assert [(module, field) for module in OUTSIDE_CORE for field in fields(module) & STORAGE] == []


def test_an_operation_is_named_only_in_its_record_and_in_the_adapters_of_solvers():
    def strings(module):
        texts = [node.value for node in ast.walk(TREES[module]) if isinstance(node, ast.Constant)]
        return {word for text in texts if isinstance(text, str) and "\n" not in text for word in text.split()}

    names = {"int_times", "int_div", "int_max", "int_abs", "array_var_int_element", "float_times"}
    assert names <= strings("flat.operations")
    naming = {module for module in TREES if names & strings(module)}
    assert {module for module in naming if not module.startswith(("solving.cpsat.", "targets."))} == {"flat.operations"}
