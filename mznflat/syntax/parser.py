"""The fast loop: run Lark's LALR tables over a source, and build the syntax tree on the way."""

from __future__ import annotations

from mznflat.base.lean import Any, i64, partial

from mznflat.base.diagnostics import CompileError, Fault
from mznflat.base.source import Source, Span
from mznflat.syntax import ast
from mznflat.syntax.bulk import BulkReader
from mznflat.syntax.grammar import Grammar, Rejection
from mznflat.syntax.lexer import Lexer
from mznflat.syntax.scanning import OPENING_BRACKET, code_at


class Entry:
    """A place on the parser's stack. Those above the top are kept, to be used again."""

    def __init__(self) -> None:
        self.state: i64 = 0
        self.value: Any = None
        self.start = 0


def parse(grammar: Grammar, source: Source, in_bulk: bool = True) -> list[ast.Item]:
    """The items of a source. If some do not parse, a `CompileError` reports each of those."""
    items, faults = try_to_parse(grammar, source, in_bulk)
    if faults:
        raise CompileError([fault.of_kind("syntax error").diagnostic() for fault in faults])
    return items


def try_to_parse(grammar: Grammar, source: Source, in_bulk: bool = True) -> tuple[list[ast.Item], list[Fault]]:
    """The items of a source, or else a fault for each item that does not parse."""
    bulk = BulkReader(source, grammar.words, partial(_reparse, grammar)) if in_bulk else None
    outcome = _items_from(grammar, source, bulk, 0)
    if not isinstance(outcome, Rejection):
        return outcome, []
    from mznflat.syntax.recovery import syntax_errors

    return [], syntax_errors(grammar, outcome, partial(_items_from, grammar, source, bulk))


def _items_from(grammar: Grammar, source: Source, bulk: BulkReader | None, start: int) -> list[ast.Item] | Rejection:
    lexer = Lexer(grammar, source, start)
    lexer.advance()
    return _items(grammar, lexer, bulk)


def _reparse(grammar: Grammar, span: Span) -> ast.Expression:
    """Parse an expression again, with nothing read in bulk."""
    lexer = Lexer(grammar, span.source, span.start)
    lexer.symbol, lexer.limit = grammar.words["constraint"], span.end
    items = _items(grammar, lexer, None)
    assert isinstance(items, list)
    item = items[0]
    assert isinstance(item, ast.Constraint)
    return item.expression


def _items(grammar: Grammar, lexer: Lexer, bulk: BulkReader | None) -> list[ast.Item] | Rejection:
    top = Entry()
    top.state = grammar.start
    stack = [top]
    height: i64 = 0
    end = lexer.start
    try:
        while True:
            action = grammar.action(top.state, lexer.symbol)
            if action & 1:
                if bulk is not None and _read_in_bulk(grammar, lexer, bulk, top.state):
                    action = grammar.action(top.state, lexer.symbol)
                state, value, start, end = action >> 1, lexer.value, lexer.start, lexer.end
                if lexer.symbol == grammar.closing and grammar.action(state, grammar.string_end):
                    lexer.resume_string()
                else:
                    lexer.advance()
                height += 1
            elif action:
                rule = grammar.rules[(action >> 1) - 1]
                if rule.passes_through and lexer.symbol != grammar.end:
                    top.state = grammar.pass_through(stack[height - 1].state, top.state, lexer.symbol)
                    continue
                first = height + 1 - rule.length
                start = stack[first].start if rule.length else end
                build = rule.build
                if build is None:
                    value = stack[first + rule.children[0]].value
                else:
                    parts = [None if at < 0 else stack[first + at].value for at in rule.children]
                    value = build(Span(lexer.source, start, end), parts)
                state = grammar.action(stack[first - 1].state, rule.symbol) >> 1
                if state == grammar.accept and lexer.symbol == grammar.end:
                    items: list[ast.Item] = value
                    return items
                height = first
            else:
                return _rejection(grammar, lexer, stack[: height + 1], end, None)
            if height == len(stack):
                stack.append(Entry())
            top = stack[height]
            top.state, top.value, top.start = state, value, start
    except Fault as fault:
        return _rejection(grammar, lexer, stack[: height + 1], end, fault)


def _read_in_bulk(grammar: Grammar, lexer: Lexer, bulk: BulkReader, state: i64) -> bool:
    """Try to stretch the token that is about to be shifted over a whole array, element or run of terms."""
    symbol, previous = lexer.symbol, lexer.previous
    found: ast.Expression | None = None
    if symbol == grammar.plus or symbol == grammar.minus:
        symbol = grammar.terms
        found = bulk.terms(lexer.start) if grammar.action(state, symbol) & 1 else None
    elif symbol == grammar.bracket or symbol == grammar.matrix:
        symbol = grammar.in_bulk
        if previous == grammar.equals or previous == grammar.comma or previous == grammar.opening:
            found = bulk.array(lexer.start)
    elif symbol == grammar.name and code_at(lexer.source.text, lexer.end) == OPENING_BRACKET:
        symbol = grammar.in_bulk
        found = bulk.element(lexer.start) if grammar.action(state, symbol) & 1 else None
    if found is not None:
        lexer.symbol, lexer.value, lexer.end = symbol, found, found.span.end
    return found is not None


def _rejection(grammar: Grammar, lexer: Lexer, stack: list[Entry], end: int, fault: Fault | None) -> Rejection:
    parts: list[tuple[int, int]] = []
    for at in range(1, len(stack)):
        # The symbol is the one that leads from the state below to this one.
        row = [int(grammar.action(stack[at - 1].state, symbol)) for symbol in range(len(grammar.symbols))]
        parts.append((row.index(2 * stack[at].state + 1), stack[at].start))
    # The stack holds the earlier items and their `;`, and then the parts of this one.
    if len(parts) > 1 and parts[1][0] == grammar.words[";"]:
        del parts[:2]
    item = Span(lexer.source, parts[0][1], end) if parts else Span(lexer.source, lexer.start, lexer.start)
    return Rejection(item, parts, lexer.span(), fault)
