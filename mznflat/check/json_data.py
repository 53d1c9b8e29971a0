"""JSON and Python values as MiniZinc expressions, guided by the declared type."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Iterable, Mapping, enum, partial, re

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.check import types
from mznflat.check.json_columns import read_column
from mznflat.check.labels import LISTS, Cells, Position, fields_of, is_labelled, is_pandas, plain
from mznflat.check.suggestions import did_you_mean
from mznflat.check.typed import Shape, Variable
from mznflat.check.types import ARRAY, BOOL, FLOAT, INT, RECORD, SET, STRING, TUPLE, Type
from mznflat.syntax import ast
from mznflat.values.numbers import GREATEST, LEAST

# Past this, a float no longer says which integer was meant.
EXACT_FLOATS = 2**53
# The surrogates, but for those that stand for a byte that is not UTF-8.
HALF_A_CHARACTER = "[\ud800-\udc7f\udd00-\udfff]"
# A value's path: the keys and positions that lead to it, after the parameter's name.
Path = tuple[str | int, ...]


def _spelled(type: Type) -> str:
    return f"`{type.as_par().with_opt(False)}`"


def _describe(value: Any) -> str:
    if isinstance(value, Mapping | list | tuple):
        return "an object" if isinstance(value, Mapping) else f"a list of {len(value)}"
    text = f'the text "{value}"' if isinstance(value, str) else str(value).lower() if value is True else repr(value)
    return text if len(text) < 50 else text[:45] + "..."


class Reader:
    """Converts the value of one parameter or enum."""

    def __init__(self, name: str, span: Span) -> None:
        self.name = name
        self.span = span
        self.shapeless: list[Type] = []

    def parameter(self, value: Any, variable: Variable) -> ast.Expression:
        self.shapeless = _shapeless(variable.type, variable.shape)
        return self.value(value, variable.type)

    def fault(self, path: Path, problem: str, *notes: str) -> Fault:
        span = self.span
        if span.source.name != "<data>":
            from mznflat.syntax.json_files import locate

            span = locate(span, [self.name, *path])
        return Fault(f"in the data for `{self.name}`, {problem}", span, notes)

    def mismatch(self, path: Path, wanted: str, value: Any, *notes: str) -> Fault:
        return self.fault(path, f"expected {wanted}, but found {_describe(value)}", *notes)

    def enum_definition(self, value: Any) -> ast.Expression:
        span, value = self.span, plain(value)
        path: Path = ()
        if isinstance(value, type) and issubclass(value, enum.Enum):
            value = list(value)
        if isinstance(value, Mapping) and "set" in value:
            value, path = value["set"], ("set",)
            if isinstance(value, list) and value and all(isinstance(each, int | list) for each in value):
                return ast.Call(span, "_", [self._set(value, types.PAR_INT, path)])
        elif isinstance(value, Mapping) and value.keys() & {"c", "i"}:
            value = [value]
        elif isinstance(value, Mapping):
            value = [value[key] for key in self._row_numbers(value, path)]
        if not isinstance(value, list | tuple):
            raise self.mismatch(path, "a list of the enum's names", value)
        parts: list[ast.Expression] = []
        for at, member in enumerate(value):
            self._add_to_enum(parts, plain(member), (*path, at))
        if len(parts) < 2:
            return parts[0] if parts else ast.SetLiteral(span, [])
        return ast.Chain(span, parts, ["++"] * (len(parts) - 1))

    def _add_to_enum(self, parts: list[ast.Expression], member: Any, path: Path) -> None:
        span, last = self.span, parts[-1] if parts else None
        if isinstance(member, Mapping) and "c" in member and "e" in member:
            source, name = self._constructor_set(member["e"], (*path, "e")), str(member["c"])
            # A constructor's members may also be listed one by one, as a solution has them.
            if isinstance(last, ast.Call) and last.name == name:
                earlier = last.arguments[0]
                if isinstance(earlier, ast.SetLiteral) and isinstance(source, ast.SetLiteral):
                    earlier.members += source.members
                else:
                    last.arguments[0] = ast.Call(span, "union", [earlier, source])
            else:
                parts.append(ast.Call(span, name, [source]))
        elif isinstance(member, Mapping) and "i" in member:
            count = 1 if "e" in member else member["i"]
            if isinstance(count, Mapping | list):
                parts.append(ast.Call(span, "_", [self._set(count, types.PAR_INT, (*path, "i"))]))
            else:
                parts.append(ast.Call(span, "anon_enum", [self.value(count, types.PAR_INT, (*path, "i"))]))
        else:
            text = member.get("e") if isinstance(member, Mapping) else member
            if not isinstance(text, str):
                notes = ["a name is text, so it needs double quotes"] if isinstance(text, int | float) else []
                raise self.mismatch(path, "the name of a member", member, *notes)
            if not isinstance(last, ast.SetLiteral):
                last = ast.SetLiteral(span, [])
                parts.append(last)
            last.members.append(self._member(text, path))

    def _constructor_set(self, value: Any, path: Path) -> ast.Expression:
        if isinstance(value, str):
            return self._member(value, path)
        if isinstance(value, int) or (isinstance(value, Mapping) and "set" not in value):
            return ast.SetLiteral(self.span, [self._member(value, path)])
        return self._set(value, None, path)

    def value(self, value: Any, type: Type, path: Path = ()) -> ast.Expression:
        if type.kind == ARRAY and is_labelled(value):
            return self._by_label(value, type, path)
        if type.kind == RECORD and is_pandas(value, "Series", "DataFrame"):
            value = fields_of(value.keys().tolist(), [field for _, field in value.items()], partial(self.fault, path))
        if type.kind == SET and type.element().kind != BOOL and getattr(getattr(value, "dtype", 0), "kind", "") == "b":
            raise self.fault(path, "expected a set's members, but found Booleans", "for a mask, write `s.index[s]`")
        span, value = self.span, plain(value)
        if value is None or (isinstance(value, float) and math.isnan(value)):
            if type.opt or type.var:
                return ast.Literal(span, None) if type.opt else ast.Anonymous(span)
            missing = f"a value is missing (`{'null' if value is None else 'NaN'}`, as an empty cell is saved)"
            raise self.fault(path, missing, "fill it in, or declare the type `opt`")
        if type.kind == ARRAY:
            return self._array(value, type, path)
        if type.kind == SET:
            return self._set(value, type.element(), path)
        if type.kind == TUPLE and isinstance(value, list | tuple) and len(value) == len(type.parts):
            fields = [self.value(field, type.parts[at], (*path, at)) for at, field in enumerate(value)]
            return ast.Structure(span, fields, None)
        if type.kind == RECORD and isinstance(value, Mapping):
            return self._record(value, type, path)
        if type.kind == INT and (
            (type.name and isinstance(value, str)) or (isinstance(value, Mapping) and "e" in value)
        ):
            return self._member(value, path)
        literal = ast.Literal(span, self._scalar(value, type, path))
        return ast.Call(span, "to_enum", [ast.Name(span, type.name), literal]) if type.name else literal

    def _scalar(self, value: Any, type: Type, path: Path) -> Any:
        kind = type.kind
        if isinstance(value, str):
            if kind != STRING:
                raise self.mismatch(path, _spelled(type), value, *_about_text(value, kind))
            if not value.isascii() and re.search(HALF_A_CHARACTER, value):
                raise self.fault(path, "a text holds half of a Unicode character; was it cut short?")
            return value
        if not isinstance(value, int | float) or kind not in (BOOL, INT, FLOAT):
            notes = ["text needs double quotes"] if kind == STRING and isinstance(value, int | float) else []
            if isinstance(value, Mapping | list) and len(value) == 1 and kind != TUPLE:
                notes = ["this is one value, so write it without the brackets around it"]
            raise self.mismatch(path, _spelled(type), value, *notes)
        if kind == BOOL:
            if value not in (0, 1):
                raise self.mismatch(path, "`true` or `false`", value)
            return bool(value)
        if isinstance(value, int):
            if not LEAST <= value <= GREATEST:
                raise self.fault(path, "a number does not fit in 64 bits")
            return float(value) if kind == FLOAT else int(value)
        if kind == FLOAT:
            return value
        if not value.is_integer():
            advice = "round it" if math.isfinite(value) else "write a large one"
            raise self.mismatch(path, "a whole number", value, f"{advice}, or declare the type `float`")
        if abs(value) >= EXACT_FLOATS:
            raise self.mismatch(path, "a whole number", value, "so large a float has lost digits: write all of them")
        return int(value)

    def _record(self, value: Mapping[Any, Any], type: Type, path: Path) -> ast.Expression:
        for key in value:
            if key not in type.names:
                notes = did_you_mean(str(key), type.names) or [f"the fields are {', '.join(type.names)}"]
                raise self.fault((*path, key), f"the record has no field `{key}`", *notes)
        for at, name in enumerate(type.names):
            if name not in value and not type.parts[at].opt:
                raise self.fault(path, f"the field `{name}` is missing")
        fields = [self.value(value.get(name), type.parts[at], (*path, name)) for at, name in enumerate(type.names)]
        return ast.Structure(self.span, fields, type.names)

    def _member(self, value: Any, path: Path) -> ast.Expression:
        span = self.span
        if isinstance(value, str):
            if not value or (not value.isprintable() and re.search(f"[\n\r\0]|{HALF_A_CHARACTER}", value)):
                raise self.fault(path, "the name of an enum's member is empty, or is not one line of text")
            return ast.Name(span, value)
        if isinstance(value, int | float):
            return ast.Literal(span, self._scalar(value, types.PAR_INT, path))
        if not isinstance(value, Mapping) or "e" not in value:
            raise self.mismatch(path, "a member of an enum", value)
        inner = self._member(value["e"], (*path, "e"))
        if "c" in value:
            return ast.Call(span, str(value["c"]), [inner])
        return ast.Call(span, "to_enum", [inner, self._member(value["i"], (*path, "i"))]) if "i" in value else inner

    def _set(self, value: Any, element: Type | None, path: Path) -> ast.Expression:
        """Without `element`, the members are integers or those of any enum."""
        span = self.span
        if isinstance(value, Mapping) and "set" in value:
            value, path = value["set"], (*path, "set")
        if isinstance(value, range) and value.step == 1:
            value = [[value.start, value.stop - 1]]
        if not isinstance(value, (*LISTS, set, frozenset)):
            raise self.mismatch(path, 'a set, such as {"set": [1, [3, 5]]}', value)

        def member(given: Any, place: Path) -> ast.Expression:
            return self._member(given, place) if element is None else self.value(given, element, place)

        singles: list[ast.Expression] = []
        ranges: list[ast.Expression] = []
        for at, each in enumerate(value):
            if isinstance(each, list | tuple) and len(each) == 2:
                ranges.append(ast.Call(span, "..", [member(each[end], (*path, at, end)) for end in (0, 1)]))
            else:
                singles.append(member(each, (*path, at)))
        if not ranges:
            return ast.SetLiteral(span, singles)
        parts = ast.ArrayLiteral(span, [*ranges, ast.SetLiteral(span, singles)], [len(ranges) + 1])
        return ast.Call(span, "array_union", [parts])

    def _array(self, value: Any, type: Type, path: Path) -> ast.Expression:
        span, element = self.span, type.element()
        if isinstance(value, Mapping):
            return self._labelled_array(value, type, path)
        if not isinstance(value, LISTS):
            as_text = isinstance(value, str) and value.lstrip().startswith(("[", "{"))
            notes = ["it is given as text; was it converted to JSON twice?"] if as_text else []
            raise self.mismatch(path, "an array", value, *notes)
        items = list(value)
        extents = [len(items)]
        while len(extents) < len(type.names):
            if any(map(is_labelled, items)):
                return self._by_label(value, type, path)
            rows = [plain(row) for row in items]
            odd = next((at for at, row in enumerate(rows) if not isinstance(row, LISTS)), None)
            if odd is not None:
                labelled = (
                    isinstance(rows[odd], Mapping) and element.kind != RECORD and not rows[odd].keys() & {"e", "set"}
                )
                if len(extents) == 1 and element.kind not in (ARRAY, TUPLE) and odd == 0 and not labelled:
                    return self._flat_array(items, type, path)
                wanted = f"a row of an array of {len(type.names)} dimensions"
                raise self.mismatch(_at(path, odd, extents), wanted, rows[odd], *([AS_ROWS] if labelled else []))
            width = len(rows[0]) if rows else 0
            items = []
            for at, row in enumerate(rows):
                if len(row) != width:
                    problem = f"the rows differ in length: this has {len(row)} elements, and the first has {width}"
                    raise self.fault(_at(path, at, extents), problem)
                items.extend(row)
            extents.append(width)

        def one_by_one(span: Span) -> ast.Expression:
            cells = [self.value(item, element, _at(path, at, extents)) for at, item in enumerate(items)]
            return ast.ArrayLiteral(span, cells, extents)

        column = read_column(items, element, span) if items else None
        if column is not None and column.kinds not in (ast.INTEGERS, ast.FLOATS):
            return ast.Literals(span, column, extents, one_by_one)
        numbers = _numbers(items, element) if column is None else column.values
        return one_by_one(span) if numbers is None else ast.Numbers(span, numbers, extents, element.kind == FLOAT)

    def _flat_array(self, items: list[Any], type: Type, path: Path) -> ast.Expression:
        """One row with the index 0, which no other data has; the declaration then gives it its shape."""
        if type in self.shapeless or len(type.names) > 6:
            raise self.fault(path, "the array has no declared size, so it needs a list for each row")
        return self._as_one_row(items, type, path)

    def _as_one_row(self, items: list[Any], type: Type, path: Path) -> ast.Expression:
        span, dimensions = self.span, len(type.names)
        ends = [(0, 0), *[(1, 1)] * (dimensions - 2), (1, len(items))]
        index_sets = [ast.Call(span, "..", [ast.Literal(span, end) for end in pair]) for pair in ends]
        return ast.Call(
            span, f"array{dimensions}d", [*index_sets, self._array(items, types.array_of(type.element()), path)]
        )

    def _labelled_array(self, value: Mapping[Any, Any], type: Type, path: Path) -> ast.Expression:
        """An object from labels to elements, or a table of records in one of the forms that pandas writes."""
        element = type.element()
        is_table = (
            element.kind == RECORD and value.keys() <= set(element.names) and any(map(is_labelled, value.values()))
        )
        if is_table or _has_other_keys(value, type):
            return self._by_label(value, type, path)
        if len(type.names) > 1:
            raise self.fault(path, "an object does not say which of its keys are rows, and which columns", AS_ROWS)
        if "set" in value and isinstance(value["set"], list) and element.kind not in types.CONTAINERS:
            raise self.fault(path, "expected an array, but found a set")
        rows = self._rows(value, element, path) if element.kind == RECORD else value
        if isinstance(rows, list):
            return self._array(rows, type, path)
        by_member = bool(type.names[0] and rows) and not all(str(label).isdecimal() for label in rows)
        by_member = by_member or _has_other_keys(rows, type)
        labels = list(rows) if by_member else self._row_numbers(rows, path)
        cells = [self.value(rows[label], element, (*path, label)) for label in labels]
        array = ast.ArrayLiteral(self.span, cells, [len(cells)])
        return self._arranged(array, [(label,) for label in labels], type, path) if by_member else array

    def _by_label(self, value: Any, type: Type, path: Path) -> ast.Expression:
        """An array that has labels in some dimension. They are matched once its index sets are known."""
        found = Cells(type, partial(self.fault, path))
        found.collect(value, ())
        cells = found.cells
        if not cells:
            return self._array([], type, path)
        flat = self._array(cells, type, path) if len(type.names) == 1 else self._as_one_row(cells, type, path)
        return self._arranged(flat, found.keys, type, path)

    def _arranged(self, cells: ast.Expression, keys: list[tuple[Any, ...]], type: Type, path: Path) -> ast.Expression:
        """The call that puts each cell where its key says; see `evaluate/labels.py`."""
        span = self.span
        labels: dict[str, int] = {}
        codes = [
            -key[at].number - 1
            if isinstance(key[at], Position)
            else labels.setdefault(self._label(key[at], path), len(labels) + 1)
            for at in range(len(type.names))
            for key in keys
        ]
        texts = [
            ast.ArrayLiteral(span, [ast.Literal(span, text) for text in each], [len(each)])
            for each in (type.names, list(labels))
        ]
        numbers = ast.Numbers(span, codes, [len(codes)], False)
        return ast.Call(span, "mzn_by_label", [cells, ast.Literal(span, self.name), *texts, numbers])

    def _label(self, given: Any, path: Path) -> str:
        label = plain(given)
        if isinstance(label, int) or (isinstance(label, float) and label.is_integer()):
            return str(int(label))
        if not isinstance(label, str):
            raise self.mismatch(path, "a name or an integer as a label", label)
        return label

    def _rows(self, table: Mapping[Any, Any], record: Type, path: Path) -> Mapping[Any, Any] | list[Any]:
        keys, columns = set(table), [plain(column) for column in table.values()]
        if keys and keys <= set(record.names):
            if all(isinstance(column, LISTS) for column in columns):
                if len(set(map(len, columns))) > 1:
                    raise self.fault(path, "the columns differ in length")
                return [dict(zip(table, row, strict=True)) for row in zip(*columns, strict=True)]
            if all(isinstance(column, Mapping) for column in columns):
                labels = dict.fromkeys(label for column in columns for label in column)
                return {label: {name: column.get(label) for name, column in table.items()} for label in labels}
        if keys in ({"columns", "data"}, {"columns", "index", "data"}, {"schema", "data"}):
            raise self.fault(path, "the table is in pandas' `split` or `table` form", 'save it with orient="records"')
        strange = sorted(map(str, keys - set(record.names)))
        if keys & set(record.names) and strange:
            raise self.fault((*path, strange[0]), f"the record has no field `{strange[0]}`")
        return table

    def _row_numbers(self, labels: Iterable[Any], path: Path) -> list[Any]:
        """The keys of an object that numbers its elements from 0 or 1, in order."""
        ordered = sorted(labels, key=lambda label: (len(str(label)), str(label)))
        first = 1 if ordered and str(ordered[0]) == "1" else 0
        for number, label in enumerate(ordered, first):
            if str(label) != str(number):
                problem = f'expected a list, or keys that count from 0 or 1, but found the key "{label}"'
                raise self.fault((*path, label), problem, "in pandas, write `.tolist()` or `.reset_index(drop=True)`")
        return ordered


AS_ROWS = 'write a list of rows, each a list; in pandas that is orient="values"'


def _has_other_keys(value: Mapping[Any, Any], array: Type) -> bool:
    """Whether its keys are neither text, as in JSON, nor a mere numbering: from 0, or of an enum's members from 1."""
    numberings = [set(range(first, first + len(value))) for first in ((0, 1) if array.names[0] else (0,))]
    return not all(isinstance(key, str) for key in value) and value.keys() not in numberings


def _shapeless(type: Type, shape: Shape | None) -> list[Type]:
    """The array types in a declaration that have no index set to go by."""
    found = [type] if type.kind == ARRAY and (shape is None or not any(shape.indices)) else []
    for at, part in enumerate(type.parts):
        found += _shapeless(part, shape.parts[at] if shape is not None and shape.parts else None)
    return found


def _at(path: Path, position: int, extents: list[int]) -> Path:
    if len(extents) == 1:
        return (*path, position)
    steps = []
    for extent in reversed(extents[1:]):
        position, step = divmod(position, extent)
        steps.append(step)
    return (*path, position, *reversed(steps))


def _numbers(items: list[Any], element: Type) -> list[Any] | None:
    """The elements in bulk, if all are numbers that can be of the right kind."""
    if not items or element.name or element.kind not in (INT, FLOAT):
        return None
    kinds = set(map(type, items))
    if not kinds <= {int, float} or min(items) < LEAST or max(items) > GREATEST:
        return None
    if float not in kinds:
        return list(map(float, items)) if element.kind == FLOAT else items
    if any(map(math.isnan, items)):
        return None
    if element.kind == FLOAT:
        return list(map(float, items))
    whole = list(map(int, items))
    return whole if whole == items and max(map(abs, whole)) < EXACT_FLOATS else None


def _about_text(text: str, kind: int) -> list[str]:
    bare = text.strip().lower()
    if kind not in (BOOL, INT, FLOAT):
        return []
    if bare in ("", "-", "na", "n/a", "#n/a", "nan", "null", "none"):
        return ["a missing value is written `null`, and needs an `opt` type"]
    if kind == BOOL:
        return ["the value is given as text: write `true` or `false`, without quotes"]
    if re.fullmatch(r"[-+−(]?[$€£]? ?[\d.,' \xa0\u202f]*\d(?:e[-+]?\d+)? ?[%€)]?", bare):
        is_plain = re.fullmatch(r"-?\d+(?:\.\d+)?", bare)
        return [f"the number is given as text: write it without quotes{'' if is_plain else ', like `-1234.5`'}"]
    return []
