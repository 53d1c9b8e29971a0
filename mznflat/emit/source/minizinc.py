"""`--emit mzn`: the model and its data as the rewriter leaves them, in plain MiniZinc that needs no global."""

from __future__ import annotations

from mznflat.base.lean import Callable

from mznflat.check.model import CheckedModel, CheckedOutput
from mznflat.check.printing import items
from mznflat.check.scopes import Scope
from mznflat.check.typed import Invoke, LetIn, Typed, Variable
from mznflat.check.walking import contains
from mznflat.emit.source.definitions import SUFFIXES, Definitions
from mznflat.rewrite.rewriter import Rewriter
from mznflat.syntax import ast


def write_minizinc(model: CheckedModel, rewriter: Rewriter, json_assignment: Callable[[str], str]) -> list[str]:
    """Print a rewritten model. `json_assignment` writes the data for a name that came from JSON."""
    writer = _Writer(model, rewriter, json_assignment, set())
    lines = writer.write()
    hidden = writer.printer.standard_calls & set(model.checker.functions.own)
    return _Writer(model, rewriter, json_assignment, hidden).write() if hidden else lines


class _Writer:
    def __init__(
        self, model: CheckedModel, rewriter: Rewriter, json_assignment: Callable[[str], str], renamed: set[str]
    ) -> None:
        self.model = model
        self.checker = model.checker
        self.json_assignment = json_assignment
        self.definitions = Definitions(model.checker, rewriter, renamed)
        self.definitions.output_checker = model.output_checker
        self.printer = self.definitions.printer
        self.constraints = iter(model.constraints)

    def write(self) -> list[str]:
        program, definitions = self.checker.program, self.definitions
        self._name_functions()
        written = [item if isinstance(item, ast.Function) else self._item(item) for item in program.items]
        # A second assignment to a name has become a constraint.
        written += [items.constraint(self.printer, each, None) for each in self.constraints]
        definitions.define_all()
        lines: list[str] = []
        for each in written:
            lines += [each] if isinstance(each, str) else definitions.texts.get(each, [])
        files = [*(file for file in program.library_includes if file == "nosets.mzn"), *definitions.includes]
        includes = [f'include "{file}";\n' for file in dict.fromkeys(files)]
        return [*includes, *self._library_constants(), *lines, *definitions.texts.get(None, [])]

    def _name_functions(self) -> None:
        """Name the functions that are printed even if nothing calls them, each predicate before its `_reif` form."""
        functions = self.checker.functions
        own = [item for item in self.checker.program.items if isinstance(item, ast.Function)]
        for definition in sorted(own, key=lambda each: each.name.endswith(SUFFIXES)):
            is_generic = any(type.generic for type in functions.signature(definition).parameters)
            if definition.body is None or not (is_generic or ast.has_annotation(definition.annotations, "output_only")):
                instance = functions.as_declared(definition)
                self.definitions.name(instance)
                self.definitions.need_forms(instance)

    def _library_constants(self) -> list[str]:
        lines: dict[str, str] = {}
        for checker in (self.checker, self.model.output_checker):
            for name, entry in list(checker.globals.declared.items()):
                source = entry.item.span.source
                if source.library and not source.name.startswith("stdlib/core/") and name not in lines:
                    lines[name] = self._declaration(entry.item, checker.globals.complete(entry))
        return list(lines.values())

    def _variable(self, name: str) -> Variable:
        globals = (
            self.model.output_checker if self.checker.globals.declared[name].output_only else self.checker
        ).globals
        return globals.complete(globals.declared[name])

    def _declaration(self, item: ast.Declaration | ast.Enum, variable: Variable) -> str:
        write = items.enum if isinstance(item, ast.Enum) else items.declaration
        entry = self.checker.globals.declared.get(item.name)
        self.definitions.in_output = entry is not None and entry.output_only
        text = write(self.printer, variable, items.directives_of(item), item.value is not None)
        self.definitions.in_output = False
        return text

    def _output(self, output: CheckedOutput) -> str:
        """Print an output item. Where checking gave locals or calls fixed types, variables are wrapped in `fix`."""
        if contains([output.value], self._declares_fixed_types):
            self.printer.to_fix = {each.name for each in self.model.variables if each.type.has_var}
        self.definitions.in_output = True
        text = items.output(self.printer, output)
        self.definitions.in_output = False
        self.printer.to_fix = set()
        return text

    def _declares_fixed_types(self, expression: Typed) -> bool:
        if isinstance(expression, Invoke):
            instance = expression.instance
            return instance.is_global() or (bool(instance.bindings) and not instance.definition.span.source.library)
        return isinstance(expression, LetIn)

    def _item(self, item: ast.Item) -> str:
        """Print an item; nothing for a type's alias, which is written out wherever it is used."""
        printer = self.printer
        if isinstance(item, ast.Constraint):
            label = None if item.label is None else self.checker.check(item.label, Scope(None, False, None))
            condition = next(self.constraints)
            # The assignment to `mzn_min_version_required` brings this one with it.
            is_implied = isinstance(item.expression, ast.Call) and item.expression.name == "mzn_has_required_version"
            return "" if is_implied else items.constraint(printer, condition, label)
        if isinstance(item, ast.Declaration | ast.Enum) and not item.span.source.library:
            return self._declaration(item, self._variable(item.name))
        if isinstance(item, ast.Assignment) and item not in self.checker.globals.reassigned:
            if isinstance(item.value, ast.Json):
                return self.json_assignment(item.name)
            return items.assignment(printer, self._variable(item.name))
        if isinstance(item, ast.Output):
            return self._output(self.model.outputs[item])
        return items.solve(printer, self.model) if isinstance(item, ast.Solve) else ""
