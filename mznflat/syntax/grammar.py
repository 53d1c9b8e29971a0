"""The LALR tables that Lark made of the grammar, ready for the fast loop in `parser.py`."""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final, i64

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.syntax.build import builder
from mznflat.syntax.scanning import LAST_ASCII, code_at

SHORTCUTS: Final = 4093


class Mark:
    """A token such as `<=`. `shorter` is the next to try among those that start alike."""

    def __init__(self, text: str, symbol: int, shorter: Mark | None) -> None:
        self.text = text
        self.symbol = symbol
        self.shorter = shorter


class Rule:
    def __init__(self, symbol: int, length: int, alias: str, children: list[int]) -> None:
        self.symbol: Final[i64] = symbol
        self.length: Final[i64] = length
        self.children: Final = children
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
        self.actions: Final[bytes] = tables["actions"]
        self.start: int = tables["start"]
        self.accept: int = tables["accept"]
        self.rules: Final = [Rule(symbol, length, alias, parts) for symbol, length, alias, parts in tables["rules"]]
        words: dict[str, int] = tables["words"]
        self.words: Final = words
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
        # Where runs of one-symbol reductions end. A dictionary would take an object for the key of each look-up.
        self.shortcuts: Final[list[int]] = [-1] * SHORTCUTS
        self.inverse = symbols.index("INVERSE")
        self.in_bulk = symbols.index("IN_BULK")
        self.terms = symbols.index("TERMS")
        self.string_start = symbols.index("STRING_START")
        self.string_middle = symbols.index("STRING_MIDDLE")
        self.string_end = symbols.index("STRING_END")
        self.opening = words["("]
        self.closing = words[")"]
        self.bracket = words["["]
        self.matrix = words["[|"]
        self.equals = words["="]
        self.comma = words[","]
        self.plus = words["+"]
        self.minus = words["-"]
        self.concatenation = words["++"]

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

    def action(self, state: i64, symbol: i64) -> i64:
        at = 2 * (state * self.width + symbol)
        high: i64 = self.actions[at]
        low: i64 = self.actions[at + 1]
        return high << 8 | low

    def pass_through(self, below: i64, state: i64, symbol: i64) -> i64:
        """The state after a run of reductions that build nothing, such as an atom's climb to `expression`."""
        key = below << 28 | state << 12 | symbol
        known: i64 = self.shortcuts[key % SHORTCUTS]
        if known >> 16 == key:
            return known & 0xFFFF
        action = self.action(state, symbol)
        while action and not action & 1 and self.rules[(action >> 1) - 1].passes_through:
            state = self.action(below, self.rules[(action >> 1) - 1].symbol) >> 1
            action = self.action(state, symbol)
        self.shortcuts[key % SHORTCUTS] = key << 16 | state
        return state
