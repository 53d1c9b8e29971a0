"""Report a source's syntax errors: Lark's own parser reads each item that the fast loop rejects.

Only an error imports this, and with it Lark.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress

from lark import Token, UnexpectedToken

from mznflat.base.diagnostics import Fault, syntax_error
from mznflat.base.source import Source, Span
from mznflat.syntax.advice import CLOSERS, ITEM_WORDS, for_character, for_token
from mznflat.syntax.grammar import Grammar, Rejection
from mznflat.syntax.lexer import Lexer
from mznflat.syntax.scanning import after_blanks
from mznflat.syntax.tables import lark_parser

MOST_ERRORS = 100
LONGEST_READ_AGAIN = 10_000
WORTH_EXPECTING = (";", ")", "]", "}", "|]", ":", ",", "then", "endif", "of", "in")
ITEM_START = re.compile(rf"(?:{ITEM_WORDS})\b|\w+ *[=:]")
# Strings, quoted names and comments are matched so that what they hold is passed over.
LANDMARK = re.compile(
    r""""(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|%.*|/\*[\s\S]*?(?:\*/|\Z)|[][(){};]|\b(?:if|endif)\b|\n[ \t]*+(?=[A-Za-z])"""
)


def syntax_errors(grammar: Grammar, first: Rejection, read_from: Callable[[int], object]) -> list[Fault]:
    """One fault for each faulty item. `read_from` runs the fast loop from a position to the next rejection, if any."""
    faults: list[Fault] = []
    left_open: list[str] = []
    outcome: object = first
    while isinstance(outcome, Rejection):
        if len(faults) == MOST_ERRORS:
            faults[-1].notes.append(f"there are more errors; only the first {MOST_ERRORS} are shown")
            break
        # If this closes what the last faulty item left open, then that item was cut short, and this is its rest.
        is_rest = any(CLOSERS[opener] == outcome.token.text() for opener in left_open)
        if not is_rest or _open_brackets(grammar, outcome.item.source, outcome.parts):
            faults.append(outcome.fault or _ask_lark(grammar, outcome))
        position, left_open = _next_item(outcome)
        outcome = read_from(position)
    return faults


def _ask_lark(grammar: Grammar, rejection: Rejection) -> Fault:
    """Feed the item to Lark's parser until that fails too, and say what it would have taken."""
    parser = lark_parser(grammar.text).parse_interactive("")
    source, stop = rejection.item.source, rejection.token.start
    # Lark would take minutes over a huge array, so it gets the early parts of a long item as one symbol each.
    read = [(symbol, start) for symbol, start in rejection.parts if stop - start > LONGEST_READ_AGAIN]
    for symbol, _ in read:
        parser.feed_token(Token(grammar.symbols[symbol], ""))
    lexer = Lexer(grammar, source, next((start for _, start in rejection.parts[len(read) :]), stop))
    with suppress(UnexpectedToken):
        while True:
            in_string = "STRING_END" in parser.choices()
            (lexer.resume_string if in_string else lexer.advance)()
            parser.feed_token(Token(grammar.symbols[lexer.symbol], ""))
            read.append((lexer.symbol, lexer.start))
    token = lexer.span()
    if in_string or token.text() == '"':
        return syntax_error("this string is not closed on its line", token)
    if lexer.symbol == grammar.unknown:
        return syntax_error(f"unexpected {_described(token.text())}", token, for_character(token))
    accepted = {grammar.symbols.index(name) for name in parser.accepts()}
    return _unexpected(grammar, rejection.item, token, _open_brackets(grammar, source, read), accepted)


def _described(character: str) -> str:
    if "\udc80" <= character <= "\udcff":
        return f"byte 0x{ord(character) - 0xDC00:02X}"
    name = unicodedata.name(character, f"U+{ord(character):04X}").lower()
    return f"character `{character}` ({name})" if character.isprintable() else f"character {name}"


def _unexpected(grammar: Grammar, item: Span, token: Span, opened: list[Span], accepted: set[int]) -> Fault:
    if "/*" in token.source.text[max(0, token.start - 1) : token.start + 2]:
        return syntax_error("this comment is not closed", token)
    expected = [f"`{word}`" for word in WORTH_EXPECTING if grammar.words[word] in accepted]
    if grammar.integer in accepted:
        expected = ["an expression"]
    elif grammar.name in accepted:
        expected = ["a name"]
    elif len(expected) > 1 and "`in`" in expected:
        expected.remove("`in`")
    wanted = f", expected {' or '.join(expected)}" if expected else ""
    written = token.text()
    keyword = written.isalpha() and written in grammar.words
    notes = for_token(token, item, opened, expected, keyword)
    if not written:
        return syntax_error(f"unexpected end of file{wanted}", Span(item.source, item.end, item.end), notes)
    return syntax_error(f"unexpected {'keyword ' if keyword else ''}`{written[:30]}`{wanted}", token, notes)


def _open_brackets(grammar: Grammar, source: Source, parts: list[tuple[int, int]]) -> list[Span]:
    openers = {grammar.words[word]: word for word in CLOSERS}
    opened: list[Span] = []
    for symbol, start in parts:
        if symbol in openers:
            opened.append(Span(source, start, start + len(openers[symbol])))
        elif opened and symbol == grammar.words[CLOSERS[opened[-1].text()]]:
            opened.pop()
    return opened


def _next_item(rejection: Rejection) -> tuple[int, list[str]]:
    """Where the item after a faulty one starts, and the brackets that are still open there.

    A `;` or a bracket may be the mistake, so the layout counts too, and whether the text looks like an item.
    """
    item, text = rejection.item, rejection.item.source.text
    margin = len(item.source_line()) - len(item.source_line().lstrip())
    opened: list[str] = []
    for found in LANDMARK.finditer(text, item.start):
        mark = found[0]
        if mark in CLOSERS:
            opened.append(mark)
        elif opened and mark == CLOSERS[opened[-1]]:
            opened.pop()
        elif mark == ";" or (mark[0] == "\n" and not opened):
            start = after_blanks(text, found.end())
            at_margin = "\n" in text[max(0, start - margin - 1) : start]
            looks_like_item = ITEM_START.match(text, start) is not None
            if mark != ";":
                is_next = looks_like_item and at_margin
            elif opened:
                is_next = looks_like_item and (at_margin or not {"{", "if"} & set(opened))
            else:
                is_next = looks_like_item or at_margin
            if is_next and start >= rejection.token.start:
                return start, opened
    return len(text), []
