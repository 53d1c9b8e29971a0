"""The functions that rewritten text still calls: what each is called, and its definition."""

from __future__ import annotations

import textwrap

from mznflat.base.diagnostics import Fault
from mznflat.check.checker import Checker
from mznflat.check.functions import match
from mznflat.check.printing import items
from mznflat.check.printing.expressions import ExpressionPrinter
from mznflat.check.printing.layout import WIDTH
from mznflat.check.printing.names import numbered
from mznflat.check.typed import Builtin, Instance, Invoke, Typed, Use, Variable
from mznflat.check.types import VAR_BOOL
from mznflat.check.walking import children, contains
from mznflat.rewrite.rewriter import Rewriter
from mznflat.rewrite.staying import calls_global, other_forms, reason_to_stay, uses_builtin
from mznflat.syntax import ast

# No name of MiniZinc's own library starts like this.
PREFIX = "lib_"
NATIVE = "Native: the solver has this itself."
SUFFIXES = ("_reif", "_imp")


class Definitions:
    """Names and prints the functions that are needed. Those in `renamed` would hide standard ones."""

    def __init__(self, checker: Checker, rewriter: Rewriter, renamed: set[str]) -> None:
        self.checker = checker
        self.functions = checker.functions
        self.rewriter = rewriter
        self.renamed = renamed
        self.printer = ExpressionPrinter(checker, self._name_of, True)
        self.keeps_names = False
        self.in_output = False
        self.kept_for_output: set[Instance] = set()
        self.includes: dict[str, None] = {}
        self.names: dict[Instance, str] = {}
        # The instances that only output can have, since they read variables as fixed.
        self.of_output: set[Instance] = set()
        self.output_checker = checker
        # The name, instance and comment of each definition that is needed, and the texts that are made so far.
        self.needed: list[tuple[str, Instance, str]] = []
        # The same instances, by their names.
        self.named: dict[str, list[Instance]] = {}
        self.texts: dict[ast.Function | None, dict[str, None]] = {}
        self.has_forms: set[Instance] = set()

    def _name_of(self, call: Invoke) -> str:
        definition = call.instance.definition
        if self.in_output and calls_global(call) and not self.keeps_names:
            # Output can run a decomposition that has variables only as the library's own.
            self.includes[definition.span.source.name.rpartition("/")[2]] = None
            return definition.name
        instance = self._outside_output(call.instance)
        if instance.definition.span.source.library:
            self.functions.check_body(instance)
            if uses_builtin(instance, "mzn_regexp_automaton") and not self.keeps_names:
                # MiniZinc cannot say how an expression becomes an automaton.
                self.includes["regular_regexp.mzn"] = None
                return "regular"
        elif not self._is_generic(instance.definition) and instance not in self.of_output:
            instance = self.functions.as_declared(instance.definition)
        if self.in_output and instance.result.has_var:
            self._run_by_output(instance)
        name = self.name(instance)
        if not call.posted:
            self.need_forms(instance)
        return name

    def _run_by_output(self, instance: Instance) -> None:
        """Note a function of the model's that has no fixed version, and those that it calls."""
        if instance in self.kept_for_output or instance.definition.span.source.library or instance in self.of_output:
            return
        self.functions.check_body(instance)
        if self._fixed_versions(instance):
            return
        self.kept_for_output.add(instance)
        pending = _some(instance.body)
        while pending:
            part = pending.pop()
            pending += children(part)
            if isinstance(part, Invoke) and part.type.has_var and not part.instance.definition.span.source.library:
                called = part.instance
                is_generic = self._is_generic(called.definition)
                self._run_by_output(called if is_generic else self.functions.as_declared(called.definition))

    def _is_generic(self, definition: ast.Function) -> bool:
        return any(type.generic for type in self.functions.signature(definition).parameters)

    def _outside_output(self, instance: Instance) -> Instance:
        """Find the model's instance for one of output: a definition is checked as part of the model."""
        if self.output_checker is self.checker or instance not in self.output_checker.functions.instances.values():
            return instance
        found = match(self.functions.signature(instance.definition), instance.types, [])
        assert found is not None
        try:
            fixed = instance.fixed and any(type.has_var for type in found.types)
            other = (self.functions.fixed_instance(found) if fixed else None) or self.functions.instance(found)
            self.functions.check_body(other)
        except Fault:
            self.of_output.add(instance)
            return instance
        return other

    def name(self, instance: Instance) -> str:
        if instance not in self.names:
            self._need(self._new_name(instance), instance, "")
        return self.names[instance]

    def _need(self, name: str, instance: Instance, comment: str) -> None:
        self.names.setdefault(instance, name)
        self.needed.append((name, instance, comment))
        self.named.setdefault(name, []).append(instance)

    def _new_name(self, instance: Instance) -> str:
        definition, name = instance.definition, instance.definition.name
        if definition.body is None or self.keeps_names:
            return name
        if definition.span.source.library:
            stem = name.removeprefix("fzn_").removeprefix("mzn_") if name.isidentifier() else "operator"
            return numbered(PREFIX + stem, self._is_taken)
        if name not in self.renamed and not any(self._clashes(instance, other) for other in self.named.get(name, [])):
            return name
        return numbered(name if name.isidentifier() else "operator", self._is_taken)

    def _clashes(self, instance: Instance, other: Instance) -> bool:
        """Whether the two would be one overload."""
        if other.definition.body is None or self.names[other] != instance.definition.name:
            return False
        first, second = self.functions.signature(instance.definition), self.functions.signature(other.definition)
        return first.parameters == second.parameters

    def _is_taken(self, name: str) -> bool:
        forms = [name + suffix for suffix in ("", *SUFFIXES)]
        return items.is_standard(self.checker, name) or any(
            each in self.functions.own or each in self.named for each in forms
        )

    def need_forms(self, instance: Instance) -> None:
        """Define what a compiler looks for by name, where a predicate is not at the root."""
        if instance in self.has_forms or instance in self.of_output:
            return
        self.has_forms.add(instance)
        forms, name = other_forms(self.functions, instance), self.names[instance]
        if "" in forms and "_reif" not in forms:
            forms["_reif"] = self._around(forms[""], True)
        for suffix in SUFFIXES:
            form = forms.get(suffix)
            if form is not None and form.definition.body is None and form.definition.name != name + suffix:
                # The solver knows its own by name.
                form = self._around(form, False)
            if form is not None and self.names.get(form) != name + suffix:
                self._need(name + suffix, form, f"The form of {name} for a call that is not at the root.")
                self._name_parameters_alike(form, instance)

    def _name_parameters_alike(self, form: Instance, predicate: Instance) -> None:
        """Give a form's parameters the names of its predicate's, or MiniZinc warns."""
        if form.is_global():
            self.functions.check_body(form)
            for own, other in zip(form.parameters, predicate.parameters, strict=False):
                self.printer.names.preferred[own] = other.name or own.name

    def _around(self, inner: Instance, reifies: bool) -> Instance:
        """Make a predicate that calls `inner`: as `holds <-> inner(...)` if it `reifies`."""
        self.functions.check_body(inner)
        span = inner.definition.span
        holds = [Variable(span, "holds", VAR_BOOL)] if reifies else []
        call = Invoke(span, inner, [Use(span, parameter) for parameter in inner.parameters])
        call.posted = not reifies
        form = Instance(inner.definition, [*inner.types, *(each.type for each in holds)], VAR_BOOL, inner.bindings)
        form.parameters, form.checked = [*inner.parameters, *holds], True
        body: Typed = Builtin(span, VAR_BOOL, "<->", [Use(span, holds[0]), call]) if reifies else call
        form.body = self.rewriter.bodies[form] = self.rewriter.rewrite(body, False)
        return form

    def define_all(self) -> None:
        """Fill `texts`: under each of the model's functions its instances, and under None the library's."""
        for name, instance, comment in self.needed:
            definition = instance.definition
            if definition.span.source.library:
                self._add(None, f"\n{self._comment(instance, comment)}{self._text(name, instance)}")
                continue
            self._add(definition, self._text(name, instance))
            for fixed in self._fixed_versions(instance):
                self._add(definition, self._text(name, fixed))
        for name in list(self.printer.annotation_names):
            self._declare_annotation(name)

    def _add(self, owner: ast.Function | None, text: str) -> None:
        self.texts.setdefault(owner, {})[text] = None

    def _text(self, name: str, instance: Instance) -> str:
        promises, body = items.promises_of(instance.definition), instance.body
        if instance in self.of_output:
            self.output_checker.functions.check_body(instance)
            promises, body = list(dict.fromkeys([*promises, "output_only"])), instance.body
        elif instance not in self.kept_for_output:
            body = self.rewriter.body(instance)
        self.in_output = instance in self.of_output or instance in self.kept_for_output
        text = items.function(self.printer, name, instance, body, promises)
        self.in_output = False
        return text

    def _comment(self, instance: Instance, comment: str) -> str:
        name = instance.definition.name
        self.functions.check_body(instance)
        if instance.body is None:
            comment = NATIVE
        elif not comment:
            reason = reason_to_stay(self.functions, instance, False) or "its calls share this one copy"
            comment = f"{name} stays a call: {reason if instance.result.has_var else 'its result is fixed'}."
        return textwrap.fill(comment, WIDTH, initial_indent="% ", subsequent_indent="% ") + "\n"

    def _fixed_versions(self, instance: Instance) -> list[Instance]:
        """List the `par` versions to print: a compiler cannot derive one from a body with an inlined global."""
        body = instance.body
        if instance.fixed or self._is_generic(instance.definition) or not contains(_some(body), calls_global):
            return []
        found = match(self.functions.signature(instance.definition), instance.types, [])
        instances = [*self.functions.instances.values(), *self.output_checker.functions.instances.values()]
        if found is None or not any(each.fixed and each.definition is instance.definition for each in instances):
            return []
        fixed = self.functions.fixed_instance(found) if any(type.has_var for type in found.types) else None
        return [] if fixed is None else [fixed]

    def _declare_annotation(self, name: str) -> None:
        if name in self.functions.own:
            return
        for definition in self.checker.program.overlay.functions(name) or self.functions.definitions(name, True):
            declared = self.functions.as_declared(definition) if definition.body is None else None
            if declared is not None and declared.is_global():
                self._add(None, "\n" + items.function(self.printer, name, declared, None, []))


def _some(expression: Typed | None) -> list[Typed]:
    return [] if expression is None else [expression]
