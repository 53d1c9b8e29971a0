"""Have Lark turn the grammar into LALR tables that load without Lark.

Importing Lark takes longer than compiling a small model, so this runs when the package is
built, or once for a checkout.
"""

from __future__ import annotations

import re
from typing import Any


def build_tables(grammar: str) -> dict[str, Any]:
    """`actions` has one character for each state and symbol: 0 error, odd shift or goto, even reduce."""
    import lark
    from lark.parsers.lalr_analysis import Shift

    parser: Any = lark.Lark(grammar, start="model", parser="lalr", lexer="basic")
    table = parser.parser.parser._parse_table
    symbols = sorted({str(symbol) for row in table.states.values() for symbol in row})
    numbers = {rule: number for number, rule in enumerate(parser.rules)}
    actions = []
    for state in range(len(table.states)):
        for symbol in symbols:
            kind, target = table.states[state].get(symbol, (None, None))
            actions.append(0 if kind is None else 2 * target + 1 if kind is Shift else 2 * numbers[target] + 2)

    words = {
        terminal.pattern.value: str(terminal.name) for terminal in parser.terminals if terminal.pattern.type == "str"
    }
    patterns = [terminal for terminal in parser.terminals if terminal.pattern.type == "re" and terminal.name != "BLANK"]
    patterns.sort(key=lambda terminal: -terminal.priority)
    blank = next(terminal.pattern.value for terminal in parser.terminals if terminal.name == "BLANK")
    marks = sorted((word for word in words if not word.isalpha()), key=len, reverse=True)
    groups = [terminal.pattern.value for terminal in patterns] + ["|".join(map(re.escape, marks))]
    return {
        "symbols": symbols,
        "actions": "".join(map(chr, actions)),
        "start": table.start_states["model"],
        "accept": table.end_states["model"],
        "rules": [
            (symbols.index(str(rule.origin.name)), len(rule.expansion), str(rule.alias or ""), _children(rule))
            for rule in parser.rules
        ],
        "words": {word: symbols.index(name) for word, name in words.items()},
        "tokens": f"(?:{blank})*+(?:{'|'.join(f'({group})' for group in groups)})?",
        "groups": [symbols.index(str(terminal.name)) for terminal in patterns],
    }


def _children(rule: Any) -> list[int]:
    """The positions that a rule hands to its builder; -1 stands for an optional part that is missing."""
    children, position = [], 0
    for missing in rule.options.empty_indices or [False] * len(rule.expansion):
        if missing:
            children.append(-1)
            continue
        symbol = rule.expansion[position]
        if rule.options.keep_all_tokens or not (symbol.is_term and symbol.filter_out):
            children.append(position)
        position += 1
    return children
