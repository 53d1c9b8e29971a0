"""Have Lark turn the grammar into LALR tables that load without Lark.

Importing Lark takes longer than compiling a small model, so this runs when the package is
built, or once for a checkout.
"""

from __future__ import annotations

import re
from functools import cache
from typing import Any

import lark
from lark.parsers.lalr_analysis import Shift

# What `bulk.py` reads in one piece is one token to the parser.
BULK_RULES = """
%declare IN_BULK TERMS
%extend ?atom: IN_BULK
%extend ?sum: sum TERMS -> terms
"""
# The lexer looks for these only when the parser asks.
REST_OF_STRING = ("STRING_MIDDLE", "STRING_END")


@cache
def lark_parser(grammar: str) -> Any:
    return lark.Lark(grammar + BULK_RULES, start="model", parser="lalr", lexer="basic")


def build_tables(grammar: str) -> dict[str, Any]:
    """Tables for `Grammar`. `actions` has two bytes for each state and symbol: 0 error, odd shift, even reduce."""
    parser = lark_parser(grammar)
    table = parser.parser.parser._parse_table
    symbols = sorted({"$UNKNOWN", *(str(symbol) for row in table.states.values() for symbol in row)})
    numbers = {rule: number for number, rule in enumerate(parser.rules)}
    actions = []
    for state in range(len(table.states)):
        for symbol in symbols:
            kind, target = table.states[state].get(symbol, (None, None))
            actions.append(0 if kind is None else 2 * target + 1 if kind is Shift else 2 * numbers[target] + 2)

    terminals = [each for each in parser.terminals if each.name not in (*parser.ignore_tokens, *REST_OF_STRING)]
    words = {each.pattern.value: str(each.name) for each in terminals if each.pattern.type == "str"}
    patterns = sorted((each for each in terminals if each.pattern.type == "re"), key=lambda each: -each.priority)
    blank = "|".join(parser.get_terminal(name).pattern.value for name in parser.ignore_tokens)
    groups = [each.pattern.value for each in patterns] + ["|".join(map(re.escape, sorted(words, key=len)[::-1]))]
    return {
        "symbols": symbols,
        "actions": b"".join(action.to_bytes(2) for action in actions),
        "start": table.start_states["model"],
        "accept": table.end_states["model"],
        "rules": [
            (symbols.index(str(rule.origin.name)), len(rule.expansion), _alias(rule), _children(rule))
            for rule in parser.rules
        ],
        "words": {word: symbols.index(name) for word, name in words.items()},
        "tokens": f"(?:{blank})*+(?:{'|'.join(f'({group})' for group in groups)})?",
        "groups": [symbols.index(str(each.name)) for each in patterns],
    }


def _alias(rule: Any) -> str:
    """The name of a rule's builder, or "" if it passes its child on. Lark splices a `_rule` into the list around it."""
    if rule.alias or rule.options.expand1:
        return str(rule.alias or "")
    lists = [symbol for symbol in rule.expansion if not symbol.is_term and symbol.name.startswith("_")]
    return "append" if rule.origin in lists else "" if lists else "list"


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
