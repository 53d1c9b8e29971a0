"""Where the common tokens end, found without the grammar's patterns, which are slow to load and slow to run.

Each function takes the position at which a token may start. `tests/syntax` holds them to the grammar.
"""

from __future__ import annotations

from mznflat.base.lean import Final, i64

TAB: Final = 9
NEWLINE: Final = 10
RETURN: Final = 13
SPACE: Final = 32
QUOTE: Final = 34
DOLLAR: Final = 36
PERCENT: Final = 37
APOSTROPHE: Final = 39
OPENING: Final = 40
CLOSING: Final = 41
STAR: Final = 42
PLUS: Final = 43
COMMA: Final = 44
MINUS: Final = 45
DOT: Final = 46
SLASH: Final = 47
ZERO: Final = 48
NINE: Final = 57
COLON: Final = 58
SEMICOLON: Final = 59
LESS: Final = 60
GREATER: Final = 62
OPENING_BRACKET: Final = 91
BACKSLASH: Final = 92
CLOSING_BRACKET: Final = 93
CARET: Final = 94
UNDERSCORE: Final = 95
OPENING_BRACE: Final = 123
BAR: Final = 124
CLOSING_BRACE: Final = 125
LAST_ASCII: Final = 127
PAST_THE_END: Final = -1


def code_at(text: str, at: i64) -> i64:
    # With both ends tested, the C compiler drops the test for an IndexError, and inlines the rest.
    size: i64 = len(text)
    if at >= size or at < 0:
        return PAST_THE_END
    return ord(text[at])


def is_digit(code: i64) -> bool:
    return 48 <= code <= 57


def is_letter(code: i64) -> bool:
    return 97 <= code <= 122 or 65 <= code <= 90


def after_blanks(text: str, at: i64) -> i64:
    """Skip blanks and comments."""
    while True:
        code = code_at(text, at)
        if code > SLASH:
            return at
        if code == SPACE or TAB <= code <= RETURN:
            at += 1
        elif code == PERCENT:
            end = text.find("\n", at)
            at = end if end >= 0 else len(text)
        elif code == SLASH and code_at(text, at + 1) == STAR:
            end = text.find("*/", at + 2)
            if end < 0:
                return at
            at = end + 2
        else:
            return at


def after_word(text: str, at: i64) -> i64:
    code = code_at(text, at)
    while is_letter(code) or is_digit(code) or code == UNDERSCORE:
        at += 1
        code = code_at(text, at)
    return at


def after_digits(text: str, at: i64) -> i64:
    while is_digit(code_at(text, at)):
        at += 1
    return at


def after_fraction(text: str, at: i64) -> i64:
    """Skip the decimal places and the exponent, if any, that follow a number's first digits."""
    if code_at(text, at) == DOT and is_digit(code_at(text, at + 1)):
        at = after_digits(text, at + 1)
    if code_at(text, at) == 101 or code_at(text, at) == 69:
        sign = code_at(text, at + 1)
        digits = at + 2 if sign == PLUS or sign == MINUS else at + 1
        if is_digit(code_at(text, digits)):
            return after_digits(text, digits)
    return at


def after_quoted_name(text: str, at: i64) -> i64:
    """Skip a name such as `'a b'`; return `at` if it is not closed, or holds a `''`."""
    end = at + 1
    while code_at(text, end) >= SPACE and code_at(text, end) != APOSTROPHE:
        end += 1
    is_plain = end > at + 1 and code_at(text, end) == APOSTROPHE and code_at(text, end + 1) != APOSTROPHE
    return end + 1 if is_plain else at


def after_string(text: str, at: i64) -> i64:
    """Skip from a `"`, or the `)` of a `\\(...)`, past the next `"` or `\\(`; return `at` if the line ends first."""
    end = at + 1
    while True:
        code = code_at(text, end)
        if code == BACKSLASH:
            end += 1
            code = code_at(text, end)
            if code == OPENING:
                return end + 1
        elif code == QUOTE:
            return end + 1
        if code == NEWLINE or code == PAST_THE_END:
            return at
        end += 1
