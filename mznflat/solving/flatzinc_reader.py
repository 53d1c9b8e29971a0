"""Read any standard FlatZinc file into a finished model, or only its outputs and its goal.

Parameters and aliases are replaced by what they stand for. An integer literal where a float is meant stays an `int`.
"""

from __future__ import annotations

import math
import re
from typing import Any, Final

from mznflat.base.diagnostics import Fault, syntax_error, type_error
from mznflat.base.source import Source, Span
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.names import Names
from mznflat.flat.core.selection import ARRAY_STEM, Output, Search, Selection, declared_domain, type_name
from mznflat.flat.core.variables import TRUE, Family, FloatVar, IntVar, SetVar, Var, Vector
from mznflat.flat.operations import BOOL_EQ, Operation, operation_named
from mznflat.output.reader import read_literal
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.numbers import GREATEST, LEAST
from mznflat.values.sets import INTEGERS, FloatSet, IntSet, int_range, int_set

STRING: Final = r'"(?:[^"\\\n]|\\.)*"'
COMMENT: Final = re.compile(rf"({STRING})|%[^\n]*")
ITEM: Final = re.compile(rf'\s*((?:[^;"]++|{STRING})*+);')
# A list with no other inside is one token, since splitting it at its commas is much faster than reading it.
TOKEN: Final = re.compile(
    rf'\[[^][(){{}}"]*+\]|[-+\w.]++(?:(?<=\.\.)\s++[-+\w.]++|\s++\.\.\s*+[-+\w.]++)?|::|{STRING}|\S'
)
NAME: Final = re.compile(r"_*[A-Za-z]\w*", re.A)
NUMBER: Final = re.compile(r"[-+]?\d+(\.\d+)?([eE][-+]?\d+)?", re.A)
ESCAPE: Final = re.compile(r"\\(?:x([\da-fA-F]{2})|(.))")
ESCAPED: Final = {"n": "\n", "t": "\t", "r": "\r"}
# An annotation that makes a declaration an output, and the rest of the declaration up to its value.
OUTPUT_MARK: Final = re.compile(r"::\s*output_(?:var|array)\b[^=;]*")
GOALS: Final = ("satisfy", "minimize", "maximize")
ROLES: Final = ("var_is_introduced", "is_defined_var", "output_var")
DEEPEST: Final = 100
END: Final = ";"


def read_flatzinc(source: Source) -> Selection:
    text = source.text
    if "%" in text:
        text = COMMENT.sub(lambda found: found[1] or " " * len(found[0]), text)
    return _Reader(source, text).read()


def blanked(text: str) -> str:
    """Put spaces in the place of comments, and of what strings hold, so that a pattern finds nothing there."""
    if "%" not in text and '"' not in text:
        return text
    return COMMENT.sub(lambda found: f'"{" " * (len(found[0]) - 2)}"' if found[1] else " " * len(found[0]), text)


def read_outline(source: Source, blanked_text: str) -> Selection:
    """Read only the names, types and index sets of the outputs, and the goal. An external solver reads the rest."""
    return _Reader(source, blanked_text).read_outline()


def _literal(word: str) -> Any:
    """Read a number or a range that fits in 64 bits, or else return None."""
    try:
        value = read_literal(word)
    except (ValueError, OverflowError):
        return None
    ends: list[Any] = [value.low, value.high] if isinstance(value, IntSet) else [value]
    if isinstance(value, FloatSet):
        ends = [end for interval in value.intervals for end in interval]
    fits = all(LEAST <= end <= GREATEST if isinstance(end, int) else math.isfinite(end) for end in ends)
    return value if fits else None


def _unescaped(found: re.Match[str]) -> str:
    return chr(int(found[1], 16)) if found[1] else ESCAPED.get(found[2], found[2])


class _Reader:
    """`text` is that of the source, with spaces for its comments."""

    def __init__(self, source: Source, text: str) -> None:
        self.source = source
        self.text = text
        self.model = FlatModel()
        self.selection = self.model.selection
        # Names, and the literals that were seen.
        self.known: dict[str, Any] = {"true": True, "false": False}
        # For each array that has a name, by the identity of its list.
        self.vectors: dict[int, Vector] = {}
        self.common_names: set[str] = set()
        self.item = Span(source, 0, 0)
        self.tokens: list[str] = []
        self.at = 0

    def begin(self, start: int, end: int) -> None:
        self.item = self.model.origin = Span(self.source, start, end)
        self.tokens, self.at = TOKEN.findall(self.text, start, end), 0
        self.tokens.append(END)

    def read(self) -> Selection:
        text, position, selection = self.text, 0, self.selection
        while (found := ITEM.match(text, position)) is not None:
            position = found.end()
            self.begin(*found.span(1))
            self.read_item()
        rest = len(text) - len(text[position:].lstrip())
        if rest < len(text):
            raise syntax_error("this item has no `;` at its end", Span(self.source, rest, rest + 1))
        if selection.goal.objective_span is None:
            raise self.lacks_goal(position)
        names = [*[each.name for each in selection.variables], *[each.name for each in selection.outputs]]
        selection.array_stem = Names([name for name in names if name.startswith(ARRAY_STEM)]).stem(ARRAY_STEM)
        return selection

    def read_outline(self) -> Selection:
        text, goal = self.text, self.selection.goal
        for mark in OUTPUT_MARK.finditer(text):
            self.begin(text.rfind(";", 0, mark.start()) + 1, mark.end())
            size, _, type, _, name = self.read_head()
            self.show(name, type, size, [], self.annotations())
        end = len(text.rstrip().removesuffix(";"))
        self.begin(end - len(text[text.rfind(";", 0, end) + 1 : end].lstrip()), end)
        places = [at for at, token in enumerate(self.tokens) if token in GOALS]
        if not self.accept("solve") or not places:
            raise self.lacks_goal(end)
        goal.kind, goal.objective = self.tokens[places[-1]], "".join(self.tokens[places[-1] + 1 : -1])
        # No other annotation bears on what the solver's status proves.
        if "int_assign" in self.tokens:
            goal.search = [Search(each, self.item) for each in self.annotations()]
        return self.selection

    def lacks_goal(self, end: int) -> Fault:
        return syntax_error("FlatZinc ends with a solve item", Span(self.source, max(0, end - 1), end))

    def place(self, culprit: str = "") -> Span:
        """Find the token that was read last, or `culprit` within it."""
        start, end = self.item.end, self.item.end + 1
        for number, token in enumerate(TOKEN.finditer(self.text, self.item.start, self.item.end)):
            if number == self.at - 1:
                start, end = token.span()
                inner = re.search(rf"(?<![\w.]){re.escape(culprit)}(?![\w.])", token[0]) if culprit else None
                if inner is not None:
                    start, end = start + inner.start(), start + inner.end()
        return Span(self.source, start, end)

    def unexpected(self, wanted: str) -> Fault:
        return syntax_error(f"expected {wanted}, not `{self.tokens[self.at - 1][:40]}`", self.place())

    def next(self) -> str:
        self.at += 1
        return self.tokens[self.at - 1]

    def accept(self, token: str) -> bool:
        if self.tokens[self.at] != token:
            return False
        self.at += 1
        return True

    def expect(self, token: str) -> None:
        if self.next() != token:
            raise self.unexpected(f"`{token}`")

    def name(self) -> str:
        token = self.next()
        if not NAME.fullmatch(token):
            raise self.unexpected("a name")
        return token

    def common_name(self) -> str:
        """Read the name of a predicate or an annotation. Each is checked once, since there are few."""
        if self.tokens[self.at] in self.common_names:
            return self.next()
        name = self.name()
        self.common_names.add(name)
        return name

    def read_item(self) -> None:
        if self.selection.goal.objective_span is not None:
            raise syntax_error("nothing can follow the solve item", self.item)
        if self.accept("predicate"):
            self.name()
            return
        if self.accept("constraint"):
            self.read_constraint()
        elif self.accept("solve"):
            self.read_goal()
        else:
            self.read_declaration()
        self.expect(END)

    def read_constraint(self) -> None:
        operation = operation_named(self.common_name())
        self.expect("(")
        call = self.post(operation, self.values(")", False, 0))
        others: list[Annotation] = []
        for each in self.annotations():
            if each.name == "defines_var" and each.arguments and isinstance(each.arguments[0], Var) and call.arguments:
                call.annotate_as_defining(each.arguments[0])
            else:
                others.append(each)
        call.reannotate(others)

    def post(self, operation: Operation, arguments: list[Any]) -> FlatCall:
        vectors = [self.vectors.get(id(each)) or Vector(each) if isinstance(each, list) else each for each in arguments]
        call = FlatCall(operation, vectors, TRUE)
        self.model.add(call, None)
        self.selection.schedule(call, self.selection.constraints)
        return call

    def read_goal(self) -> None:
        selection, goal = self.selection, self.selection.goal
        goal.search = [Search(each, self.item) for each in self.annotations()]
        goal.kind, goal.objective_span = self.next(), self.item
        if goal.kind not in GOALS:
            raise self.unexpected("`satisfy`, `minimize` or `maximize`")
        if goal.kind != "satisfy":
            goal.objective, value = self.tokens[self.at], self.value(False, 0)
            if type_name(value) not in ("int", "float", "bool"):
                raise type_error("the objective must be a number", self.place())
            shown = [each for each in selection.outputs if each.name == goal.objective and each.bounds() is None]
            selection.objective = shown[0] if shown else Output(goal.objective, value, type_name(value))

    def word(self, word: str, in_annotation: bool) -> Any:
        value = self.known.get(word)
        if value is not None:
            return value
        if NAME.fullmatch(word):
            if in_annotation:
                return Annotation(word, [])
            raise Fault(f"`{word}` is not declared", self.place(word))
        value = self.known[word] = _literal(word)
        if value is not None:
            return value
        if NUMBER.fullmatch(word):
            raise Fault("this number does not fit in 64 bits", self.place(word))
        raise syntax_error(f"expected a value, not `{word[:40] or ','}`", self.place(word))

    def value(self, in_annotation: bool, depth: int) -> Any:
        token = self.next()
        if depth > DEEPEST:
            raise Fault(f"this is nested more than {DEEPEST} deep", self.place())
        if token == "[":
            return self.values("]", in_annotation, depth + 1)
        if token == "{":
            return self.set_of(self.values("}", False, depth + 1))
        if token[0] == "[":
            words = token[1:-1].split(",")
            if not words[-1].strip():
                words.pop()
            return [self.word(word.strip(), in_annotation) for word in words]
        if in_annotation and token[0] == '"' and len(token) > 1:
            return ESCAPE.sub(_unescaped, token[1:-1])
        if in_annotation and token != END and self.tokens[self.at] == "(" and NAME.fullmatch(token):
            self.at += 1
            return Annotation(token, self.values(")", True, depth + 1))
        value = self.word(token, in_annotation)
        if isinstance(value, (list, Annotation)) and self.tokens[self.at][0] == "[":
            index = self.value(False, depth + 1)
            if isinstance(value, Annotation):
                # It is an array whose declaration has not been read.
                return value
            if len(index) != 1 or type_name(index[0]) != "int" or index[0] not in range(1, len(value) + 1):
                raise Fault(f"the index of `{token}` must be a number from 1 to {len(value)}", self.place())
            return value[index[0] - 1]
        return value

    def values(self, closing: str, in_annotation: bool, depth: int) -> list[Any]:
        values: list[Any] = []
        while not self.accept(closing):
            values.append(self.value(in_annotation, depth))
            if not self.accept(",") and self.tokens[self.at] != closing:
                self.at += 1
                raise self.unexpected(f"`,` or `{closing}`")
        return values

    def set_of(self, members: list[Any]) -> Any:
        if all(type(member) is int for member in members):
            return int_set(members)
        if all(type(member) in (int, float) for member in members):
            return FloatSet([(float(member), float(member)) for member in members])
        raise type_error("a set holds only numbers", self.place())

    def annotations(self) -> list[Annotation]:
        found: list[Annotation] = []
        while self.accept("::"):
            name = self.common_name()
            found.append(Annotation(name, self.values(")", True, 0) if self.accept("(") else []))
        return found

    def read_type(self) -> tuple[str, Any]:
        is_set = self.accept("set")
        if is_set:
            self.expect("of")
        token = self.tokens[self.at]
        if token == "int" or (token in ("bool", "float") and not is_set):
            self.at += 1
            return "set of int" if is_set else token, None
        if token == END or token[0].isalpha():
            self.at += 1
            raise self.unexpected("a type")
        domain = self.value(False, 0)
        if isinstance(domain, IntSet):
            return "set of int" if is_set else "int", domain
        if is_set or not isinstance(domain, FloatSet):
            raise self.unexpected("a type")
        return "float", domain

    def read_head(self) -> tuple[int, bool, str, Any, str]:
        """Read a declaration up to its name: an array's size or else -1, whether `var`, the type, domain and name."""
        size = -1
        if self.accept("array"):
            indices = self.value(False, 0)
            is_one_set = isinstance(indices, list) and len(indices) == 1 and isinstance(indices[0], IntSet)
            if not is_one_set or indices[0].low != 1:
                raise self.unexpected("`[1..n]`")
            size = indices[0].size()
            self.expect("of")
        is_variable = self.accept("var")
        type, domain = self.read_type()
        self.expect(":")
        return size, is_variable, type, domain, self.name()

    def read_declaration(self) -> None:
        size, is_variable, type, domain, name = self.read_head()
        if name in self.known:
            raise Fault(f"`{name}` is declared twice", self.place())
        annotations = self.annotations()
        value: Any
        if not is_variable or size >= 0 or self.tokens[self.at] == "=":
            self.expect("=")
            value = self.value(False, 0)
            if size < 0:
                value = self.held_to(value, type, domain)
            elif isinstance(value, list) and len(value) == size:
                value = [self.held_to(item, type, domain) for item in value]
                self.vectors[id(value)] = Vector(value)
            else:
                raise type_error(f"`{name}` must be a list of {size} values", self.place())
        else:
            value = self.held_to(self.variable(name, type, annotations), type, domain)
        self.known[name] = value
        self.show(name, type, size, value, annotations)

    def show(self, name: str, type: str, size: int, value: Any, annotations: list[Annotation]) -> None:
        for each in annotations:
            if each.name == ("output_var" if size < 0 else "output_array"):
                shown = value if size < 0 else Array(value, self.bounds(each, size))
                self.selection.outputs.append(Output(name, shown, type))

    def variable(self, name: str, type: str, annotations: list[Annotation]) -> Var:
        model, family = self.model, Family(name, any(each.name == "var_is_introduced" for each in annotations))
        family.declaration = self.item
        variable: Var
        if type == "bool":
            variable = model.new_lit(family)
        elif type == "float":
            variable = model.new_float(family, -math.inf, math.inf)
        else:
            variable = model.new_int(family, INTEGERS) if type == "int" else model.new_set(family, INTEGERS)
        variable.name = name
        self.selection.variables.append(variable)
        if others := [each for each in annotations if each.name not in ROLES]:
            self.selection.variable_annotations[variable] = others
        return variable

    def bounds(self, annotation: Annotation, size: int) -> list[int]:
        ranges = annotation.arguments[0] if len(annotation.arguments) == 1 else None
        if isinstance(ranges, list) and ranges and all(isinstance(each, IntSet) for each in ranges):
            if math.prod([each.size() for each in ranges]) == size and all(each.is_range() for each in ranges):
                return [end for each in ranges for end in (each.low, each.high)]
        raise Fault(f"`output_array` needs a list of ranges that make {size} elements", self.item)

    def held_to(self, value: Any, type: str, domain: Any) -> Any:
        """Check the type of a declaration's value, keep it to the declared domain, and return it."""
        if type == "float" and type_name(value) == "int" and not isinstance(value, Var):
            value = float(value)
        if type_name(value) != type:
            raise type_error(f"expected {type}, not {type_name(value)}", self.place())
        if domain is not None and isinstance(value, Var):
            self.confine(value, domain)
        elif domain is not None and not (value.is_subset(domain) if type == "set of int" else domain.contains(value)):
            self.post(BOOL_EQ, [False, True])
        return value

    def confine(self, variable: Var, domain: Any) -> None:
        before = declared_domain(variable)
        common = domain if before is None else domain.intersect(before)
        if common.low > common.high and not isinstance(variable, SetVar):
            self.post(BOOL_EQ, [False, True])
            common = int_range(0, 0)
        if isinstance(variable, (IntVar, SetVar)):
            variable.redeclare(common)
        elif isinstance(variable, FloatVar):
            variable.redeclare(float(common.low), float(common.high), True)
            if isinstance(common, FloatSet) and len(common.intervals) > 1:
                self.post(operation_named("float_dom"), [variable, [end for ends in common.intervals for end in ends]])
