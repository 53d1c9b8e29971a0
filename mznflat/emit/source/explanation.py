"""`--explain`: a global's signatures, its documentation, and the decomposition that a target uses."""

from __future__ import annotations

import textwrap
from typing import Any

from mznflat.base.diagnostics import Fault
from mznflat.check.checker import Checker
from mznflat.check.functions import Match
from mznflat.check.generics import substitute
from mznflat.check.model import Errors, declare_items
from mznflat.check.printing import items
from mznflat.check.suggestions import did_you_mean
from mznflat.check.typed import Instance
from mznflat.check.types import ANY_GENERIC, GENERIC, PAR_INT, VAR_INT
from mznflat.emit.source.definitions import NATIVE, Definitions
from mznflat.rewrite.rewriter import Rewriter
from mznflat.syntax import ast
from mznflat.syntax.documentation import public_globals, signature
from mznflat.syntax.library import standard_library
from mznflat.syntax.overlays import Overlay
from mznflat.syntax.program import Program


def explain(name: str, overlay: Overlay, target: str) -> str:
    library = standard_library()
    functions = [item for item in library.items(name, None) if isinstance(item, ast.Function)]
    if not functions:
        known = [each for each in library.entries if not each.startswith(("mzn_", "fzn_")) and ":" not in each]
        raise Fault(f"the library has nothing called `{name}`", notes=did_you_mean(name, known))
    core = [f"{signature(each)}\n" for each in functions if each.span.source.name.startswith("stdlib/core/")]
    sections = [f"% {name}, always in scope:\n" + "".join(core)] if core else []
    for entry in public_globals().get(name, []):
        comment = textwrap.indent(f'{entry.text}\n(include "{entry.file}";)'.strip(), "% ", lambda _: True)
        sections.append("\n".join([comment, *entry.signatures]) + "\n")
    program = Program(library)
    program.add_solver_library(overlay)
    functions = (overlay.functions(name) if name.startswith("fzn_") else []) or functions
    return "\n".join([*sections, f"% How the target {target} compiles it:\n", _decompositions(program, functions)])


def _decompositions(program: Program, functions: list[ast.Function]) -> str:
    checker = Checker(program, False)
    declare_items(checker, Errors())
    rewriter = Rewriter(checker.functions)
    definitions = Definitions(checker, rewriter, set())
    definitions.keeps_names = True
    texts = []
    for definition in functions:
        instance = _for_integers(checker, definition)
        body = rewriter.body(instance)
        text = items.function(definitions.printer, definition.name, instance, body, items.promises_of(definition))
        note = NATIVE if instance.is_global() else "Built into the compiler."
        texts.append(text if body is not None else f"% {note}\n{text}")
    definitions.define_all()
    return "\n".join(dict.fromkeys(texts)) + "".join(definitions.texts.get(None, []))


def _for_integers(checker: Checker, definition: ast.Function) -> Instance:
    """Instantiate a function to be shown: a generic one for integers and one dimension."""
    declared = checker.functions.signature(definition)
    bindings: dict[str, Any] = {}
    pending = list(declared.parameters)
    for type in pending:
        pending += type.parts
        if type.kind in (GENERIC, ANY_GENERIC):
            bindings.update({type.name: PAR_INT, f"any {type.name}": VAR_INT})
    types = [substitute(type, bindings) for type in declared.parameters]
    return checker.functions.instance(Match(declared, [], types, bindings, 0))
