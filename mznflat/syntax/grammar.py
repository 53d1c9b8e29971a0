"""The LALR tables that Lark made of the grammar, ready for the fast loop in `parser.py`."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final, i64

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.syntax.build import builder
from mznflat.syntax.scanning import LAST_ASCII, code_at


class Mark:
    """A token such as `<=`. `shorter` is the next to try among those that start alike."""

    def __init__(self, text: str, symbol: int, shorter: Mark | None) -> None:
        self.text = text
        self.symbol = symbol
        self.shorter = shorter


class Rule:
    def __init__(self, symbol: int, length: int, alias: str, children: list[int]) -> None:
        self.symbol = symbol
        self.length = length
        self.children = children
        self.build: Callable[[Span, list[Any]], Any] | None = builder(alias) if alias else None
        self.passes_through = length == 1 and not alias


class Rejection:
    """An item that does not parse. `item` is what was read of it before `token`, and `parts` the symbols made of that,
    each with its start. There is a `fault` if only a builder refuses the text, as with rows of different lengths.
    """

    def __init__(self, item: Span, parts: list[tuple[int, int]], token: Span, fault: Fault | None) -> None:
        self.item = item
        self.parts = parts
        self.token = token
        self.fault = fault


class Grammar:
    def __init__(self, text: str, tables: dict[str, Any]) -> None:
        self.text = text
        symbols: list[str] = tables["symbols"]
        self.symbols = symbols
        self.width: Final[i64] = len(symbols)
        self.actions: Final[str] = tables["actions"]
        self.start: int = tables["start"]
        self.accept: int = tables["accept"]
        self.rules = [Rule(symbol, length, alias, children) for symbol, length, alias, children in tables["rules"]]
        self.words: dict[str, int] = tables["words"]
        self.tokens: str = tables["tokens"]
        self.groups: list[int] = tables["groups"]
        self.end = symbols.index("$END")
        self.unknown = symbols.index("$UNKNOWN")
        self.name = symbols.index("NAME")
        self.integer = symbols.index("INTEGER")
        self.real = symbols.index("FLOAT")
        self.string = symbols.index("STRING")
        self.tuple_field = symbols.index("TUPLE_FIELD")
        self.type_variable = symbols.index("TYPE_VARIABLE")
        self.marks: list[Mark | None] = [None] * (LAST_ASCII + 1)
        for word in sorted(self.words, key=len):
            if word.isascii() and not word.isalpha():
                self.marks[ord(word[0])] = Mark(word, self.words[word], self.marks[ord(word[0])])
        # Where a run of one-symbol reductions ends, by the state below, the state, and the next symbol.
        self.shortcuts: dict[int, int] = {}
        self.inverse = symbols.index("INVERSE")
        self.in_bulk = symbols.index("IN_BULK")
        self.terms = symbols.index("TERMS")
        self.string_start = symbols.index("STRING_START")
        self.string_middle = symbols.index("STRING_MIDDLE")
        self.string_end = symbols.index("STRING_END")
        self.opening = self.words["("]
        self.closing = self.words[")"]
        self.bracket = self.words["["]
        self.matrix = self.words["[|"]
        self.equals = self.words["="]
        self.comma = self.words[","]
        self.plus = self.words["+"]
        self.minus = self.words["-"]
        self.concatenation = self.words["++"]

    def mark_at(self, text: str, at: int) -> Mark | None:
        """The longest ASCII operator or punctuation that starts at a position."""
        first = code_at(text, at)
        mark = self.marks[first] if first <= LAST_ASCII else None
        while mark is not None:
            same = 1
            while same < len(mark.text) and code_at(text, at + same) == code_at(mark.text, same):
                same += 1
            if same == len(mark.text):
                break
            mark = mark.shorter
        return mark

    def action(self, state: i64, symbol: i64) -> int:
        return ord(self.actions[state * self.width + symbol])

    def pass_through(self, below: int, state: int, symbol: int) -> int:
        """The state after a run of reductions that build nothing, such as an atom's climb to `expression`."""
        key = (below << 32) + (state << 16) + symbol
        known = self.shortcuts.get(key)
        if known is not None:
            return known
        action = self.action(state, symbol)
        while action and not action & 1 and self.rules[(action >> 1) - 1].passes_through:
            state = self.action(below, self.rules[(action >> 1) - 1].symbol) >> 1
            action = self.action(state, symbol)
        self.shortcuts[key] = state
        return state
