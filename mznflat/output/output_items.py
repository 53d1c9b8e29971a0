"""The part of the output model that comes from the model's own text: output items, and what they use."""

from __future__ import annotations

from mznflat.check.checker import Checker
from mznflat.check.model import CheckedOutput
from mznflat.check.printing import items, sugar
from mznflat.check.printing.expressions import ExpressionPrinter
from mznflat.check.printing.names import numbered
from mznflat.check.top_level import Global
from mznflat.check.typed import Instance, Invoke, Typed
from mznflat.syntax import ast


class OutputItems:
    """Prints output items. Each instance of a function gets its own name, so no overload is chosen again."""

    def __init__(self, checker: Checker) -> None:
        self.checker = checker
        self.printer = ExpressionPrinter(checker, self._name_of, False)
        self.names: dict[Instance, str] = {}

    def _name_of(self, call: Invoke) -> str:
        instance, name = call.instance, call.instance.definition.name
        if instance.definition.span.source.library or instance.definition.body is None:
            return name
        if instance not in self.names:
            stem = name if name.isidentifier() else "operator"
            self.names[instance] = numbered(stem, lambda each: self._is_taken(each, name))
        return self.names[instance]

    def name_in(self, call: Typed) -> str:
        """Name the function of a call that is written elsewhere; "" for a builtin."""
        call = (sugar.arguments_of(call, "fix") or [call])[0]
        return self._name_of(call) if isinstance(call, Invoke) else ""

    def _is_taken(self, candidate: str, name: str) -> bool:
        checker = self.checker
        if candidate in checker.functions.own and (candidate != name or len(checker.functions.own[name]) > 1):
            return True
        return candidate in self.names.values() or items.is_standard(checker, candidate)

    def output(self, item: CheckedOutput) -> str:
        return items.output(self.printer, item)

    def declaration(self, entry: Global, shown: bool) -> str:
        variable = self.checker.globals.complete(entry)
        return items.declaration(self.printer, variable, ["add_to_output"] if shown else [], True)

    def without_body(self, definition: ast.Function) -> str:
        return items.function(self.printer, definition.name, self.checker.functions.as_declared(definition), None, [])

    def functions(self) -> list[str]:
        """Print the functions that the text so far calls, directly or through each other."""
        lines: list[str] = []
        while len(lines) < len(self.names):
            instance, name = list(self.names.items())[len(lines)]
            self.checker.functions.check_body(instance)
            lines.append(
                items.function(self.printer, name, instance, instance.body, items.promises_of(instance.definition))
            )
        return lines
