"""The tokens of a source, one at a time."""

from __future__ import annotations

from mznflat.base.lean import Any, Final, re

from mznflat.base.source import Source, Span
from mznflat.syntax.grammar import Grammar
from mznflat.syntax.scanning import (
    APOSTROPHE,
    CARET,
    DOLLAR,
    DOT,
    LAST_ASCII,
    MINUS,
    PAST_THE_END,
    QUOTE,
    SPACE,
    UNDERSCORE,
    after_blanks,
    after_digits,
    after_fraction,
    after_quoted_name,
    after_string,
    after_word,
    code_at,
    is_digit,
    is_letter,
)

QUANTIFIERS: Final = {"∀": "forall", "∃": "exists"}
# Before one of these, `++` is left to the grammar's patterns.
TYPE_STARTS: Final = frozenset(["var", "par", "opt", "any", "set", "tuple", "record"])


class Lexer:
    """Scans the common tokens itself, and leaves the rest to the grammar's patterns. Tests hold it to Lark's lexer."""

    def __init__(self, grammar: Grammar, source: Source, start: int) -> None:
        self.grammar: Final = grammar
        self.source: Final = source
        self.limit = len(source.text)
        self.previous = -1
        self.symbol = -1
        self.value: Any = None
        self.start = self.end = start

    def advance(self) -> None:
        self.previous = self.symbol
        if self.end >= self.limit:
            self.symbol, self.start = self.grammar.end, self.end
        elif not self._take_common_token():
            self._take_any_token()

    def resume_string(self) -> None:
        """Take the next piece of a string, after the `)` of a `\\(...)`."""
        grammar, text = self.grammar, self.source.text
        end = after_string(text, self.end - 1)
        symbol = grammar.string_end if code_at(text, end - 1) == QUOTE else grammar.string_middle
        self._take(symbol if end > self.end else grammar.unknown, self.end, max(end, self.end))

    def _take_common_token(self) -> bool:
        grammar, text = self.grammar, self.source.text
        start = after_blanks(text, self.end)
        first = code_at(text, start)
        if is_letter(first) or first == APOSTROPHE or (first == UNDERSCORE and is_letter(code_at(text, start + 1))):
            return self._take_name(start, first == APOSTROPHE)
        if is_digit(first):
            digits = after_digits(text, start)
            end = after_fraction(text, digits)
            symbol = grammar.integer if end == digits else grammar.real
            return not is_letter(code_at(text, end)) and self._take(symbol, start, end)
        if first == QUOTE:
            end = after_string(text, start)
            symbol = grammar.string if code_at(text, end - 1) == QUOTE else grammar.string_start
            return end > start and self._take(symbol, start, end)
        if first == DOLLAR:
            name = start + 2 if code_at(text, start + 1) == DOLLAR else start + 1
            return is_letter(code_at(text, name)) and self._take(grammar.type_variable, start, after_word(text, name))
        if first == DOT and is_digit(code_at(text, start + 1)):
            return self._take(grammar.tuple_field, start, after_digits(text, start + 1))
        return self._take(grammar.end, start, start) if first == PAST_THE_END else self._take_mark(start)

    def _take(self, symbol: int, start: int, end: int) -> bool:
        self.symbol, self.start, self.end, self.value = symbol, start, end, self.source.text[start:end]
        return True

    def _take_name(self, start: int, is_quoted: bool) -> bool:
        grammar, text = self.grammar, self.source.text
        end = after_quoted_name(text, start) if is_quoted else after_word(text, start)
        following = code_at(text, end)
        # It may be an inverse, as in `A^-1(b)`.
        if end == start or following > LAST_ASCII or (following == CARET and code_at(text, end + 1) == MINUS):
            return False
        word = text[start + 1 : end - 1] if is_quoted else text[start:end]
        self.symbol = grammar.name if is_quoted else grammar.words.get(word, grammar.name)
        self.start, self.end, self.value = start, end, word
        return True

    def _take_mark(self, start: int) -> bool:
        text = self.source.text
        mark = self.grammar.mark_at(text, start)
        if mark is None:
            return False
        end = start + len(mark.text)
        if mark.symbol == self.grammar.concatenation:
            word = after_blanks(text, end)
            if text[word : after_word(text, word)] in TYPE_STARTS or not SPACE < code_at(text, word) <= LAST_ASCII:
                return False
        self.symbol, self.start, self.end, self.value = mark.symbol, start, end, mark.text
        return True

    def _take_any_token(self) -> None:
        grammar = self.grammar
        match: Any = re.compile(grammar.tokens).match(self.source.text, self.end)
        self.end = match.end()
        if match.lastindex is None:
            is_end = self.end == len(self.source.text)
            self._take(grammar.end if is_end else grammar.unknown, self.end, self.end if is_end else self.end + 1)
            return
        group: int = match.lastindex
        text: str = match[group]
        self.start = self.end - len(text)
        self.value = text
        self.symbol = symbol = grammar.words[text] if group > len(grammar.groups) else grammar.groups[group - 1]
        if symbol == grammar.name:
            self.value = _name(text)
        elif symbol == grammar.inverse:
            self.value = _name(text.removesuffix("^-1").removesuffix("⁻¹")) + "⁻¹"

    def span(self) -> Span:
        return Span(self.source, self.start, self.end)


def _name(written: str) -> str:
    return written[1:-1].replace("''", "'") if written.startswith("'") else QUANTIFIERS.get(written, written)
