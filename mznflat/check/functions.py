"""Overloads, and the instances that are made of them."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault, type_error
from mznflat.base.source import Span
from mznflat.check.checking import Checking
from mznflat.check.generics import bind_type, generality, substitute
from mznflat.check.scopes import Scope
from mznflat.check.subtyping import IMPOSSIBLE, coercion_cost
from mznflat.check.type_insts import check_type_inst
from mznflat.check.typed import Instance, Typed, Variable, coerce
from mznflat.check.types import ANN, ARRAY, BOTTOM, PAR_ANN, VAR_BOOL, Type, array_of
from mznflat.syntax import ast

FLATZINC_PREDICATES: Final = "stdlib/core/flatzinc.mzn"


class Signature:
    def __init__(self, definition: ast.Function, parameters: list[Type], result: Type) -> None:
        self.definition = definition
        self.parameters = parameters
        self.result = result
        self.names = [parameter.name for parameter in definition.parameters]

    def required(self) -> int:
        """How many parameters have no default."""
        return sum([parameter.value is None for parameter in self.definition.parameters])

    def describe(self) -> str:
        listed = [
            f"{self.parameters[at]}: {name}" if name else str(self.parameters[at]) for at, name in enumerate(self.names)
        ]
        return f"{self.definition.name}({', '.join(listed)})"


class Match:
    """`sources` says which argument each parameter takes; -1 is its default."""

    def __init__(
        self, signature: Signature, sources: list[int], types: list[Type], bindings: dict[str, Any], cost: int
    ) -> None:
        self.signature = signature
        self.sources = sources
        self.types = types
        self.bindings = bindings
        self.cost = cost
        self.result = substitute(signature.result, bindings)


def _sources(signature: Signature, count: int, names: list[str]) -> list[int] | None:
    positional = count - len(names)
    if count > len(signature.names):
        return None
    sources = list(range(positional))
    for at in range(positional, len(signature.names)):
        if signature.names[at] in names:
            sources.append(positional + names.index(signature.names[at]))
        elif signature.definition.parameters[at].value is not None:
            sources.append(-1)
        else:
            return None
    return sources if len(sources) - sources.count(-1) == count else None


def match(signature: Signature, actual: list[Type], names: list[str]) -> Match | None:
    sources = _sources(signature, len(actual), names)
    if sources is None:
        return None
    bindings: dict[str, Any] = {}
    for at, source in enumerate(sources):
        if source >= 0 and not bind_type(signature.parameters[at], actual[source], bindings):
            return None
    types = [substitute(parameter, bindings) for parameter in signature.parameters]
    cost = 0
    for at, source in enumerate(sources):
        cost += (
            1
            if source < 0
            else coercion_cost(actual[source], types[at]) + generality(signature.parameters[at], types[at])
        )
    return Match(signature, sources, types, bindings, cost) if cost < IMPOSSIBLE else None


class Functions:
    def __init__(self, checker: Checking) -> None:
        self.checker = checker
        self.own: dict[str, list[ast.Function]] = {}
        self.signatures: dict[ast.Function, Signature | None] = {}
        self.resolved: dict[object, Match | None] = {}
        self.instances: dict[object, Instance] = {}
        self.no_fixed_version: set[object] = set()

    def definitions(self, name: str, library: bool, least_arity: int = 0) -> list[ast.Function]:
        """Library code sees the whole library, and nothing of the model."""
        checker = self.checker
        items = checker.program.library.items(name, None if library else checker.visible, least_arity)
        return ([] if library else self.own.get(name, [])) + [item for item in items if isinstance(item, ast.Function)]

    def first_to_name(self, definition: ast.Function) -> int:
        """The first argument that a call has to name, where a library overload differs only in its names."""
        own = self.signature(definition)
        for other in map(self.signature, self.definitions(definition.name, True)):
            if other.parameters == own.parameters and other.names != own.names and _are_rivals(own, other, False):
                return min([at for at, name in enumerate(own.names) if name != other.names[at]])
        return len(own.names)

    def has_own_body(self, name: str) -> bool:
        return any(definition.body is not None for definition in self.own.get(name, []))

    def signature(self, definition: ast.Function) -> Signature:
        if definition in self.signatures:
            known = self.signatures[definition]
            if known is None:
                raise Fault(f"the signature of `{definition.name}` depends on itself", definition.span)
            return known
        self.signatures[definition] = None
        try:
            scope = Scope(None, definition.span.source.library, None)
            parameters = [variable.type for variable in self._declare_parameters(definition, scope, None)]
            result = check_type_inst(self.checker, definition.result, scope, False).type
        finally:
            del self.signatures[definition]
        signature = self.signatures[definition] = Signature(definition, parameters, result)
        return signature

    def _declare_parameters(self, definition: ast.Function, scope: Scope, types: list[Type] | None) -> list[Variable]:
        variables = []
        for at, parameter in enumerate(definition.parameters):
            checked = check_type_inst(self.checker, parameter.type_inst, scope, False)
            if parameter.name and parameter.name in scope.variables:
                raise Fault(f"there are two parameters called `{parameter.name}`", parameter.span)
            variable = Variable(
                parameter.span, parameter.name, checked.type if types is None else types[at], checked.shape
            )
            scope.variables[parameter.name] = variable
            variables.append(variable)
        return variables

    def resolve(
        self, name: str, actual: list[Type], names: list[str], library: bool, span: Span, standard: bool = False
    ) -> Match | None:
        """In library code the target's own declarations come first, unless `standard` is asked for."""
        in_solvers_file = library and not span.source.name.startswith("stdlib/")
        key = (name, library, standard, in_solvers_file, *actual, *names)
        if key not in self.resolved:
            best = self.best(name, self.definitions(name, library, len(actual)), actual, names, span)
            if best is not None and best.signature.definition.body is None and name in self.own and not library:
                best = self._restated(name, actual, names, span) or best
            overlay = self.checker.program.overlay
            if (library or (best is None and overlay.is_foreign)) and not standard and not self.checker.for_output:
                own = self.best(name, overlay.functions(name), actual, names, span)
                # With fixed arguments the standard decomposition is simply evaluated.
                if own is not None and (
                    best is None or (_replaces(own, best, in_solvers_file) and any(type.has_var for type in actual))
                ):
                    best = own
            self.resolved[key] = best
        return self.resolved[key]

    def _restated(self, name: str, actual: list[Type], names: list[str], span: Span) -> Match | None:
        """A model's declaration of a builtin, without a body, means that builtin."""
        builtins = [
            each
            for each in self.definitions(name, True, len(actual))
            if each.span.source.name.startswith("stdlib/core/") and each.span.source.name != FLATZINC_PREDICATES
        ]
        return self.best(name, builtins, actual, names, span)

    def redefinition(self, standard: ast.Function, actual: list[Type], span: Span) -> Match | None:
        """The body that the solver's library gives to an annotation or a wrapper of the core."""
        overlay = self.checker.program.overlay
        if not overlay.is_foreign or self.checker.for_output or not standard.span.source.name.startswith("stdlib/"):
            return None
        own = self.best(standard.name, overlay.functions(standard.name), actual, [], span)
        if own is None or own.signature.definition.body is None or not same_outlines(own.types, actual):
            return None
        return own

    def best(
        self, name: str, definitions: list[ast.Function], actual: list[Type], names: list[str], span: Span
    ) -> Match | None:
        best: Match | None = None
        rival: Match | None = None
        for definition in definitions:
            if len(definition.parameters) > len(actual) and definition.parameters[-1].value is None and not names:
                continue
            candidate = match(self.signature(definition), actual, names)
            if candidate is None or (best is not None and candidate.cost > best.cost):
                continue
            if best is None or candidate.cost < best.cost:
                best, rival = candidate, None
            elif (
                best.signature.definition.body is None
                and definition.body is not None
                and not definition.span.source.library
            ):
                best = candidate
            elif definition.body is not None and _are_rivals(
                best.signature, candidate.signature, bool(names or not actual)
            ):
                rival = candidate
        if best is not None and rival is not None:
            candidates = [f"candidate: {found.signature.describe()}" for found in (best, rival)]
            raise type_error(f"this call of `{name}` fits more than one overload equally well", span, candidates)
        return best

    def instance(self, found: Match) -> Instance:
        key = (found.signature.definition, found.result, *found.types)
        instance = self.instances.get(key)
        if instance is None:
            instance = self.instances[key] = Instance(
                found.signature.definition, found.types, found.result, found.bindings
            )
        return instance

    def as_declared(self, definition: ast.Function) -> Instance:
        """The checked instance for the very types that a function declares."""
        signature = self.signature(definition)
        instance = self.instance(Match(signature, [], signature.parameters, {}, 0))
        self.check_body(instance)
        return instance

    def fixed_instance(self, found: Match) -> Instance | None:
        """The version for fixed arguments, if its result is fixed too."""
        definition = found.signature.definition
        types = [type.as_par() for type in found.types]
        key = (definition, "fixed", found.result, *types)
        if key in self.instances or key in self.no_fixed_version:
            return self.instances.get(key)
        # A recursive call assumes success, so a failure undoes every instance made meanwhile.
        earlier = len(self.instances)
        bindings = {
            name: bound.as_par() if isinstance(bound, Type) else bound for name, bound in found.bindings.items()
        }
        instance = self.instances[key] = Instance(definition, types, found.result.as_par(), bindings)
        instance.fixed = True
        try:
            self.check_body(instance)
        except Fault:
            for stale in list(self.instances)[earlier:]:
                del self.instances[stale]
            self.no_fixed_version.add(key)
            return None
        return instance

    def check_body(self, instance: Instance) -> None:
        if instance.checked:
            return
        definition = instance.definition
        scope = Scope(None, definition.span.source.library, instance)
        instance.parameters = self._declare_parameters(definition, scope, instance.types)
        if definition.capture is not None:
            captured = scope.variables[definition.capture] = Variable(
                definition.span, definition.capture, array_of(PAR_ANN)
            )
            instance.parameters.append(captured)
        instance.result_shape = check_type_inst(self.checker, definition.result, scope, False).shape
        if definition.body is not None:
            body = self.checker.check(definition.body, scope)
            # The library and generic functions compute with an enum's members as integers.
            lenient = scope.library or self.signature(definition).result.generic
            result = instance.result.without_enums() if lenient else instance.result
            enum = instance.result.enum()
            if lenient and not scope.library and enum and body.type.enum() != enum:
                members = self.checker.members_of(enum, body.span)
                body = self.checker.call_library("to_enum", [members, coerce(body, result, "the result")])
            instance.body = coerce(body, result, f"the result of `{definition.name}`")
        instance.checked = True

    def default(self, found: Match, position: int) -> Typed:
        definition = found.signature.definition
        value = definition.parameters[position].value
        assert value is not None
        return self.checker.check(value, Scope(None, definition.span.source.library, None))

    def variant(self, instance: Instance, suffix: str) -> Instance | None:
        """The `_reif` or `_imp` form of a predicate; with no suffix, the standard one that a target's replaces."""
        definition = instance.definition
        is_replaced = definition.span.source.library and self.checker.program.overlay.declares(definition.name)
        if instance.fixed or not (suffix or is_replaced):
            return None
        actual = [*instance.types, VAR_BOOL] if suffix else instance.types
        name, library = definition.name + suffix, definition.span.source.library
        if not library:
            forms = [each for each in self.definitions(name, False) if not self._is_for_sibling(each, definition)]
            found = self.best(name, forms, actual, [], definition.span)
        else:
            found = self.resolve(name, actual, [], library, definition.span, not suffix)
        if found is None or found.signature.definition is definition:
            return None
        return self.instance(found) if same_outlines(found.types, actual) else None

    def _is_for_sibling(self, form: ast.Function, predicate: ast.Function) -> bool:
        """Among overloads that differ only in their parameters' names, those names say whose `_reif` form this is."""
        names, own = self.signature(form).names[:-1], self.signature(predicate)
        siblings = [self.signature(each) for each in self.own.get(predicate.name, [])]
        return names != own.names and any(
            each.names == names and each.parameters == own.parameters for each in siblings
        )

    def check_definition(self, definition: ast.Function) -> None:
        """Check a function of the model, also if nothing calls it."""
        signature = self.signature(definition)
        for parameter in definition.parameters[signature.required() :]:
            if parameter.value is None:
                raise Fault(f"`{parameter.name}` needs a default, since an earlier parameter has one", parameter.span)
        for other in self.own[definition.name]:
            if other is definition:
                break
            _reject_duplicate(self.signature(other), signature)
        _reject_mixed_type_variables(signature)
        found = Match(signature, [], signature.parameters, {}, 0)
        generic = any(type.generic for type in signature.parameters)
        for at, parameter in enumerate(definition.parameters):
            if parameter.value is not None and not generic:
                coerce(self.default(found, at), signature.parameters[at], f"the default of `{parameter.name}`")
        if not generic and not (definition.body is None and signature.result.kind == ANN):
            self.check_body(self.instance(found))


def _replaces(own: Match, standard: Match, in_solvers_file: bool) -> bool:
    """A target replaces decompositions and solver-level predicates, not the public overloads that check arguments.

    Its own files mean their own declaration of a global, since the standard one would lead back to them.
    """
    definition = standard.signature.definition
    replaceable = definition.name.startswith("fzn_") or definition.span.source.name == FLATZINC_PREDICATES
    replaceable = replaceable or (in_solvers_file and definition.span.source.name.startswith("stdlib/globals/"))
    return replaceable and same_outlines(own.types, standard.types)


def _are_rivals(first: Signature, second: Signature, by_name: bool) -> bool:
    """Whether a tie is an error. The model's overload beats the library's, and otherwise the first one wins."""
    if first.definition.span.source.library:
        return (
            first.parameters == second.parameters
            and first.definition.span.source.name == second.definition.span.source.name
        )
    return not second.definition.span.source.library and (by_name or first.parameters == second.parameters)


def same_outlines(first: list[Type], second: list[Type]) -> bool:
    """Whether the types differ at most in what is fixed, and in enums. An empty array fits any."""
    return len(first) == len(second) and all(
        _outline(one) == _outline(other) or (other.kind == ARRAY and other.element().kind == BOTTOM)
        for one, other in zip(first, second, strict=True)
    )


def _outline(type: Type) -> tuple[int, int, bool]:
    inner = type.element() if type.kind == ARRAY else type
    return len(type.names), inner.kind, inner.opt


def _reject_duplicate(first: Signature, second: Signature) -> None:
    name, place, span = second.definition.name, first.definition.span.place(), second.definition.span
    if first.parameters == second.parameters and first.names == second.names:
        if first.definition.body is not None and second.definition.body is not None:
            raise Fault(f"`{name}` is already defined with these parameters, at {place}", span)
        return
    required = {*first.names[: first.required()], *second.names[: second.required()]}
    by_name = [dict(zip(each.names, each.parameters, strict=True)) for each in (first, second)]
    if all(
        label[:1] not in "_" and label in by_name[0] and by_name[0][label] is by_name[1].get(label)
        for label in required
    ):
        raise Fault(f"a call of `{name}` by names could also mean the overload at {place}", span)
    for short, long in ((first, second), (second, first)):
        count = len(short.parameters)
        if long.required() <= count < len(long.parameters) and long.parameters[:count] == short.parameters:
            raise Fault(f"a call of `{name}` that leaves out defaults could also mean the overload at {place}", span)


def _reject_mixed_type_variables(signature: Signature) -> None:
    indices: set[str] = set()
    elements: set[str] = set()
    pending = [signature.result, *signature.parameters]
    while pending:
        type = pending.pop()
        pending += type.parts
        elements.add(type.name)
        indices.update(type.names if type.kind == ARRAY else [])
    for name in sorted(indices & elements):
        if name.startswith("$") and not name.startswith("$$"):
            raise type_error(f"`{name}` stands for both index sets and a type", signature.definition.span)
