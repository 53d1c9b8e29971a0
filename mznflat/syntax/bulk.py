"""Read a whole array of literals, a run of a sum's terms, or an element such as `x[1]`, in one piece.

At anything unusual the reader gives up, and the parser reads that text.
"""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final, i64

from mznflat.base.source import Source, Span
from mznflat.syntax import ast
from mznflat.syntax.build import unescape
from mznflat.syntax.scanning import (
    APOSTROPHE,
    BAR,
    CLOSING,
    CLOSING_BRACE,
    CLOSING_BRACKET,
    COLON,
    COMMA,
    DOT,
    GREATER,
    LESS,
    MINUS,
    NEWLINE,
    NINE,
    OPENING,
    OPENING_BRACE,
    OPENING_BRACKET,
    PERCENT,
    PLUS,
    QUOTE,
    SEMICOLON,
    SLASH,
    SPACE,
    STAR,
    ZERO,
    after_blanks,
    after_fraction,
    after_quoted_name,
    after_string,
    after_word,
    code_at,
    is_letter,
)
from mznflat.values.sets import IntSet, int_range, int_set

SHORTEST_NUMBERS: Final = 16
SHORTEST_LITERALS: Final = 200
FEWEST_TERMS: Final = 3
MOST_DIGITS: Final = 18
DEEPEST_STRUCTURE: Final = 8
MOST_SHARED: Final = 1 << 16
MOST_SHARED_SETS: Final = 1 << 12


class Integers:
    """Shares the small integers of a long text. An object for each would take five times the room."""

    def __init__(self, text: str) -> None:
        self.count: Final[i64] = min(MOST_SHARED, len(text) >> 4)
        self.made: Final[list[Any]] = [None] * self.count

    def shared(self, number: i64) -> Any:
        if not 0 <= number < self.count:
            return number
        made = self.made[number]
        if made is None:
            made = self.made[number] = number
        return made

    def read(self, digits: str) -> Any:
        """Convert digits as `int` does, for a JSON reader."""
        count = len(digits)
        if count > MOST_DIGITS or ord(digits[0]) == MINUS:
            return int(digits)
        number: i64 = 0
        for at in range(count):
            number = 10 * number + (ord(digits[at]) - ZERO)
        return self.shared(number)


class BulkReader:
    """Reads a source's long pieces. A method returns False to give up; `reparse` reads a span without this reader."""

    def __init__(self, source: Source, keywords: dict[str, int], reparse: Callable[[Span], ast.Expression]) -> None:
        self.source: Final = source
        self.text: Final = source.text
        self.size: Final[i64] = len(source.text)
        self.keywords: Final = keywords
        self.reparse = reparse
        self.at: i64 = 0
        # What was read last.
        self.integer: i64 = 0
        self.value: Any = None
        self.integers: Final = Integers(source.text)
        self.sets: Final[dict[str, IntSet]] = {}
        self.references: Final[dict[str, ast.Reference]] = {}

    def _code(self, at: i64) -> i64:
        return code_at(self.text, at)

    def _next(self) -> i64:
        code = self._code(self.at)
        if code == SPACE:
            self.at += 1
            code = self._code(self.at)
        if code <= SPACE or code == PERCENT or code == SLASH:
            self.at = after_blanks(self.text, self.at)
            return self._code(self.at)
        return code

    def _take(self, code: i64) -> bool:
        if self._next() != code:
            return False
        self.at += 1
        return True

    def _integer(self) -> bool:
        negative = self._take(MINUS)
        start = end = self.at
        value: i64 = 0
        code = self._code(end)
        while ZERO <= code <= NINE and end - start < MOST_DIGITS:
            value = 10 * value + (code - ZERO)
            end += 1
            code = self._code(end)
        self.at, self.integer = end, -value if negative else value
        return end > start and not ZERO <= code <= NINE

    def array(self, start: int) -> ast.Expression | None:
        """The array or matrix that opens at `start`."""
        is_matrix = self._code(start + 1) == BAR
        self.at = start + 2 if is_matrix else start + 1
        column = ast.Column()
        rows = width = 0
        while rows == 0 or (is_matrix and self._code(self.at) != CLOSING_BRACKET):
            count = self._row(column, BAR if is_matrix else CLOSING_BRACKET)
            if count == 0 or (rows > 0 and count != width):
                return None
            rows, width = rows + 1, count
        span = Span(self.source, start, self.at + 1 if is_matrix else self.at)
        extents = [rows, width] if is_matrix else [width]
        if column.kinds == ast.INTEGERS or column.kinds | ast.INTEGERS == ast.FLOATS | ast.INTEGERS:
            floats = column.kinds != ast.INTEGERS
            values = [float(value) for value in column.values] if floats else column.values
            return ast.Numbers(span, values, extents, floats) if span.end - start >= SHORTEST_NUMBERS else None
        if span.end - start < SHORTEST_LITERALS or self.source.library:
            return None
        return ast.Literals(span, column, extents, self.reparse)

    def _row(self, column: ast.Column, closing: i64) -> int:
        """Read elements up to `closing`, and return how many; 0 to give up."""
        count = 0
        while self._element(column, 0):
            count += 1
            has_comma = self._take(COMMA)
            if has_comma and column.kinds == ast.INTEGERS:
                count += self._plain_integers(column.values)
            if self._take(closing):
                return count
            if not has_comma:
                break
        return 0

    def _plain_integers(self, values: list[Any]) -> int:
        """Read a run such as `1, 20, 3,`, which is most data, and return its length."""
        text, integers = self.text, self.integers
        count = 0
        digits: i64 = 0
        number: i64 = 0
        for at in range(self.at, self.size):
            code: i64 = ord(text[at])
            if ZERO <= code <= NINE and digits < MOST_DIGITS:
                number, digits = 10 * number + (code - ZERO), digits + 1
            elif code == COMMA and digits > 0:
                values.append(integers.shared(number))
                self.at, count, digits, number = at + 1, count + 1, 0, 0
            elif digits > 0 or (code != SPACE and code != NEWLINE):
                break
        return count

    def _element(self, column: ast.Column, depth: int) -> bool:
        code = self._next()
        if code == OPENING:
            return depth < DEEPEST_STRUCTURE and self._structure(column, depth + 1)
        if ZERO <= code <= NINE or code == MINUS:
            kind = self._number_or_range()
        elif code == QUOTE:
            kind = self._string()
        else:
            kind = self._set(column) if code == OPENING_BRACE else self._word(column)
        column.kinds |= kind
        column.values.append(self.value)
        return kind != 0

    # Each of these leaves a value in `self.value`, and returns its kind; 0 to give up.

    def _number_or_range(self) -> int:
        text, start = self.text, self.at
        if not self._integer():
            return 0
        low = self.integer
        if self._code(self.at) != COMMA:
            end = after_fraction(text, self.at)
            if end > self.at:
                self.at, self.value = end, float(text[start:end])
                return 0 if math.isinf(self.value) else ast.FLOATS
            if self._next() == DOT and self._code(self.at + 1) == DOT:
                self.at += 2
                has_end = self._integer()
                self.value = int_range(low, self.integer)
                return ast.INTEGER_SETS if has_end else 0
        self.value = self.integers.shared(low)
        return ast.INTEGERS

    def _string(self) -> int:
        start = self.at
        self.at = end = after_string(self.text, start)
        if end == start or self._code(end - 1) != QUOTE:
            return 0
        written = self.text[start + 1 : end - 1]
        self.value = unescape(written, Span(self.source, start, end)) if "\\" in written else written
        return ast.STRINGS

    def _word(self, column: ast.Column) -> int:
        text, code, start = self.text, self._next(), self.at
        if code == LESS and self._code(start + 1) == GREATER:
            self.at, self.value = start + 2, None
            return ast.ABSENT
        self.at = end = after_quoted_name(text, start) if code == APOSTROPHE else after_word(text, start)
        word = text[start:end]
        name = column.names.get(word)
        if name is None:
            if word == "true" or word == "false":
                self.value = word == "true"
                return ast.BOOLEANS
            if end == start or word in self.keywords or not (is_letter(code) or code == APOSTROPHE):
                return 0
            name = column.names[word] = ast.Name(Span(self.source, start, end), word.strip("'"))
        self.value = name
        return ast.NAMES

    def _set(self, column: ast.Column) -> int:
        self.at += 1
        code = self._next()
        if ZERO <= code <= NINE or code == MINUS:
            return self._integer_set()
        members: list[Any] = []
        while not self._take(CLOSING_BRACE):
            if self._word(column) != ast.NAMES or not self._ends_member():
                return 0
            members.append(self.value)
        self.value = members
        return ast.NAME_SETS if members else ast.EMPTY_SETS

    def _integer_set(self) -> int:
        """Sets that are written alike are read once, and are one object."""
        start = self.at
        end = self.text.find("}", start) + 1
        written = self.text[start:end]
        found = self.sets.get(written)
        if found is None:
            members: list[int] = []
            while not self._take(CLOSING_BRACE):
                if not self._integer() or not self._ends_member():
                    return 0
                members.append(self.integer)
            found = int_set(members)
            # The first `}` may have been in a comment.
            if self.at == end and len(self.sets) < MOST_SHARED_SETS:
                self.sets[written] = found
        else:
            self.at = end
        self.value = found
        return ast.INTEGER_SETS

    def _ends_member(self) -> bool:
        return self._take(COMMA) or self._next() == CLOSING_BRACE

    def _structure(self, column: ast.Column, depth: int) -> bool:
        """Read a tuple or a record. The first one in a column says which fields they all have, and in what order."""
        is_first = not column.fields
        column.kinds |= ast.STRUCTURES
        self.at += 1
        count = 0
        while count == 0 or not self._take(CLOSING):
            if is_first:
                column.fields.append(ast.Column())
                column.labels.append(self._label())
            elif count == len(column.fields) or not self._take_label(column.labels[count]):
                return False
            if not self._element(column.fields[count], depth):
                return False
            count += 1
            # `(1)` is no tuple.
            if not self._take(COMMA) and (self._next() != CLOSING or (count == 1 and not column.labels[0])):
                return False
        if is_first:
            labels = set(column.labels)
            return labels == {""} or (len(labels) == count and not any(not x or x in self.keywords for x in labels))
        return count == len(column.fields)

    def _label(self) -> str:
        if not is_letter(self._next()):
            return ""
        start = self.at
        self.at = end = after_word(self.text, start)
        if self._take(COLON):
            return self.text[start:end]
        self.at = start
        return ""

    def _take_label(self, label: str) -> bool:
        """Skip a field's name and its `:`. A tuple's field has none; if one stands there, its `:` stops the reader."""
        self._next()
        size: i64 = len(label)
        for at in range(size):
            if self._code(self.at + at) != code_at(label, at):
                return False
        self.at += size
        return size == 0 or self._take(COLON)

    def terms(self, start: int) -> ast.Terms | None:
        """Read a run of terms such as `- 3 * x[1, 2] + y`, from the sign at `start`."""
        terms: list[ast.Term] = []
        self.at = end = start
        while self._next() == PLUS or self._next() == MINUS:
            term = self._term()
            if term is None:
                break
            terms.append(term)
            end = term.end
        return ast.Terms(Span(self.source, start, end), terms, self.reparse) if len(terms) >= FEWEST_TERMS else None

    def _term(self) -> ast.Term | None:
        negative = self._code(self.at) == MINUS
        self.at += 1
        factor = 1
        if not is_letter(self._next()):
            if not self._integer() or not self._take(STAR) or not is_letter(self._next()):
                return None
            factor = self.integer
        start = self.at
        reference = self._reference()
        end = self.at
        # What follows has to end the term, or else it binds more tightly, as `++` does.
        following = self._next()
        if following == PLUS and self._code(self.at + 1) != PLUS:
            following = MINUS
        if reference is None or not (following == MINUS or following == CLOSING or SEMICOLON <= following <= GREATER):
            return None
        return ast.Term(-factor if negative else factor, reference, start, end)

    def element(self, start: int) -> ast.Element | None:
        """Read an element such as `x[1, 2]`, whose name is at `start`."""
        self.at = start
        reference = self._reference() if is_letter(self._code(start)) and not self.source.library else None
        return None if reference is None else ast.Element(Span(self.source, start, self.at), reference, self.reparse)

    def _reference(self) -> ast.Reference | None:
        text, start = self.text, self.at
        self.at = name_end = after_word(text, start)
        indices: list[int] = []
        if self._code(name_end) == OPENING_BRACKET:
            self.at += 1
            while not indices or self._take(COMMA):
                if not self._integer():
                    return None
                indices.append(self.integer)
            if not self._take(CLOSING_BRACKET):
                return None
        written = text[start : self.at]
        reference = self.references.get(written)
        if reference is None and text[start:name_end] not in self.keywords:
            reference = self.references[written] = ast.Reference(text[start:name_end], indices)
        return reference
